"""RDF graphs to axioms by the W3C mapping, and changes of axioms back to triples."""
