"""Keeps the axioms of imported files between runs, so that an unchanged one is not parsed."""
