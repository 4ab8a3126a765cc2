"""Axioms that would make a missing entailment hold."""
