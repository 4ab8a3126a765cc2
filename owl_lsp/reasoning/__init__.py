"""Axioms in, answers with traces out. This layer knows no text."""
