"""Checks for what is logically harmless but rarely meant."""
