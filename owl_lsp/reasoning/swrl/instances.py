"""A rule with its variables bound: a disjunction of facts about the nodes of the tableau."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from owl_lsp.model.expressions import DataOneOf, Literal
from owl_lsp.model.vocabulary import XSD
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.dependencies import Dependency, both
from owl_lsp.reasoning.normalization.concepts import RANGE, Concept, Role, concept_of
from owl_lsp.reasoning.swrl.operands import literal_denoting
from owl_lsp.reasoning.tableau.choices import Option
from owl_lsp.reasoning.tableau.graph import Clash, Graph, Node

_MOST_LISTED = 256
"""Up to this many possible values, each is tried."""
_SAMPLES = 4
_SAMPLED = ("integer", "decimal", "double", "float", "string", "boolean")
_SPREAD = [
    Literal(str(number), XSD + datatype, "")
    for datatype in ("integer", "double", "float")
    for number in (1, 10, 100, 10_000, -10_000, 10**9)
]
"""The first values of a range lie side by side, and would all fail the same test."""


class Member(NamedTuple):
    """The node is in the concept."""

    node: Node
    concept: Concept


class Related(NamedTuple):
    """The role leads from the node to the other."""

    node: Node
    other: Node
    role: Role


class Equality(NamedTuple):
    """The two nodes are one, or are different."""

    node: Node
    other: Node
    are_same: bool


class KnownValue(NamedTuple):
    """The data node is some literal, so that a built-in can compute with it."""

    node: Node


Fact = Member | Related | Equality | KnownValue


class Instance(NamedTuple):
    """One of the facts must hold, for this reason.

    Invariant: once a node of it has been merged away, a new match stands in for it.
    """

    facts: Sequence[Fact]
    why: Dependency

    def is_open(self, graph: Graph) -> bool:
        nodes = (each for fact in self.facts for each in fact if type(each) is Node)
        if graph.gone and any(node in graph.gone for node in nodes):
            return False
        return not any(holds(graph, fact) for fact in self.facts)

    def options(self, graph: Graph) -> tuple[list[Option], Dependency]:
        """The ways to meet it, and why there are no others."""
        options: list[Option] = []
        why = self.why
        for fact in self.facts:
            match fact:
                case Member(node, concept):
                    options.append(Option(partial(graph.add, node, concept)))
                case Related(node, other, role):
                    options.append(Option(partial(graph.connect, node, other, role)))
                case Equality(node, other, True):
                    options.append(Option(partial(graph.merge, node, other)))
                case Equality(node, other, False):
                    options.append(Option(partial(_separate, graph, node, other)))
                case KnownValue(node):
                    values, values_why = graph.values(node)
                    options += _guesses(graph, node, values)
                    why = both(why, values_why)
        return options, why


def holds(graph: Graph, fact: Fact) -> bool:
    if isinstance(fact, Member):
        return fact.concept in fact.node.label
    if isinstance(fact, Related):
        supers = graph.index.roles.supers
        return any(fact.role in supers(each) for each in fact.node.edges.get(fact.other, ()))
    if isinstance(fact, KnownValue):
        return fact.node in graph.unguessed or bool(literals_of(fact.node))
    if fact.are_same:
        return fact.node is fact.other
    return graph.difference(fact.node, fact.other) is not None


def literals_of(node: Node) -> list[tuple[Literal, Dependency]]:
    """The literals that a data node is said to be."""
    return [
        (concept.source.literals[0], why)
        for concept, why in node.label.items()
        if concept.kind == RANGE
        and type(concept.source) is DataOneOf
        and len(concept.source.literals) == 1
    ]


def _separate(graph: Graph, node: Node, other: Node, why: Dependency) -> None:
    if node is other:
        raise Clash(why)
    graph.separate([node, other], why)


def _guesses(graph: Graph, node: Node, values: datatypes.ValueSet) -> list[Option]:
    """A model with a sample value is a model. That all samples fail proves nothing."""
    size = values.size(_MOST_LISTED + 1)
    literals = list(map(literal_denoting, values.elements(size) if size <= _MOST_LISTED else ()))
    is_exhaustive = size <= _MOST_LISTED and None not in literals
    if not is_exhaustive:
        kinds = filter(None, (datatypes.values_of_datatype(XSD + name) for name in _SAMPLED))
        literals = [literal_denoting(v) for k in kinds for v in (values & k).elements(_SAMPLES)]
        literals += [
            each
            for each in _SPREAD
            if (values & (datatypes.values_of_literal(each) or datatypes.NO_VALUES)).size(1)
        ]
    # The elements of a set come in no fixed order.
    ordered = sorted({each for each in literals if each}, key=lambda e: (len(e.lexical), e.fields))
    options = [Option(partial(graph.add, node, concept_of(each))) for each in ordered]
    return (
        options
        if is_exhaustive
        else [*options, Option(partial(graph.record, graph.unguessed, node))]
    )
