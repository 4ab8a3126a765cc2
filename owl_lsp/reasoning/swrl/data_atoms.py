"""Data ranges, equality and built-ins on the values that a rule's data variables take."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owl_lsp.model.expressions import Literal
from owl_lsp.reasoning.datatypes import ValueSet
from owl_lsp.reasoning.dependencies import FREE, Dependency, both
from owl_lsp.reasoning.normalization.concepts import (
    BOTTOM,
    DATA_TOP,
    Concept,
    complement,
    concept_of,
)
from owl_lsp.reasoning.swrl.built_ins import BuiltIn
from owl_lsp.reasoning.swrl.comparisons import range_of
from owl_lsp.reasoning.swrl.instances import Equality, Fact, KnownValue, Member
from owl_lsp.reasoning.swrl.operands import identity_of
from owl_lsp.reasoning.tableau.graph import Graph, Node


class Datum(NamedTuple):
    """What a data variable is bound to.

    Invariant: it has a literal, a node, or both. With a node alone, the value is unknown.
    """

    literal: Literal | None
    node: Node | None = None


Truth = tuple[Dependency, Fact | None]
"""Why an atom holds, and a fact that would make it false after all, if there could be one."""

TRUE: Truth = (FREE, None)


def in_range(graph: Graph, datum: Datum, concept: Concept) -> Iterator[Truth]:
    if concept is DATA_TOP:
        yield TRUE
    elif may_be_in(graph, datum, concept):
        values, why = _possible(graph, datum)
        opposite = complement(concept, DATA_TOP)
        outside, definitions = graph.index.values.common([opposite])
        if not (values & outside).size(1):
            yield both(why, definitions), None
        elif datum.node is not None:
            yield FREE, Member(datum.node, opposite)


def may_be_in(graph: Graph, datum: Datum, concept: Concept) -> bool:
    inside = graph.index.values.common([concept])[0]
    return concept is not BOTTOM and bool((_possible(graph, datum)[0] & inside).size(1))


def identical(graph: Graph, one: Datum, other: Datum) -> Iterator[Truth]:
    """For a variable that occurs twice. Unlike `equal`, it tells 1 from the xsd:double 1."""
    if one.literal is not None and other.literal is not None:
        if identity_of(one.literal) == identity_of(other.literal):
            yield TRUE
    elif one.literal is not None:
        yield from in_range(graph, other, concept_of(one.literal))
    elif other.literal is not None:
        yield from in_range(graph, one, concept_of(other.literal))
    elif one.node is other.node:
        yield TRUE
    elif (_possible(graph, one)[0] & _possible(graph, other)[0]).size(1):
        assert one.node is not None and other.node is not None
        yield FREE, Equality(one.node, other.node, are_same=False)


def as_range(built_in: BuiltIn, data: Sequence[Datum]) -> tuple[Datum, Concept] | None:
    """A comparison of an unknown value with a known one, as a data range for the unknown."""
    if built_in.outcomes is None:
        return None
    (unknown, known), outcomes = data, built_in.outcomes
    if known.literal is None:
        known, unknown = unknown, known
        outcomes = frozenset(each and -each for each in outcomes)
    if known.literal is None or unknown.literal is not None:
        return None
    if identity_of(known.literal) is None:
        return unknown, BOTTOM
    values = range_of(outcomes, known.literal)
    return None if values is None else (unknown, concept_of(values))


def first_unknown(data: Sequence[Datum]) -> KnownValue | None:
    return next((KnownValue(d.node) for d in data if d.literal is None and d.node), None)


def _possible(graph: Graph, datum: Datum) -> tuple[ValueSet, Dependency]:
    if datum.literal is not None:
        return graph.index.values.common([concept_of(datum.literal)])
    assert datum.node is not None
    return graph.values(datum.node)
