"""Entailment of one axiom, from a locality module or a subset of it."""
