"""Diagnostics, hovers, actions and navigation as plain data. This layer knows no LSP."""
