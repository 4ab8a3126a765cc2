"""A language server and command line that explain and repair OWL ontologies."""
