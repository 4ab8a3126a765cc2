"""Opens an owlready2 ontology and its imports as buffers, so that nothing has to be saved."""

from __future__ import annotations

from io import BytesIO
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from owl_lsp.ide.errors import OwlLspError
from owl_lsp.workspace.workspace import Workspace

if TYPE_CHECKING:
    from owl_lsp.ide.batch.job import OwlreadyOntology


def open_ontology(ontology: OwlreadyOntology, workspace: Workspace) -> tuple[str, str]:
    """Returns the URI of its buffer and its name. The ontology is only read."""
    if not hasattr(ontology, "imported_ontologies"):
        kind = type(ontology).__name__
        raise OwlLspError(f"expected a path or an owlready2 ontology, but got {kind}.")
    closure: list[Any] = [ontology]
    for each in closure:
        closure += [other for other in each.imported_ontologies if other not in closure]
    for each in reversed(closure):
        workspace.open(_uri(each), _text(each), "turtle")
    return _uri(ontology), _uri(ontology)


def _uri(ontology: OwlreadyOntology) -> str:
    return "owlready2:" + quote(ontology.base_iri.rstrip("#/"), safe="/:")


def _text(ontology: OwlreadyOntology) -> str:
    """N-Triples, which are Turtle too."""
    data = BytesIO()
    ontology.save(file=data, format="ntriples")
    return data.getvalue().decode()
