"""Meets existential restrictions, with a new node only where nothing at hand will do.

Where nothing counts the edge, the successor can be borrowed: a saturated context that
describes a model, or a node that the graph already made from the same core.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable
from functools import partial
from typing import Final

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.dependencies import FREE, Dependency
from owl_lsp.reasoning.normalization.concepts import Concept, Role, by_order
from owl_lsp.reasoning.saturation.contexts import Context, Link
from owl_lsp.reasoning.saturation.saturation import Saturation
from owl_lsp.reasoning.tableau.arithmetic import Arithmetic
from owl_lsp.reasoning.tableau.choices import Choices, Option
from owl_lsp.reasoning.tableau.graph import Graph, Node

Core = frozenset[Concept]

_NO_BORROWING: Final = "no borrowing"


class Successors:
    """The tableau's rule for existential restrictions.

    Invariant: a successor is borrowed only where nothing counts or compares its edge.
    """

    def __init__(
        self, graph: Graph, choices: Choices, arithmetic: Arithmetic, saturation: Saturation | None
    ) -> None:
        self.contexts: set[Context] = set()
        """The contexts that were borrowed."""
        self._graph = graph
        self._choices = choices
        self._arithmetic = arithmetic
        self._saturation = saturation
        self._lenders: dict[Core, Node] = {}
        self._loans: dict[tuple[Node, Concept, Core], None] = {}
        self._blocked: Collection[Node] = ()
        self._to_recheck: set[Node] = set()

    def schedule(self, unblocked: list[Node]) -> bool:
        """Puts the nodes that need another look on the agenda. Returns whether there are any."""
        graph = self._graph
        to_expand = [
            node for node in unblocked if node.existentials and not self._is_expanded(node)
        ]
        if self._lenders:
            self._blocked = graph.tree_nodes.keys() - graph.roots.keys() - set(unblocked)
        if not to_expand:
            # Lenders go on growing after the loan, so all loans are checked again at the end.
            to_expand = [*{loan[0]: None for loan in self._loans if self._is_broken(*loan)}]
            self._to_recheck = set(to_expand)
        graph.to_expand.items += to_expand
        return bool(to_expand)

    def provide(self, node: Node, budget: Budget) -> bool:
        """Returns whether it changed the graph."""
        if self._is_expanded(node) and node not in self._to_recheck:
            return False
        computed = self._arithmetic.takes_over(node)
        unmet: list[tuple[Concept, Core | None]] = []
        demands: set[Concept] = set()
        for existential in node.existentials:
            if existential not in computed and not self._is_met(node, existential):
                core = self._core(node, existential)
                needed = None if core is None else self._borrow(node, existential, core, budget)
                if needed is None:
                    unmet.append((existential, core))
                elif needed:
                    demands.update([each for each in needed if each not in node.label])
        if demands:
            self._graph.to_expand.items.append(node)
            self._assume(node, sorted(demands, key=by_order))
            return True
        self._to_recheck.discard(node)
        self._graph.record(node.marks, self._stamp(node))
        for existential, core in unmet:
            self._make(node, existential, core)
        return bool(unmet)

    def _stamp(self, node: Node) -> Hashable:
        """Changes whenever the node's existential restrictions need another look."""
        size = len(node.existentials) + len(node.universals) + len(node.limits)
        return "expanded", size, node in self._graph.roots, _NO_BORROWING in node.marks

    def _is_expanded(self, node: Node) -> bool:
        return self._stamp(node) in node.marks

    def _is_met(self, node: Node, existential: Concept) -> bool:
        if existential.number > 1:
            return existential in node.marks
        return bool(self._arithmetic.successors(node, existential))

    def _make(self, node: Node, existential: Concept, core: Core | None) -> None:
        graph, role, why = self._graph, existential.role, node.label[existential]
        children = [graph.new_node(node, why, role.is_data) for _ in range(existential.number)]
        for child in children:
            graph.add(child, existential.filler, why)
            graph.connect(node, child, role, why)
        if len(children) > 1:
            graph.record(node.marks, existential)
            graph.separate(children, why)
        if core is not None and not role.is_data:
            graph.record(self._lenders, core, children[0])

    def _core(self, node: Node, existential: Concept) -> Core | None:
        """What a borrowed successor would have to be; None where none may be borrowed."""
        role, index = existential.role, self._graph.index
        supers = index.roles.supers(role)
        if _NO_BORROWING in node.marks or any(limit.role in supers for limit in node.limits):
            return None
        if index.roles.conflict(role, role) is not None:
            return None
        if role.is_data and (self._graph.compares_values(node, role) or self._is_excluded(role)):
            return None
        return index.successor_core(role, [existential.filler, *self._exports(node, role)])

    def _borrow(
        self, node: Node, existential: Concept, core: Core, budget: Budget
    ) -> Collection[Concept] | None:
        """What the node must be for something at hand to be its successor, if anything can."""
        saturation, role = self._saturation, existential.role
        if saturation is not None:
            context = saturation.context(core, budget)
            if saturation.accepts(Link((role,), existential.number, context)):
                self.contexts.add(context)
                return saturation.exports(context, role.inverse)
        demands = self._lend(node, existential, core)
        if demands is not None:
            self._graph.record(self._loans, (node, existential, core))
        return demands

    def _lend(self, node: Node, existential: Concept, core: Core) -> list[Concept] | None:
        lender, role = self._lenders.get(core), existential.role
        if lender is None or lender is node or not self._is_live(lender):
            return None
        if self._graph.has_rules and lender in self._graph.roots:
            # It may be a named individual, and rules see only the edges that the graph has.
            return None
        if existential.number > 1 or self._is_excluded(role) or self._is_excluded(role.inverse):
            return None
        backwards = self._graph.index.roles.supers(role.inverse)
        if any(limit.role in backwards for limit in lender.limits):
            return None
        return self._exports(lender, role.inverse)

    def _is_broken(self, node: Node, existential: Concept, core: Core) -> bool:
        if not self._is_live(node) or self._is_met(node, existential):
            return False
        if self._core(node, existential) != core:
            # The node has changed since, so `provide` has made a new arrangement.
            return False
        demands = self._lend(node, existential, core)
        return demands is None or not all(each in node.label for each in demands)

    def _is_live(self, node: Node) -> bool:
        return node not in self._graph.gone and node not in self._blocked

    def _is_excluded(self, role: Role) -> bool:
        roles = self._graph.index.roles
        return any(roles.exclusions.get(above) for above in roles.supers(role))

    def _exports(self, node: Node, edge: Role) -> list[Concept]:
        roles = self._graph.index.roles
        started = roles.started_by(edge)
        return [
            step[0]
            for universal in node.universals
            if universal.role in started
            for step in roles.step(universal, edge)
        ]

    def _assume(self, node: Node, demands: list[Concept]) -> None:
        """Assumes what borrowed successors demand. If that clashes, real ones are made."""
        assume, stop = partial(self._add_all, node, demands), partial(self._stop_borrowing, node)
        self._choices.choose([Option(assume), Option(stop)], FREE)

    def _add_all(self, node: Node, concepts: list[Concept], why: Dependency) -> None:
        for concept in concepts:
            self._graph.add(node, concept, why)

    def _stop_borrowing(self, node: Node, _: Dependency) -> None:
        self._graph.record(node.marks, _NO_BORROWING)
