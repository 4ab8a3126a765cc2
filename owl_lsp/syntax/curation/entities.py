"""Writes a new entity after one that the file has, and in its manner."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.curation import obo, text_syntaxes
from owl_lsp.syntax.curation.neighbours import edits_beside, merged, previous_in_order
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.obo.source import OboSource
from owl_lsp.syntax.rdf.descriptions import Describer, Description
from owl_lsp.syntax.rdf.graph import Graph
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.turtle.source import TurtleSource
from owl_lsp.syntax.xml.rdf.source import RdfXmlSource


def entity_edits(
    source: EditableSource, entity: Entity, axioms: Sequence[Axiom], after: Entity | None
) -> list[TextEdit] | None:
    """Declares the entity, and states axioms of which it is the subject, in the order given.

    None if the format cannot say them.
    """
    if isinstance(source, OboSource):
        return obo.stanza_edits(source, entity, axioms, after)
    if isinstance(source, Document):
        is_functional = source.format is Format.FUNCTIONAL
        write = text_syntaxes.statement_edits if is_functional else text_syntaxes.frame_edits
        return merged(write(source, entity, axioms, after))
    if isinstance(source, TurtleSource | RdfXmlSource):
        describer = Describer(Graph[None]())
        triples = [t for a in (Declaration(entity), *axioms) for t in describer.main_triples(a)]
        return source.description_edits(
            Description(entity.iri, tuple(t[1:] for t in triples)), after
        )
    return _edits_by_kind(source, [Declaration(entity), *axioms], entity)


def _edits_by_kind(
    source: EditableSource, axioms: Sequence[Axiom], entity: Entity
) -> list[TextEdit] | None:
    """OWL/XML keeps axioms of one kind together, in the order of their subjects."""
    edits: list[TextEdit] = []
    for kind in dict.fromkeys(map(type, axioms)):
        alike = [each for each in axioms if type(each) is kind]
        found = edits_beside(source, previous_in_order(source, alike[0], entity), alike)
        if found is None:
            return None
        edits += found
    return merged(edits)
