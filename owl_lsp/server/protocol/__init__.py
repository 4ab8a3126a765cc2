"""LSP's messages: the connection, and conversions from plain data."""
