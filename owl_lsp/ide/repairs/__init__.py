"""Repairs as titles and text edits."""
