"""RDF/XML and Turtle: text to triples, and triples to axioms by the W3C mapping."""

from owl_lsp.syntax.rdf.rdf_source import RdfSource, read_rdf

__all__ = ["RdfSource", "read_rdf"]
