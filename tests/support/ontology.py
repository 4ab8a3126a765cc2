"""Axioms from short snippets of functional syntax, in which `:` is `http://example.org/#`."""

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.text.document import Document

NAMESPACE = "http://example.org/#"
URI = "file:///snippet.ofn"


def axioms(text):
    """The distinct logical axioms of the snippet, in its order."""
    return [each for each in _read(text) if isinstance(each, LogicalAxiom)]


def axiom(text):
    """The snippet's one axiom, logical or not."""
    [only] = _read(text)
    return only


def _read(text):
    document = Document(URI, f"Prefix(:=<{NAMESPACE}>) Ontology(\n{text}\n)")
    assert not document.problems, document.problems
    return list(document.axioms)
