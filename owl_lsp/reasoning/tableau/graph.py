"""The completion graph, its deterministic rules, and the trail that undoes them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.dependencies import FREE, Dependency, all_of, both
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    DATA_TOP,
    EDGE,
    FINAL,
    MAX,
    NOMINAL,
    NOT,
    OR,
    RANGE,
    SELF,
    SOME,
    TOP,
    Concept,
    Role,
    in_order,
)
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import ConceptDisjointness, Rule, triggers_of

if TYPE_CHECKING:
    from owl_lsp.reasoning.datatypes import ValueSet
    from owl_lsp.reasoning.swrl.instances import Instance

T = TypeVar("T")


class Clash(Exception):
    """The graph has a contradiction, for the reason in `why`."""

    def __init__(self, why: Dependency) -> None:
        self.why = why


class NeedsIndividuals(Exception):
    """The search met a nominal, so its model would say nothing without the assertions."""


class Node:
    """An element or a data value in the completion graph.

    Invariant: every table of a node only grows, and only through the graph's trail.
    """

    __slots__ = (
        "edges", "existentials", "groups", "is_data", "label", "limits", "marks", "parent",
        "serial", "universals",
    )  # fmt: skip

    def __init__(self, parent: Node | None, is_data: bool, serial: int) -> None:
        self.parent = parent
        self.is_data = is_data
        self.serial = serial
        self.label: dict[Concept, Dependency] = {}
        self.edges: dict[Node, dict[Role, Dependency]] = {}
        """Each edge stands at both of its ends, without the roles above its own."""
        self.universals: dict[Concept, None] = {}
        self.existentials: dict[Concept, None] = {}
        self.limits: dict[Concept, None] = {}
        self.groups: dict[Hashable, tuple[object, Dependency]] = {}
        """Nodes that are different members of one group are different things."""
        self.marks: dict[Hashable, Any] = {}
        """Notes that rules leave for themselves."""


class Agenda(Generic[T]):
    """A queue that can be put back to an earlier state."""

    def __init__(self) -> None:
        self.items: list[T] = []
        self.head = 0

    def take(self) -> T | None:
        if self.head == len(self.items):
            return None
        self.head += 1
        return self.items[self.head - 1]

    def take_all(self) -> list[T]:
        taken, self.head = self.items[self.head :], len(self.items)
        return taken


Snapshot = list[int]
"""The length of the trail, and then the length and the head of each agenda."""


class Graph:
    """The tableau's completion graph, with the agendas of the rules that may apply.

    Invariant: every addition is on the trail, so `restore` undoes all since a snapshot.
    """

    def __init__(self, index: RuleIndex) -> None:
        self.index = index
        self.roots: dict[Node, None] = {}
        """The nodes that are never blocked, pruned or copied."""
        self.tree_nodes: dict[Node, None] = {}
        self.gone: dict[Node, Node | None] = {}
        """Merged nodes with their targets, and pruned ones."""
        self.individuals: dict[Concept, Node] = {}
        self.admits_individuals = True
        self.unions: Agenda[tuple[Node, Concept]] = Agenda()
        self.to_count: Agenda[Node] = Agenda()
        """Nodes whose at-most restrictions may be broken."""
        self.to_expand: Agenda[Node] = Agenda()
        """Nodes whose existential restrictions may be unmet."""
        self.unequal_values: Agenda[Node] = Agenda()
        self.new_nodes: Agenda[Node] = Agenda()
        self.deferred: Agenda[Node] = Agenda()
        self.has_rules = False
        """Whether there are SWRL rules, and has been an individual to apply them to."""
        self.news: Agenda[tuple[Node, Concept | Node]] = Agenda()
        """With `has_rules`, each new concept of a label and each new role to a neighbour."""
        self.instances: Agenda[Instance] = Agenda()
        self.unguessed: dict[Node, Dependency] = {}
        """Data nodes that a rule needs the value of, and for which every sample failed."""
        self._deferred_unions: dict[Node, dict[Concept, None]] = {}
        self._activated: dict[Node, None] = {}
        self.trail: list[Hashable] = []
        """The key of each addition to a table."""
        self._tables: list[dict[Any, Any]] = []
        """The table of each entry of the trail."""
        self._agendas: list[Agenda[Any]] = [
            self.unions,
            self.to_count,
            self.to_expand,
            self.unequal_values,
            self.new_nodes,
            self.deferred,
            self.news,
            self.instances,
        ]
        self._queued_nodes: list[Node] = []
        self._queued_concepts: list[Concept] = []
        """Together, the additions to labels that `propagate` has yet to look at."""
        self._recount: dict[Node, None] = {}
        self._serial = 0

    def record(self, table: dict[Any, Any], key: Hashable, value: object = None) -> None:
        if key not in table:
            table[key] = value
            self.trail.append(key)
            self._tables.append(table)

    def snapshot(self) -> Snapshot:
        """Only valid when `propagate` has nothing left to do."""
        snapshot = [len(self.trail)]
        for agenda in self._agendas:
            snapshot.append(len(agenda.items))
            snapshot.append(agenda.head)
        return snapshot

    def restore(self, snapshot: Snapshot) -> None:
        trail, tables = self.trail, self._tables
        for _ in range(len(trail) - snapshot[0]):
            del tables.pop()[trail.pop()]
        for number, agenda in enumerate(self._agendas):
            size, agenda.head = snapshot[2 * number + 1], snapshot[2 * number + 2]
            if len(agenda.items) > size:
                del agenda.items[size:]
        self._queued_nodes, self._queued_concepts = [], []
        self._recount.clear()

    def new_node(self, parent: Node | None, why: Dependency, is_data: bool = False) -> Node:
        self._serial += 1
        node = Node(parent, is_data, self._serial)
        if parent is None:
            self.record(self.roots, node)
        elif not is_data:
            self.record(self.tree_nodes, node)
            self.new_nodes.items.append(node)
        self.add(node, DATA_TOP if is_data else TOP, why)
        return node

    def individual(self, nominal: Concept) -> Node:
        node = self.individuals.get(nominal)
        if node is None:
            if not self.admits_individuals:
                raise NeedsIndividuals
            self.has_rules = bool(self.index.safe_rules)
            node = self.new_node(None, FREE)
            self.record(self.individuals, nominal, node)
            self.record(self._deferred_unions, node, {})
            self.deferred.items.append(node)
            self.add(node, nominal, FREE)
        return self.representative(node)

    def revisit(self, rules: Iterable[Rule]) -> None:
        """Has `propagate` apply rules that came after the facts that set them off."""
        general: dict[Concept, None] = {}
        for rule in rules:
            triggers = triggers_of(rule)
            nominals = [each for each in triggers if each.kind == NOMINAL]
            for nominal in nominals:
                self._enqueue(self.individual(nominal), nominal)
            if not nominals or isinstance(rule, ConceptDisjointness):
                general.update((each, None) for each in triggers if each.kind != NOMINAL)
        if general:
            nodes = {**self.roots, **self.tree_nodes}
            values = {each: None for node in nodes for each in node.edges if each.is_data}
            for trigger in general:
                for node in [*nodes, *values]:
                    if trigger in node.label:
                        self._enqueue(node, trigger)

    def activate(self, node: Node) -> None:
        """Lets an individual branch and grow.

        Individuals take turns, each when the last has its whole subtree. A clash then
        takes back the choices of one individual rather than those of thousands.
        """
        self.record(self._activated, node)
        self.unions.items += [(node, union) for union in self._deferred_unions[node]]
        self.to_expand.items.append(node)

    def _is_deferred(self, node: Node) -> bool:
        return node in self._deferred_unions and node not in self._activated

    def representative(self, root: Node) -> Node:
        while (target := self.gone.get(root)) is not None:
            root = target
        return root

    def promote(self, node: Node, group: Hashable, why: Dependency) -> None:
        """Makes a tree node a root, and different from the others of the group."""
        self._join(node, group, node, why)
        self.record(self.roots, node)
        self.to_expand.items.append(node)
        self._recount[node] = None

    def add(self, node: Node, concept: Concept, why: Dependency) -> None:
        label = node.label
        if concept not in label:
            label[concept] = why
            self.trail.append(concept)
            self._tables.append(label)
            self._enqueue(node, concept)

    def _enqueue(self, node: Node, concept: Concept) -> None:
        self._queued_nodes.append(node)
        self._queued_concepts.append(concept)

    def connect(self, source: Node, target: Node, role: Role, why: Dependency) -> None:
        if target not in source.edges:
            self.record(source.edges, target, {})
            self.record(target.edges, source, {})
        roles = source.edges[target]
        if role in roles:
            return
        self.record(roles, role, why)
        self.record(target.edges[source], role.inverse, why)
        if self.has_rules:
            self.news.items.append((source, target))
        if self.index.roles.exclusions:
            self._keep_roles_apart(source, target, role)
        if source is target:
            self.add(source, role.loop, why)
        self._open_edge(source, target, role, why)
        self._open_edge(target, source, role.inverse, why)

    def _open_edge(self, near: Node, far: Node, edge: Role, why: Dependency) -> None:
        """Applies the restrictions of one end of a new edge."""
        self.add(near, edge.edge, why)
        started = self.index.roles.started_by(edge)
        for universal in near.universals:
            if universal.role in started:
                self._cross(universal, both(near.label[universal], why), far, edge)
        if near.limits:
            self._recount[near] = None

    def separate(self, nodes: list[Node], why: Dependency) -> None:
        """Makes the nodes pairwise different."""
        group = Group()
        for node in nodes:
            self._join(node, group, node, why)

    def difference(self, first: Node, second: Node) -> Dependency | None:
        """Why two nodes are different, if that is known."""
        for group, (member, why) in first.groups.items():
            other = second.groups.get(group)
            if other is not None and other[0] is not member:
                return both(why, other[1])
        return None

    def merge(self, first: Node, second: Node, why: Dependency) -> None:
        """Keeps the root, or else the older node, and prunes the other's subtree."""
        kept, lost = sorted((first, second), key=lambda n: (n not in self.roots, n.serial))
        self.record(self.gone, lost, kept)
        pruning = [lost]
        for parent in pruning:
            for child in parent.edges:
                if child.parent is parent and child not in self.roots and child not in self.gone:
                    self.record(self.gone, child)
                    pruning.append(child)
        for group, (member, member_why) in lost.groups.items():
            self._join(kept, group, member, both(member_why, why))
        for concept, concept_why in lost.label.items():
            self.add(kept, concept, both(concept_why, why))
        for neighbour, roles in lost.edges.items():
            if neighbour is lost or neighbour not in self.gone:
                for role, role_why in roles.items():
                    far = kept if neighbour is lost else neighbour
                    if kept.is_data:
                        self.connect(far, kept, role.inverse, both(role_why, why))
                    else:
                        self.connect(kept, far, role, both(role_why, why))

    def neighbours(self, node: Node, role: Role) -> list[tuple[Node, Dependency]]:
        return [
            (neighbour, why)
            for neighbour, roles in node.edges.items()
            if (why := self.relation(roles, role)) is not None and neighbour not in self.gone
        ]

    def relation(self, edges: dict[Role, Dependency], role: Role) -> Dependency | None:
        """Why these edges between two nodes relate them by the role, if they do."""
        for edge, why in edges.items():
            path = self.index.roles.supers(edge).get(role)
            if path is not None:
                return both(why, path)
        return None

    def is_fixed_beside(self, node: Node, neighbour: Node) -> bool:
        """Whether the neighbour stands exactly once beside the node in the unravelled model."""
        return neighbour.parent is node or neighbour in self.roots or node not in self.roots

    def compares_values(self, node: Node, role: Role) -> bool:
        """Whether a key or a SWRL rule may look at the node's values, so that each needs a node."""
        may_be_named = self.admits_individuals and node in self.roots
        return bool(self.index.keys) or (may_be_named and self.index.is_read_by_rules(role))

    def values(self, node: Node) -> tuple[ValueSet, Dependency]:
        """The values that a data node may take, and why."""
        ranges = [concept for concept in node.label if concept.kind in (RANGE, NOT)]
        values, definitions = self.index.values.common(ranges)
        return values, both(definitions, all_of(node.label[concept] for concept in ranges))

    def propagate(self, budget: Budget) -> None:
        """Applies the deterministic rules, breadth first so that traces come out short."""
        nodes, concepts, gone = self._queued_nodes, self._queued_concepts, self.gone
        if nodes:
            for step, node in enumerate(nodes):
                if step & 1023 == 1023:
                    budget.check()
                if node not in gone:
                    self._apply(node, concepts[step])
            self._queued_nodes, self._queued_concepts = [], []
        if self._recount:
            self.to_count.items += self._recount
            self._recount.clear()

    def _apply(self, node: Node, concept: Concept) -> None:
        index, label = self.index, node.label
        why = label[concept]
        if self.has_rules:
            self.news.items.append((node, concept))
        if concept is BOTTOM:
            raise Clash(why)
        if concept.negation is not None and concept.negation in label:
            raise Clash(both(why, label[concept.negation]))
        if (rules := index.told.get(concept)) is not None:
            for rule in rules:
                if rule[2] not in label:
                    self.add(node, rule[2], (why[0], why, rule[3]))
        if concept.paired and (partners := index.pairs.get(concept)) is not None:
            for partner in in_order(shared_keys(label, partners)):
                joint = both(why, label[partner])
                for rule in partners[partner]:
                    self.add(node, rule[2], (joint[0], joint, rule[3]))
        if concept.excluded and concept in index.exclusions:
            for _, axiom in index.exclusions[concept]:
                self._join(node, axiom, concept, (why[0], why, axiom))
        if concept.counted:
            for neighbour in node.edges:
                if neighbour.limits:
                    self._recount[neighbour] = None
        if concept.kind > EDGE:
            self._expand(node, concept, why)

    def _expand(self, node: Node, concept: Concept, why: Dependency) -> None:
        kind = concept.kind
        if kind == ALL:
            self._note(node, node.universals, concept)
            box = self.index.roles
            for neighbour, roles in node.edges.items():
                for edge, edge_why in roles.items():
                    if concept.role in box.started_by(edge) and neighbour not in self.gone:
                        self._cross(concept, both(why, edge_why), neighbour, edge)
        elif kind == SOME:
            if concept.number == 1 and concept.filler.kind == NOMINAL:
                target = self.individual(concept.filler)
                self.connect(node, target, concept.role, both(why, target.label[concept.filler]))
            else:
                self._note(node, node.existentials, concept)
                self.add(node, concept.role.edge, why)
        elif kind == AND:
            for operand in concept.operands:
                self.add(node, operand, why)
        elif kind == OR:
            if self._is_deferred(node):
                self.record(self._deferred_unions[node], concept)
            else:
                self.unions.items.append((node, concept))
        elif kind == FINAL:
            for result, step_why in self.index.roles.unfold(concept):
                self.add(node, result, both(why, step_why))
        elif kind == MAX:
            self._note(node, node.limits, concept)
            self._recount[node] = None
        elif kind == SELF:
            self.connect(node, node, concept.role, why)
        elif kind == NOMINAL:
            owner = self.individual(concept)
            if owner is not node:
                self.merge(node, owner, both(why, owner.label[concept]))
        elif node.is_data:
            if concept is not DATA_TOP:
                self._narrow(node)
        elif concept.filler.kind == NOMINAL:
            self.individual(concept.filler)

    def _note(self, node: Node, table: dict[Concept, None], concept: Concept) -> None:
        self.record(table, concept)
        if node.existentials and node in self.roots and not self._is_deferred(node):
            self.to_expand.items.append(node)

    def _cross(self, universal: Concept, why: Dependency, target: Node, edge: Role) -> None:
        for concept, step_why in self.index.roles.step(universal, edge):
            self.add(target, concept, (why[0], why, step_why))

    def _narrow(self, node: Node) -> None:
        values, why = self.values(node)
        if not values.size(1):
            raise Clash(why)
        if node.groups:
            self.unequal_values.items.append(node)

    def _join(self, node: Node, group: Hashable, member: object, why: Dependency) -> None:
        present = node.groups.get(group)
        if present is None:
            self.record(node.groups, group, (member, why))
            if node.is_data:
                assert isinstance(group, Group)
                self.record(group.nodes, node)
                self.unequal_values.items.append(node)
        elif present[0] is not member:
            raise Clash(both(why, present[1]))

    def _keep_roles_apart(self, source: Node, target: Node, role: Role) -> None:
        """Disjoint roles share no pair, so data nodes that they lead to are different."""
        why = source.edges[target][role]
        for neighbour in source.edges if role.is_data else (target,):
            if neighbour.is_data == role.is_data and neighbour not in self.gone:
                for other, other_why in source.edges[neighbour].items():
                    if conflict := self.index.roles.conflict(role, other):
                        joint = all_of((why, other_why, conflict))
                        if neighbour is target:
                            raise Clash(joint)
                        self.separate([neighbour, target], joint)


def shared_keys(one: dict[Concept, Any], other: dict[Concept, Any]) -> list[Concept]:
    """In time that depends on the smaller of the two."""
    if len(one) > len(other):
        one, other = other, one
    return [key for key in one if key in other]


class Group:
    """Nodes that a rule made different. It lists those that are data nodes."""

    def __init__(self) -> None:
        self.nodes: dict[Node, None] = {}
