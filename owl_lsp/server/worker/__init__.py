"""The process that reasons, and the server's hold on it. Nothing here knows LSP."""
