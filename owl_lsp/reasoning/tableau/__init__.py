"""A tableau for SROIQ(D) that traces the axioms behind each clash."""
