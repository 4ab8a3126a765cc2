"""The order in which the tableau's rules apply, and those that branch."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.reasoning.dependencies import FREE, Dependency, all_of, both
from owl_lsp.reasoning.normalization.concepts import BOTTOM, NOT, RANGE, Concept, complement
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import Rule
from owl_lsp.reasoning.saturation.branching_heuristic import BranchingHeuristic
from owl_lsp.reasoning.saturation.contexts import Context
from owl_lsp.reasoning.saturation.saturation import Saturation
from owl_lsp.reasoning.tableau.arithmetic import Arithmetic
from owl_lsp.reasoning.tableau.blocking import Blocking
from owl_lsp.reasoning.tableau.choices import Choices, Option
from owl_lsp.reasoning.tableau.data import check_unequal_values
from owl_lsp.reasoning.tableau.graph import Clash, Graph, Node, shared_keys
from owl_lsp.reasoning.tableau.keys import apply_keys
from owl_lsp.reasoning.tableau.successors import Successors

if TYPE_CHECKING:
    from owl_lsp.reasoning.swrl.application import RuleApplication

MAX_TRAIL = 12_000_000
"""Keeps a runaway graph to about two gigabytes."""


class Model(NamedTuple):
    """What a finished search tells of the model that it found."""

    types: set[Concept]
    """Concepts that have a member: those of the nodes that the question was about."""
    facts: set[Concept]
    """Every concept in any label."""
    contexts: set[Context]
    """The saturated contexts that stand in for subtrees."""


class Tableau:
    """Searches for a model. A result is a `Model`, or the dependency of the last clash."""

    def __init__(
        self, index: RuleIndex, saturation: Saturation | None, explicit_up_to: int
    ) -> None:
        self.graph = Graph(index)
        self._choices = Choices(self.graph)
        self._blocking = Blocking(self.graph)
        self._arithmetic = Arithmetic(self.graph, self._choices, explicit_up_to)
        self._successors = Successors(self.graph, self._choices, self._arithmetic, saturation)
        self._heuristic = saturation.heuristic if saturation else BranchingHeuristic(index)
        self._rules: RuleApplication | None = None

    def solve(
        self, concept: Concept, individuals: Iterable[Concept] | None, budget: Budget
    ) -> Model | Dependency:
        """A model in which the concept has a member and the individuals exist.

        With None for the individuals, it raises `NeedsIndividuals` where it meets one.
        """
        graph = self.graph
        graph.admits_individuals = individuals is not None
        node = graph.new_node(None, FREE)
        graph.add(node, concept, FREE)
        for nominal in individuals or ():
            graph.individual(nominal)
        try:
            return self._search(budget) or self._model(graph.roots, 0)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Breaks the cycles, which would leave all this to a pause of the garbage collector."""
        self._choices.truncate(0)
        for node in [*self.graph.roots, *self.graph.tree_nodes]:
            node.edges.clear()
            node.groups.clear()
            node.marks.clear()

    def extend(self, concepts: Iterable[Concept], budget: Budget) -> Model | Dependency:
        """Tries to add one member of the concepts to the finished model, which is left as it was.

        A clash that still has choices in its mask proves nothing: other choices might do.
        """
        graph = self.graph
        snapshot, depth = graph.snapshot(), self._choices.depth
        self._successors.contexts.clear()
        try:
            node = graph.new_node(None, FREE)
            for concept in concepts:
                graph.add(node, concept, FREE)
            return self._search(budget) or self._model([graph.representative(node)], snapshot[0])
        finally:
            graph.restore(snapshot)
            self._choices.truncate(depth)

    def apply_new_rules(self, rules: Iterable[Rule], budget: Budget) -> Model | Dependency:
        """Applies new rules to the finished model, and gives what they add to it.

        After a clash, which is as in `extend`, or an exception, the model is as it was.
        """
        graph = self.graph
        snapshot, depth = graph.snapshot(), self._choices.depth
        self._successors.contexts.clear()
        result: Model | Dependency | None = None
        try:
            graph.revisit(rules)
            result = self._search(budget) or self._model((), snapshot[0])
            return result
        finally:
            if not isinstance(result, Model):
                graph.restore(snapshot)
                self._choices.truncate(depth)

    def _model(self, nodes: Iterable[Node], since: int) -> Model:
        types = {concept for node in nodes for concept in node.label}
        facts = {key for key in self.graph.trail[since:] if isinstance(key, Concept)}
        return Model(types, facts, set(self._successors.contexts))

    def _search(self, budget: Budget) -> Dependency | None:
        graph, floor = self.graph, self._choices.depth
        clash: Dependency | None = None
        while True:
            try:
                if clash is not None:
                    self._choices.retry(clash)
                while True:
                    graph.propagate(budget)
                    budget.check()
                    if not self._apply_a_rule(budget):
                        break
                # Only now, since a clash that owes nothing to the value would have settled it.
                if graph.unguessed:
                    raise UndecidedError("a rule computes with a value that the axioms leave open")
                return None
            except Clash as found:
                clash = found.why
                if clash[0].bit_length() <= floor:
                    return clash

    def _apply_a_rule(self, budget: Budget) -> bool:
        """Returns False when no rule applies any more."""
        graph = self.graph
        while node := graph.unequal_values.take():
            check_unequal_values(graph, node, budget)
        while node := graph.to_count.take():
            if node not in graph.gone and self._enforce_limits(node):
                return True
        while union := graph.unions.take():
            if self._choose_disjunct(union[0], union[1]):
                return True
        while node := graph.to_expand.take():
            if node not in graph.gone and self._successors.provide(node, budget):
                return True
        if len(graph.trail) > MAX_TRAIL:
            raise UndecidedError("the search for a model outgrew its memory limit")
        if graph.has_rules and self._apply_safe_rules(budget):
            return True
        if new_nodes := self._blocking.unblocked_new_nodes():
            graph.to_expand.items += new_nodes
            return True
        if node := graph.deferred.take():
            graph.activate(node)
            return True
        unblocked = self._blocking.unblocked()
        return (
            self._successors.schedule(unblocked)
            or apply_keys(graph, self._choices)
            or self._arithmetic.confirm(unblocked, budget)
        )

    def _apply_safe_rules(self, budget: Budget) -> bool:
        if self._rules is None:
            from owl_lsp.reasoning.swrl.application import RuleApplication

            self._rules = RuleApplication(self.graph, self._choices)
        return self._rules.apply(budget)

    def _choose_disjunct(self, node: Node, union: Concept) -> bool:
        label = node.label
        if node in self.graph.gone or any(each in label for each in union.operands):
            return False
        why, possible = label[union], []
        for disjunct in union.operands:
            if refutation := self._refutation(node, disjunct):
                why = both(why, refutation)
            else:
                possible.append(disjunct)
        if len(possible) == 1:
            self.graph.add(node, possible[0], why)
            return True
        possible = self._heuristic.ranked(union, possible, label)
        options = [
            Option(partial(self.graph.add, node, each), partial(self._rule_out, node, union, each))
            for each in possible
        ]
        self._choices.choose(options, why)
        return True

    def _refutation(self, node: Node, concept: Concept) -> Dependency | None:
        label = node.label
        if concept.negation in label:
            return label[concept.negation]
        partners = self.graph.index.pairs.get(concept)
        if partners is None or not shared_keys(label, partners):
            return None
        for partner, why in label.items():
            if partner in partners:
                for rule in partners[partner]:
                    if rule.result is BOTTOM:
                        return why[0], why, rule.axiom
        return None

    def _rule_out(self, node: Node, union: Concept, disjunct: Concept, why: Dependency) -> None:
        self._heuristic.note_failure(union, disjunct)
        if disjunct.kind <= RANGE or disjunct.kind == NOT:
            self.graph.add(node, complement(disjunct), why)

    def _enforce_limits(self, node: Node) -> bool:
        graph = self.graph
        for limit in node.limits:
            counted = self._arithmetic.counted(node, limit)
            if len(counted) > limit.number:
                graph.to_count.items.append(node)
                self._merge_two(list(counted.items())[: limit.number + 1], node.label[limit])
                return True
            if node in graph.roots:
                # Blocking would copy these, and a nominal would then have too many neighbours.
                blockable = next((n for n in counted if not graph.is_fixed_beside(node, n)), None)
                if blockable is not None:
                    graph.to_count.items.append(node)
                    self._introduce_nominal(blockable, (node, limit), counted)
                    return True
        return False

    def _introduce_nominal(self, blockable: Node, group: Hashable, counted: Iterable[Node]) -> None:
        """The node is a new root that differs from those made for this limit, or is one of them.

        So a limit of n makes at most n roots. Were they free to merge, each merge would make
        room for another, without end.
        """
        graph = self.graph
        merges = [
            Option(partial(graph.merge, blockable, each))
            for each in counted
            if group in each.groups
        ]
        self._choices.choose([Option(partial(graph.promote, blockable, group)), *merges], FREE)

    def _merge_two(self, counted: list[tuple[Node, Dependency]], why: Dependency) -> None:
        graph = self.graph
        why = all_of([why, *(each for _, each in counted)])
        options: list[Option] = []
        for (first, _), (second, _) in combinations(counted, 2):
            if difference := graph.difference(first, second):
                why = both(why, difference)
            else:
                merge = partial(graph.merge, first, second)
                options.append(Option(merge, partial(self._keep_apart, first, second)))
        self._choices.choose(options, why)

    def _keep_apart(self, first: Node, second: Node, why: Dependency) -> None:
        # The option taken instead may have merged one of them, which adds its own reason.
        if first not in self.graph.gone and second not in self.graph.gone:
            self.graph.separate([first, second], why)
