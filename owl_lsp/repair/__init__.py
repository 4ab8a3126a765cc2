"""Ranking, plans and rewrites: changes to axioms, not to text."""
