"""OWL 2 Manchester syntax."""
