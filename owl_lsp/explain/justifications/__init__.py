"""Justifications: one, all, and their precise parts."""
