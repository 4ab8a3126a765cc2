"""The former name of `Format`."""

from owl_lsp.syntax.formats import Format as Syntax

__all__ = ["Syntax"]
