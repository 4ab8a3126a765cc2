"""Adds an annotation to an entity that a file describes, and changes its label."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owl_lsp.model.axioms import AnnotationAssertion
from owl_lsp.model.expressions import Entity, Literal
from owl_lsp.syntax.curation import obo, text_syntaxes
from owl_lsp.syntax.curation.neighbours import change_edits, edits_beside, last_plain, span_of
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.obo.source import OboSource
from owl_lsp.syntax.source import START, TextEdit
from owl_lsp.syntax.text.document import Document

_MAY_BE_ESCAPED = re.compile(r"[^\w ,.()/-]")


def annotation_edits(
    source: EditableSource,
    entity: Entity,
    new: AnnotationAssertion,
    others: Sequence[AnnotationAssertion],
) -> list[TextEdit] | None:
    """Among the entity's other annotations, in the order of their properties as in Protégé."""
    if isinstance(source, OboSource):
        return obo.annotation_edits(source, entity, [new])
    before = [each for each in others if each.property.iri <= new.property.iri]
    if isinstance(source, Document) and source.format is Format.MANCHESTER:
        return text_syntaxes.annotation_item_edits(source, entity, new, before)
    earlier = last_plain(source, before)
    plain = (each for each in others if last_plain(source, [each]))
    first = min(plain, key=lambda each: span_of(source, each), default=None)
    # In RDF, what is written before a triple would take its place and move it.
    is_before = earlier is None and source.format in (Format.FUNCTIONAL, Format.OWL_XML)
    anchor = earlier or (first if is_before else last_plain(source, others))
    return edits_beside(source, anchor, [new], before=is_before)


def with_prefix(label: AnnotationAssertion, prefix: str) -> AnnotationAssertion:
    value = label.value
    assert isinstance(value, Literal)
    prefixed = Literal(prefix + value.lexical, value.datatype, value.language)
    return AnnotationAssertion(label.property, label.subject, prefixed)


def label_prefix_edits(
    source: EditableSource, entity: Entity, label: AnnotationAssertion, prefix: str
) -> list[TextEdit] | None:
    """For the first statement of the label. The rest of its text stays as it is written."""
    if isinstance(source, OboSource):
        return obo.label_prefix_edits(source, entity, prefix)
    lexical = label.value.lexical if isinstance(label.value, Literal) else ""
    beginning = _MAY_BE_ESCAPED.split(lexical)[0]
    occurrence, lines = source.occurrences_of(label)[0], LineIndex(source.text)
    start, end = map(lines.offset, source.span_of(occurrence, (2,)) or START)
    pattern = re.compile(f"""(?<=["'>]){re.escape(beginning)}""")
    starts = [found.start() for found in pattern.finditer(lines.text, start, end)]
    if beginning and starts:
        offsets = [starts[-1], *text_syntaxes.labels_in_headings(source, entity, lexical)]
        return [TextEdit(lines.span(each, each), prefix) for each in offsets]
    return change_edits(source, label, [with_prefix(label, prefix)])
