"""Finds the statement beside which a new one belongs, and writes it there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import cast

from owl_lsp.model.axioms import AnnotationAssertion, Axiom, Change, Declaration, LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.source import START, Source, Span, TextEdit

_SAMPLED = 40
_SHARE_IN_ORDER = 0.85


def previous_entity(
    source: Source, entities: Sequence[Entity], new: Entity, near: Entity | None
) -> Entity | None:
    """The one of the file's entities after which a new one goes.

    That is the one before it in the order of IRIs, unless the file keeps another order.
    """
    ordered = sorted(entities, key=lambda each: each.iri)
    sample = ordered[:: len(ordered) // _SAMPLED + 1]
    places = {each: span_of(source, Declaration(each)) for each in sample}
    in_order = sum(one < other for one, other in pairwise(places.values()))
    if in_order >= _SHARE_IN_ORDER * (len(sample) - 1):
        return next((each for each in reversed(ordered) if each.iri < new.iri), _first(ordered))
    if near in entities:
        return near
    return max(ordered, key=lambda each: span_of(source, Declaration(each)), default=None)


def previous_in_order(source: Source, axiom: Axiom, entity: Entity) -> Axiom | None:
    """The last of the axioms of this kind whose subject comes just before the entity."""
    alike: dict[str, list[Axiom]] = {}
    for each in source.axioms:
        if type(each) is type(axiom) and type(subject := subject_of(each)) is type(
            subject_of(axiom)
        ):
            alike.setdefault(getattr(subject, "iri", ""), []).append(each)
    before = max((iri for iri in alike if iri < entity.iri), default=min(alike, default=""))
    return last_plain(source, alike.get(before, ()))


def subject_of(axiom: Axiom) -> object:
    """An entity, an IRI or an expression."""
    if isinstance(axiom, AnnotationAssertion):
        return axiom.subject
    return getattr(axiom, "individual", None) or axiom.parts[0]


def last_plain(source: Source, axioms: Iterable[Axiom]) -> Axiom | None:
    """Of those that are stated once and without annotations, the last in the file."""
    stated = {axiom: source.occurrences_of(axiom) for axiom in axioms}
    plain = [a for a, found in stated.items() if len(found) == 1 and not found[0].annotations]
    return max(plain, key=lambda axiom: span_of(source, axiom), default=None)


def span_of(source: Source, axiom: Axiom) -> Span:
    found = source.occurrences_of(axiom)
    return (found and found[0].span) or START


def edits_beside(
    source: EditableSource, anchor: Axiom | None, axioms: Sequence[Axiom], *, before: bool = False
) -> list[TextEdit] | None:
    """States axioms beside a statement without annotations, or else where the format adds any."""
    if anchor is not None:
        edits = change_edits(source, anchor, [*axioms, anchor] if before else [anchor, *axioms])
        if edits:
            return edits
    found = [source.addition_edits(each) for each in axioms]
    return merged(edit for some in found for edit in some or ()) if all(found) else None


def change_edits(source: EditableSource, old: Axiom, new: Sequence[Axiom]) -> list[TextEdit] | None:
    """Every format but OBO writes a change of declarations and annotations like any other."""
    change = Change(cast(LogicalAxiom, old), cast(tuple[LogicalAxiom, ...], tuple(new)))
    if not source.can_write(change):
        return None
    return [edit for each in source.edits_for([change]) for edit in each.edits]


def merged(edits: Iterable[TextEdit]) -> list[TextEdit]:
    """Two insertions at one place become one, since only that fixes their order."""
    texts: dict[Span, str] = {}
    for span, text in edits:
        texts[span] = texts.get(span, "") + text
    return [TextEdit(span, text) for span, text in texts.items()]


def _first(entities: Sequence[Entity]) -> Entity | None:
    return entities[0] if entities else None
