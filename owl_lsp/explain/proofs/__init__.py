"""Proofs: a justification as a tree of small steps in the ontology's own vocabulary."""
