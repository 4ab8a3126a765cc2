"""Consequence-based reasoning over shared contexts."""
