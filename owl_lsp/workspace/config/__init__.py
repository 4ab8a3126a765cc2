"""owl-lsp.toml: finding it, parsing it, and its settings."""
