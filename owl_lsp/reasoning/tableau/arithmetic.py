"""Large cardinalities, as an integer program over kinds of successor.

A kind is the set of restrictions that a successor meets. One proxy node stands for all
successors of a kind; when it clashes, the kind is banned and the program is solved again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.reasoning.dependencies import FREE, Dependency, all_of, both
from owl_lsp.reasoning.normalization.concepts import Concept, Role, by_order, complement
from owl_lsp.reasoning.tableau.choices import Choices, Option
from owl_lsp.reasoning.tableau.graph import Clash, Graph, Node

MAX_KINDS = 4000


class InexactError(UndecidedError):
    """Integer programming cannot decide the counts, though making every successor could."""

    def __init__(self) -> None:
        super().__init__(
            "a large cardinality meets individuals, small datatypes or many other restrictions"
        )


class _Kind(NamedTuple):
    roles: frozenset[Role]
    concepts: frozenset[Concept]


class _Ban(NamedTuple):
    kind: _Kind


class _Cluster(NamedTuple):
    """Restrictions of one node that compete for the same successors."""

    existentials: list[Concept]
    limits: list[Concept]


class Arithmetic:
    """Decides large cardinalities by integer programming, with one proxy node for each kind.

    Invariant: it raises `InexactError` where a proxy could not be copied.
    """

    def __init__(self, graph: Graph, choices: Choices, explicit_up_to: int) -> None:
        self._graph = graph
        self._choices = choices
        self._explicit_up_to = explicit_up_to
        self._nodes: dict[Node, None] = {}
        self._proxies: dict[Node, _Kind] = {}

    def counted(self, node: Node, restriction: Concept) -> dict[Node, Dependency]:
        """The neighbours that a restriction counts one by one: all but the node's own proxies."""
        graph, filler, found = self._graph, restriction.filler, {}
        for neighbour, edges in node.edges.items():
            why = graph.relation(edges, restriction.role)
            if why is None or filler not in neighbour.label or neighbour in graph.gone:
                continue
            is_own_proxy = neighbour.parent is node and neighbour in self._proxies
            if not is_own_proxy or neighbour in graph.roots:
                found[neighbour] = both(why, neighbour.label[filler])
        return found

    def successors(self, node: Node, restriction: Concept) -> list[Node]:
        """Those of `counted` that are sure to be in the model."""
        counted = self.counted(node, restriction)
        return [each for each in counted if self._graph.is_fixed_beside(node, each)]

    def takes_over(self, node: Node) -> list[Concept]:
        """The node's existential restrictions that `confirm` will see to."""
        if all(each.number <= self._explicit_up_to for each in node.existentials):
            return []
        taken = [each for cluster in self._clusters(node) for each in cluster.existentials]
        if taken:
            self._graph.record(self._nodes, node)
        return taken

    def confirm(self, unblocked: Collection[Node], budget: Budget) -> bool:
        """Returns True after adding a proxy or a ban, and False when all counts work out."""
        graph = self._graph
        live = {*unblocked, *graph.roots} - graph.gone.keys() if self._nodes else set()
        inexact = None
        for node in self._nodes:
            for cluster in self._clusters(node) if node in live else ():
                try:
                    if self._plan(node, cluster, budget):
                        return True
                except InexactError as error:
                    inexact = error
        if inexact:
            raise inexact
        return False

    def _clusters(self, node: Node) -> Iterator[_Cluster]:
        supers = self._graph.index.roles.supers
        done: set[Concept] = set()
        for large in node.existentials:
            if large.number > self._explicit_up_to and large not in done:
                cluster = _Cluster([large], [])
                done.add(large)
                for existential in cluster.existentials:
                    for limit in node.limits:
                        if limit not in done and limit.role in supers(existential.role):
                            cluster.limits.append(limit)
                            rivals = [
                                each
                                for each in node.existentials
                                if each not in done and limit.role in supers(each.role)
                            ]
                            cluster.existentials.extend(rivals)
                            done.update(rivals, [limit])
                yield cluster

    def _plan(self, node: Node, cluster: _Cluster, budget: Budget) -> bool:
        from owl_lsp.reasoning.tableau.counting import solve_counts

        bans = {mark.kind: why for mark, why in node.marks.items() if isinstance(mark, _Ban)}
        kinds = [
            (kind, rows)
            for kind, rows in self._kinds(cluster)
            if not any(ban.roles <= kind.roles and ban.concepts <= kind.concepts for ban in bans)
        ]
        proven = [(kind, rows) for kind, rows in kinds if kind in node.marks]
        bounds = self._bounds(cluster, node)
        for usable in (proven, kinds):
            counts = solve_counts([rows for _, rows in usable], bounds, budget)
            if counts is not None:
                used = [(kind, n) for (kind, _), n in zip(usable, counts, strict=True) if n]
                return self._realise(node, cluster, used)
        # The neighbours that it already has may be among the successors counted above.
        loose = self._bounds(cluster, None)
        if (
            loose != bounds
            and (counts := solve_counts([rows for _, rows in kinds], loose, budget)) is not None
        ):
            used = [(kind, n) for (kind, _), n in zip(kinds, counts, strict=True) if n]
            if self._realise(node, cluster, used):
                return True
            raise InexactError
        restrictions = [*cluster.existentials, *cluster.limits]
        supers = self._graph.index.roles.supers
        paths = [
            supers(existential.role).get(limit.role, FREE)
            for existential, limit in product(cluster.existentials, cluster.limits)
        ]
        raise Clash(all_of([*(node.label[each] for each in restrictions), *paths, *bans.values()]))

    def _kinds(self, cluster: _Cluster) -> Iterator[tuple[_Kind, list[int]]]:
        """Each kind with the rows that count it: existentials first, then limits."""
        existentials, limits = cluster
        qualifiers = {limit.filler for limit in limits if limit.filler is not limit.role.top}
        if 2 ** (len(existentials) + len(qualifiers)) > MAX_KINDS:
            raise InexactError
        supers = self._graph.index.roles.supers
        for size in range(1, len(existentials) + 1):
            for met in combinations(range(len(existentials)), size):
                roles = frozenset(existentials[row].role for row in met)
                fillers = {existentials[row].filler for row in met} | {existentials[0].role.top}
                applying = [
                    limit for limit in limits if any(limit.role in supers(r) for r in roles)
                ]
                unknown = {limit.filler: None for limit in applying if limit.filler not in fillers}
                for signs in product(*((complement(each), each) for each in unknown)):
                    concepts = frozenset((*fillers, *signs))
                    counting = [
                        row
                        for row, limit in enumerate(limits, len(existentials))
                        if limit in applying and limit.filler in concepts
                    ]
                    yield _Kind(roles, concepts), [*met, *counting]

    def _bounds(self, cluster: _Cluster, node: Node | None) -> list[tuple[int, int | None]]:
        """What is left of each restriction after the node's ordinary neighbours."""

        def left(restriction: Concept) -> int:
            present = len(self.successors(node, restriction)) if node else 0
            return max(0, restriction.number - present)

        at_least: list[tuple[int, int | None]] = [(left(e), None) for e in cluster.existentials]
        return at_least + [(0, left(limit)) for limit in cluster.limits]

    def _realise(self, node: Node, cluster: _Cluster, used: list[tuple[_Kind, int]]) -> bool:
        for kind, _ in used:
            if kind not in node.marks:
                ban = partial(self._graph.record, node.marks, _Ban(kind))
                self._choices.choose(
                    [Option(partial(self._add_proxy, node, kind)), Option(ban)], FREE
                )
                return True
        total = sum(count for _, count in used)
        for kind, _ in used:
            proxy = node.marks[kind]
            if proxy.is_data:
                self._check_values(node, proxy, cluster, total)
            elif not self._can_be_copied(node, proxy):
                raise InexactError
        return False

    def _add_proxy(self, node: Node, kind: _Kind, why: Dependency) -> None:
        graph = self._graph
        proxy = graph.new_node(node, why, next(iter(kind.roles)).is_data)
        graph.record(node.marks, kind, proxy)
        graph.record(self._proxies, proxy, kind)
        for concept in sorted(kind.concepts, key=by_order):
            graph.add(proxy, concept, why)
        for role in sorted(kind.roles, key=lambda each: each.edge.order):
            graph.connect(node, proxy, role, why)

    def _can_be_copied(self, node: Node, proxy: Node) -> bool:
        """Whether it is still a tree node that counts as planned.

        A nominal that counts anything in its subtree has promoted that node, so a copy
        shares it, and the promotion has spread upwards wherever that is counted in turn.
        """
        graph = self._graph
        if proxy in graph.gone or proxy in graph.roots:
            return False
        return node.edges[proxy].keys() == self._proxies[proxy].roles

    def _check_values(self, node: Node, proxy: Node, cluster: _Cluster, total: int) -> None:
        graph = self._graph
        plenty = total + sum(
            each.number for each in node.existentials if each not in cluster.existentials
        )
        compared = any(graph.compares_values(node, each.role) for each in cluster.existentials)
        if not compared and graph.values(proxy)[0].size(plenty) == plenty:
            return
        for existential in cluster.existentials:
            self._check_capacity(node, existential)
        alone = len(cluster.existentials) == 1 and not compared and not proxy.groups
        if not (alone and graph.values(proxy)[0].size(total) == total):
            raise InexactError

    def _check_capacity(self, node: Node, existential: Concept) -> None:
        """Clashes if the ranges that bind all its successors hold too few values."""
        graph, roles = self._graph, self._graph.index.roles
        ranges = {existential.filler: node.label[existential]}
        for role, path in roles.supers(existential.role).items():
            for rule in graph.index.told.get(role.inverse.edge, ()):
                ranges.setdefault(rule.result, (0, path, rule.axiom))
            for universal in node.universals:
                if universal.role is role:
                    ranges.setdefault(universal.filler, all_of([path, node.label[universal]]))
        values, why = graph.index.values.common(ranges)
        if values.size(existential.number) < existential.number:
            raise Clash(all_of([why, *ranges.values()]))
