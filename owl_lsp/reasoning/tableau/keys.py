"""The rule for keys: named individuals that agree on a key are one."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import partial
from itertools import combinations, product

from owl_lsp.model.expressions import DataOneOf, NamedIndividual
from owl_lsp.reasoning.dependencies import Dependency, all_of, both
from owl_lsp.reasoning.normalization.concepts import BOTTOM, RANGE, Concept, Role, helper, only
from owl_lsp.reasoning.normalization.rules import Key
from owl_lsp.reasoning.tableau.choices import Choices, Option
from owl_lsp.reasoning.tableau.graph import Graph, Node

Agreement = tuple[Dependency, list[Node]]
"""Why two nodes may share a value, and the two data nodes that could still differ, if any."""


def apply_keys(graph: Graph, choices: Choices) -> bool:
    """Returns whether it changed the graph."""
    if not graph.index.keys:
        return False
    named = {
        nominal: graph.representative(node)
        for nominal, node in graph.individuals.items()
        if isinstance(nominal.source, NamedIndividual)
    }
    if _announce(graph, named):
        return True
    names = {node: node.label[nominal] for nominal, node in named.items()}
    for key in graph.index.keys:
        subjects = [n for n in names if key.trigger in n.label and key.escape not in n.label]
        for first, second in _candidates(graph, key, subjects):
            for shared in product(*(_agreements(graph, r, first, second) for r in key.roles)):
                facts = [names[first], names[second], *(why for why, _ in shared)]
                facts += first.label[key.trigger], second.label[key.trigger], (0, None, key.axiom)
                options = [Option(partial(graph.separate, pair)) for _, pair in shared if pair]
                options.append(Option(partial(graph.merge, first, second)))
                if key.escape is not BOTTOM:
                    options += [Option(partial(graph.add, n, key.escape)) for n in (first, second)]
                choices.choose(options, all_of(facts))
                return True
    return False


def _announce(graph: Graph, named: dict[Concept, Node]) -> bool:
    """Has each individual mark those that lead to it, which also follows chains."""
    before = len(graph.trail)
    for role in {role: None for key in graph.index.keys for role in key.roles if not role.is_data}:
        for nominal, node in named.items():
            mark = helper((role, nominal))
            mark.source = role
            graph.add(node, only(role.inverse, mark), node.label[nominal])
    return len(graph.trail) > before


def _candidates(graph: Graph, key: Key, subjects: list[Node]) -> Iterator[tuple[Node, Node]]:
    """The pairs that may agree on the key's first role, found without trying all pairs."""
    if not key.roles:
        yield from combinations(subjects, 2)
        return
    role = key.roles[0]
    holders: dict[Hashable, dict[Node, None]] = {}
    vague: list[Node] = []
    for node in subjects:
        values: list[Hashable] = [] if role.is_data else [*_marks(node, role)]
        for value_node, _ in graph.neighbours(node, role) if role.is_data else ():
            possible = graph.values(value_node)[0].elements(2)
            values += possible[:1]
            if len(possible) > 1:
                vague.append(node)
        for value in values:
            holders.setdefault(value, {})[node] = None
    for nodes in holders.values():
        yield from combinations(nodes, 2)
    yield from ((node, other) for node in vague for other in subjects if other is not node)


def _agreements(graph: Graph, role: Role, first: Node, second: Node) -> list[Agreement]:
    if not role.is_data:
        shared = [mark for mark in _marks(first, role) if mark in second.label]
        return [(both(first.label[mark], second.label[mark]), []) for mark in shared[:1]]
    found: list[Agreement] = []
    for (one, one_why), (other, other_why) in product(
        graph.neighbours(first, role), graph.neighbours(second, role)
    ):
        why = both(one_why, other_why)
        if literal := _shared_literal(one, other):
            found.append((both(why, both(one.label[literal], other.label[literal])), []))
        elif not graph.difference(one, other) and (
            graph.values(one)[0] & graph.values(other)[0]
        ).size(1):
            found.append((why, [one, other]))
    return found


def _marks(node: Node, role: Role) -> list[Concept]:
    return [concept for concept in node.label if getattr(concept, "source", None) is role]


def _shared_literal(one: Node, other: Node) -> Concept | None:
    """One literal is one value, even where its datatype is opaque."""
    for concept in one.label:
        if concept.kind == RANGE and concept in other.label:
            source = concept.source
            if isinstance(source, DataOneOf) and len(source.literals) == 1:
                return concept
    return None
