"""The classes and individuals that a change can concern, the nearest first."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from owl_lsp.explain.names import names_in
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.model.terms import Term, subterms
from owl_lsp.model.vocabulary import THING
from owl_lsp.repair.ranking.told_hierarchy import (
    Node,
    ToldHierarchy,
    links_of,
    only_forbids,
    walk,
)

_HUB = 5
"""Of a name with more axioms than this for each wanted subject, only so many are read."""


def affected(
    hierarchy: ToldHierarchy, changes: Sequence[Change], most: int
) -> tuple[list[Node], bool]:
    """The nearest subjects that the changes can concern, and whether those are all."""
    is_local = all(_is_local(change.old) for change in changes)

    def users(name: Node) -> list[Node]:
        nonlocal is_local
        assert isinstance(name, ex.Entity)
        axioms = [each for each in hierarchy.using(name) if not only_forbids(each)]
        is_local = is_local and len(axioms) <= _HUB * most and all(map(_is_local, axioms))
        axioms = axioms[: _HUB * most]
        below = {low for axiom in axioms for low, high in links_of(axiom).edges if high is name}
        found = {each for axiom in axioms for each in _triggers(axiom)}
        return sorted(found, key=lambda each: (each not in below, sort_key(each)))

    starts = {name for change in changes for name in _triggers(change.old)}
    # A rare name in a definition leads straight to the classes that fit the definition.
    names = walk(sorted(starts, key=lambda n: (len(hierarchy.using(n)), sort_key(n))), users)
    subjects = list(islice(filter(is_subject, names), most + 1))
    return subjects[:most], is_local and len(subjects) <= most


def _triggers(axiom: LogicalAxiom) -> list[ex.Entity]:
    """The names without whose members the axiom says nothing."""
    return [name for side in _conditions(axiom) for name in names_in(side)]


def _conditions(axiom: LogicalAxiom) -> Iterable[Term]:
    if isinstance(axiom, ax.Assertion):
        return [part for part in subterms(axiom) if isinstance(part, ex.Individual)]
    is_symmetric = any(isinstance(field, tuple) for field in axiom.fields)
    return axiom.parts if is_symmetric else axiom.parts[:1]


def _is_local(axiom: LogicalAxiom) -> bool:
    """False if it may hold of things that none of its names describes."""
    return not isinstance(axiom, ax.ReflexiveObjectProperty) and not any(
        side is THING or any(isinstance(part, _UNIVERSAL) for part in subterms(side))
        for side in _conditions(axiom)
    )


def is_subject(node: Node) -> bool:
    return isinstance(node, ex.Class | ex.NamedIndividual)


def members(subject: Node) -> ex.ClassExpression:
    if isinstance(subject, ex.Individual):
        return ex.ObjectOneOf((subject,))
    assert isinstance(subject, ex.Class)
    return subject


def membership(subject: Node, above: ex.Class) -> LogicalAxiom:
    if isinstance(subject, ex.Individual):
        return ax.ClassAssertion(above, subject)
    return ax.SubClassOf(members(subject), above)


_UNIVERSAL = (
    ex.ObjectComplementOf,
    ex.ObjectAllValuesFrom,
    ex.DataAllValuesFrom,
    ex.ObjectMaxCardinality,
    ex.DataMaxCardinality,
)
