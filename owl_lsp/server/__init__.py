"""The language server and its worker process: the only layer that knows LSP."""
