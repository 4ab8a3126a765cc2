"""Applies SWRL rules in the tableau, matching them only against facts that are new."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.terms import Term
from owl_lsp.reasoning.normalization.concepts import NOMINAL, Concept, Role
from owl_lsp.reasoning.swrl.facts import NamedFacts
from owl_lsp.reasoning.swrl.instances import Instance, KnownValue
from owl_lsp.reasoning.swrl.matching import Matcher
from owl_lsp.reasoning.swrl.plans import Entry
from owl_lsp.reasoning.tableau.choices import Choices
from owl_lsp.reasoning.tableau.graph import Graph, Node

_MOST_ROUNDS = 200
"""In which one individual gets computed values. A rule that counts upwards never stops."""

_News = tuple[Node, Concept | Node]
_Seed = tuple[Entry, tuple[Node, ...]]


class RuleApplication:
    """The tableau's expansion rule for SWRL rules.

    Invariant: each instance over the facts before the head of `Graph.news` is met, or waits in
    `Graph.instances`, or waits for a path to be followed.
    """

    def __init__(self, graph: Graph, choices: Choices) -> None:
        self._graph = graph
        self._choices = choices
        self._facts = NamedFacts(graph)
        self._plans = graph.index.plans

    def apply(self, budget: Budget) -> bool:
        """Only when `propagate` has nothing left to do. Returns whether it changed the graph."""
        graph = self._graph
        if news := graph.news.take_all():
            size = len(graph.trail)
            self._run_round(news, budget)
            if len(graph.trail) > size:
                return True
        while instance := graph.instances.take():
            if instance.is_open(graph):
                self._choices.choose(*instance.options(graph))
                return True
        return False

    def _run_round(self, news: list[_News], budget: Budget) -> None:
        graph, facts, plans = self._graph, self._facts, self._plans
        facts.begin_round()
        matcher = Matcher(graph, facts, budget)
        if self._note_names(news):
            self._index_everything(budget)
            for rule in plans.rules:
                matcher.match(rule, plans.plan(rule, ()), {})
        else:
            for (rule, variables), nodes in list(self._seeds(news)):
                given: dict[Term, Node] = dict(zip(variables, nodes, strict=True))
                if len(given) == len(variables) or nodes[0] is nodes[1]:
                    matcher.match(rule, plans.plan(rule, variables), given)
        for node in matcher.computed_for:
            self._count_round(node)
        facts.follow_paths()
        for instance in matcher.instances.values():
            self._take(instance)

    def _note_names(self, news: Iterable[_News]) -> bool:
        """Returns whether a node got a name, after which any of its facts may match."""
        found = False
        for node, fact in news:
            if type(fact) is Concept and fact.kind == NOMINAL and node not in self._graph.gone:
                self._facts.note_name(node, fact)
                found = True
        return found

    def _index_everything(self, budget: Budget) -> None:
        facts, plans = self._facts, self._plans
        has_paths = any(map(self._graph.index.roles.chains_below, plans.by_role))
        for number, node in enumerate(filter(facts.is_named, facts.names)):
            if not number & 255:
                budget.check()
            for concept in node.label if has_paths else ():
                facts.note_path(node, concept)
            for role in plans.by_data_role:
                if role.edge in node.label:
                    facts.note_values(node, role)

    def _seeds(self, news: Iterable[_News]) -> Iterator[_Seed]:
        facts, plans = self._facts, self._plans
        valued: dict[tuple[Node, Role], None] = {}
        for node, fact in dict.fromkeys(news):
            value = node if node.is_data else fact
            if isinstance(value, Node) and value.is_data:
                if (owner := value.parent) and facts.is_named(owner):
                    valued.update(((owner, role), None) for role in self._roles(owner, value))
            elif not facts.is_named(node):
                continue
            elif isinstance(fact, Concept):
                yield from ((entry, (node,)) for entry in plans.by_concept.get(fact, ()))
                if path := facts.note_path(node, fact):
                    yield from ((e, (path[0], node)) for e in plans.by_role.get(path[1], ()))
            elif facts.is_named(fact):
                for role in self._roles(node, fact):
                    yield from ((entry, (node, fact)) for entry in plans.by_role.get(role, ()))
        for node, role in valued:
            if entries := plans.by_data_role.get(role):
                facts.note_values(node, role)
                yield from ((entry, (node,)) for entry in entries)

    def _roles(self, node: Node, other: Node) -> Iterable[Role]:
        supers = self._graph.index.roles.supers
        return {above: None for role in node.edges.get(other, ()) for above in supers(role)}

    def _take(self, instance: Instance) -> None:
        """Meets an instance that leaves no choice. The others wait for their turn."""
        facts = instance.facts
        if len(facts) > 1 or (facts and isinstance(facts[0], KnownValue)):
            self._graph.instances.items.append(instance)
        elif instance.is_open(self._graph):
            self._choices.choose(*instance.options(self._graph))

    def _count_round(self, node: Node) -> None:
        for number in range(_MOST_ROUNDS):
            if ("computed", number) not in node.marks:
                self._graph.record(node.marks, ("computed", number))
                return
        raise UndecidedError("the rules go on computing new values")
