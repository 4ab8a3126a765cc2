"""Terms and ontologies as text."""
