"""The quality checks, and the quick fixes for all that is harmless but rarely meant."""
