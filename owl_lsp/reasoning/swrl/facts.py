"""What the tableau holds of named individuals, looked up as a rule's atoms ask for it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from owl_lsp.model.expressions import NamedIndividual
from owl_lsp.reasoning.dependencies import Dependency, both
from owl_lsp.reasoning.normalization.concepts import NOMINAL, Concept, Role, helper, only
from owl_lsp.reasoning.swrl.data_atoms import Datum
from owl_lsp.reasoning.swrl.instances import literals_of
from owl_lsp.reasoning.swrl.operands import identity_of
from owl_lsp.reasoning.tableau.graph import Graph, Node

_REACHED = "reached by a path"


class NamedFacts:
    """Indexes over the named nodes of a graph.

    Invariant: every table grows through `Graph.record`, so backtracking keeps it true. A table
    may list a node that has since been merged away.
    """

    def __init__(self, graph: Graph) -> None:
        self.names: dict[Node, Concept] = {}
        """Each named node, with one of its nominals."""
        self.paths_wanted: dict[tuple[Node, Role], None] = {}
        """The paths that were asked for, and that `follow_paths` has yet to start along."""
        self._graph = graph
        self._members: dict[Concept, list[Node]] = {}
        self._reached: dict[Concept, dict[Node, None]] = defaultdict(dict)
        self._holders: dict[tuple[Role, Hashable], dict[Node, None]] = defaultdict(dict)

    def begin_round(self) -> None:
        self._members.clear()
        self.paths_wanted.clear()

    def is_named(self, node: Node) -> bool:
        return node in self.names and node not in self._graph.gone

    def why_named(self, node: Node) -> Dependency:
        return node.label[self.names[node]]

    def note_name(self, node: Node, nominal: Concept) -> None:
        if type(nominal.source) is NamedIndividual:
            self._graph.record(self.names, node, nominal)

    def note_path(self, node: Node, concept: Concept) -> tuple[Node, Role] | None:
        """If the concept marks the end of a path, notes that, and gives its start and role."""
        key = getattr(concept, "key", None)
        if type(key) is not tuple or key[0] is not _REACHED:
            return None
        self._graph.record(self._reached[concept], node)
        return self._graph.individual(key[2]), key[1]

    def note_values(self, node: Node, role: Role) -> None:
        for datum, _ in self.values(node, role):
            key = datum.literal and identity_of(datum.literal)
            self._graph.record(self._holders[role, key], node)

    def members(self, trigger: Concept) -> Iterable[Node]:
        if trigger.kind == NOMINAL:
            node = self._graph.individuals.get(trigger)
            return filter(self.is_named, [self._graph.representative(node)] if node else [])
        if trigger not in self._members:
            gone = self._graph.gone
            self._members[trigger] = [n for n in self.names if trigger in n.label and n not in gone]
        return self._members[trigger]

    def successors(self, node: Node, role: Role) -> Iterator[tuple[Node, Dependency]]:
        """A role that chains imply may lead through anonymous nodes, so it is read off marks."""
        if role.edge not in node.label:
            return
        if self._graph.index.roles.chains_below(role):
            mark = self._mark(node, role)
            self.paths_wanted[node, role] = None
            yield from ((n, n.label[mark]) for n in self._reached[mark] if self.is_named(n))
        else:
            yield from (e for e in self._graph.neighbours(node, role) if e[0] in self.names)

    def relation(self, node: Node, other: Node, role: Role) -> Dependency | None:
        """Why the role leads from one named node to the other, if that is known."""
        roles = self._graph.index.roles
        for edge, why in node.edges.get(other, {}).items():
            if role in roles.supers(edge):
                return both(why, roles.supers(edge)[role])
        if not (role.edge in node.label and roles.chains_below(role)):
            return None
        backwards = node.label.get(self._mark(other, role.inverse))
        if backwards is None:
            self.paths_wanted[node, role] = None
        return backwards or other.label.get(self._mark(node, role))

    def values(self, node: Node, role: Role) -> Iterator[tuple[Datum, Dependency]]:
        for value, why in self._graph.neighbours(node, role):
            literals = literals_of(value)
            for literal, literal_why in literals:
                yield Datum(literal, value), both(why, literal_why)
            if not literals:
                yield Datum(None, value), why

    def holders(self, role: Role, datum: Datum) -> Iterable[Node]:
        """At least those named nodes that may have this value."""
        if datum.literal is None:
            return self.members(role.edge)
        known = self._holders.get((role, identity_of(datum.literal)), {})
        return filter(self.is_named, known | self._holders[role, None])

    def follow_paths(self) -> None:
        """Has each start mark all that it leads to. The marks come back as news."""
        for node, role in self.paths_wanted:
            self._graph.add(node, only(role, self._mark(node, role)), self.why_named(node))

    def _mark(self, node: Node, role: Role) -> Concept:
        return helper((_REACHED, role, self.names[node]))
