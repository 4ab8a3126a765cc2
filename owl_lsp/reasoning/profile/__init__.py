"""What lies outside OWL 2 DL, and which axioms are ignored for it."""
