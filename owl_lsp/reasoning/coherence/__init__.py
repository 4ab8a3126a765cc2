"""Finds the unsatisfiable classes and properties, incrementally."""
