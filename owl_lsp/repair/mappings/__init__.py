"""Conflicts among the mappings of a network, and their repair."""
