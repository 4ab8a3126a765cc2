"""A small part of a model in which the subject is outside the class."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.entailment.goals import reduce
from owl_lsp.reasoning.model_search import ModelSearch
from owl_lsp.reasoning.normalization.concepts import ATOM, NOMINAL, Concept, concept_of, role_of
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.sandbox import ReasonerView
from owl_lsp.reasoning.tableau.graph import Graph, Node
from owl_lsp.reasoning.tableau.search import Model

_MOST_NEIGHBOURS, _MOST_TYPES = 6, 3


class Element(NamedTuple):
    """One thing in a model. All that it says is true there, but it says only a part."""

    name: ex.NamedIndividual | None
    types: Sequence[ex.Class]
    """The most specific ones."""
    outside: Sequence[ex.Class]
    """The classes of interest that it is not in."""
    neighbours: Sequence[tuple[ex.ObjectPropertyExpression, Element]] = ()
    more: int = 0
    """How many more neighbours of interest there are."""


def counterexample(
    reasoner: ReasonerView,
    goal: LogicalAxiom,
    unmet: Collection[ex.ClassExpression],
    budget: Budget,
) -> Element | None:
    """For a subsumption or a type that is not entailed. It follows what `unmet` speaks of.

    None if the tableau did not find the model. It may raise `UndecidedError`.
    """
    reduction = reduce(goal)
    index = RuleIndex()
    index.update([*reasoner.subset_checker(goal, budget).axioms, *reduction.extra], ())
    found = ModelSearch(index, None).solve(reduction.concepts[0], index.individuals, budget)
    if not isinstance(found.result, Model) or found.tableau is None:
        return None
    graph = found.tableau.graph
    return _Reader(graph).element(graph.representative(next(iter(graph.roots))), unmet, None)


class _Reader:
    """Reads elements off a finished completion graph."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def element(
        self, node: Node, conditions: Collection[ex.ClassExpression], parent: Node | None
    ) -> Element:
        """It follows the properties that the conditions restrict, and reads their fillers there."""
        parts = [part for each in conditions for part in _boolean_parts(each)]
        outside = {e for e in parts if isinstance(e, ex.Class) and concept_of(e) not in node.label}
        fillers: dict[ex.ObjectPropertyExpression, list[ex.ClassExpression]] = {}
        for part in parts:
            if isinstance(part, _RESTRICTIONS):
                fillers.setdefault(part.property, []).append(getattr(part, "filler", THING))
        neighbours = [
            (role, self.element(neighbour, inner, node))
            for role, inner in fillers.items()
            for neighbour, _ in self._graph.neighbours(node, role_of(role))
            if neighbour is not parent
        ]
        # Those that are in no named class are the ones that only the counterexample needs.
        neighbours.sort(key=lambda pair: (not pair[1].outside, [*map(sort_key, pair[1].types)]))
        names = (each.source for each in node.label if each.kind == NOMINAL)
        named = (each for each in names if isinstance(each, ex.NamedIndividual))
        return Element(
            min(named, key=sort_key, default=None),
            self._most_specific(node.label)[:_MOST_TYPES],
            sorted(outside, key=sort_key),
            neighbours[:_MOST_NEIGHBOURS],
            len(neighbours[_MOST_NEIGHBOURS:]),
        )

    def _most_specific(self, label: Collection[Concept]) -> list[ex.Class]:
        atoms = [each for each in label if each.kind == ATOM and type(each.source) is ex.Class]
        named = [each for each in atoms if not each.source.iri.startswith("urn:owl-lsp:")]
        above = {
            each: self._graph.index.closure([each]) for each in named if each.source is not THING
        }
        lowest = [e for e in above if not any(e in above[o] and o not in above[e] for o in above)]
        lowest.sort(key=lambda each: (-len(above[each]), each.source.iri))
        return [each.source for each in lowest]


_RESTRICTIONS = (
    ex.ObjectSomeValuesFrom,
    ex.ObjectAllValuesFrom,
    ex.ObjectHasValue,
    ex.ObjectCardinality,
)


def _boolean_parts(expression: ex.ClassExpression) -> Iterator[ex.ClassExpression]:
    if isinstance(expression, ex.ObjectIntersectionOf | ex.ObjectUnionOf):
        for each in expression.operands:
            yield from _boolean_parts(each)
    elif isinstance(expression, ex.ObjectComplementOf):
        yield from _boolean_parts(expression.operand)
    else:
        yield expression
