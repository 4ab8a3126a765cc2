"""RDF graphs to axioms by the W3C mapping, and changes of axioms back to triples."""

from owl_lsp.syntax.source import Source


def read_rdf(uri: str, content: str, format: str) -> Source:
    from owl_lsp.syntax.turtle.source import TurtleSource

    return TurtleSource(uri, content)
