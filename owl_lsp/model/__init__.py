"""Entities, expressions and axioms: immutable, interned, and without positions."""
