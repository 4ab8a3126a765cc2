"""Axioms as indexed rules over concepts in negation normal form."""
