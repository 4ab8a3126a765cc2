"""Weaker or corrected forms of an axiom."""
