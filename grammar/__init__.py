"""The Lark grammars, installed as the package `owl_lsp_grammar`."""
