"""XML with exact positions, and the two formats on it: OWL/XML and RDF/XML."""
