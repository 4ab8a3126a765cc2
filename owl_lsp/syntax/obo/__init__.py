"""The OBO flat file format 1.4, mapped to OWL as OWL API does."""
