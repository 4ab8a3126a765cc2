"""Decides which triples a change of axioms removes, replaces and adds, in any syntax of RDF."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from owl_lsp.model.axioms import Axiom, Change, Declaration, LogicalAxiom
from owl_lsp.model.expressions import ObjectProperty
from owl_lsp.syntax.rdf.descriptions import PAIRWISE_TYPES, Describer, Description, Value
from owl_lsp.syntax.rdf.graph import TYPE, Blank, Node, Resource, Triple
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.reader import AXIOM, PROPERTY, TARGET
from owl_lsp.syntax.rdf.statements import Statement, reifiers_of, stands_for, statements_of


class StatementEdit(NamedTuple):
    """What a change does to one statement of its old axiom.

    Invariant: among edits that are planned together, no triple is removed or replaced twice, and
    none is removed that a remaining axiom needs.
    """

    statement: Statement
    change: Change
    removed: list[Triple]
    """Among them are the triples of the old object of a replaced triple."""
    replaced: dict[Triple, tuple[str, Value]]
    """Each keeps its subject, and gets this predicate and object."""
    added: list[Description]


def plan_changes(mapping: GraphMapping, changes: Sequence[Change]) -> list[StatementEdit]:
    """One edit for each statement of an old axiom. They are meant to be applied together."""
    distinct: dict[Axiom, Change] = {change.old: change for change in changes}
    return _Planner(mapping, distinct).plan()


class _Planner:
    def __init__(self, mapping: GraphMapping, changes: dict[Axiom, Change]) -> None:
        self._mapping = mapping
        self._graph = mapping.graph
        self._changes = changes
        self._describer = Describer(mapping.graph)
        self._written: set[Axiom] = set()
        self._released: Counter[Triple] = Counter()
        self._handled: set[Triple] = set()
        self._kept: set[Triple] = set()

    def plan(self) -> list[StatementEdit]:
        stated = {old: statements_of(self._mapping, old) for old in self._changes}
        edits: dict[Axiom, list[StatementEdit]] = {}
        # Where several axioms become one, it is written in the place of each that has annotations.
        for old in sorted(stated, key=lambda old: not any(s.annotations for s in stated[old])):
            edits[old] = self._change(self._changes[old], stated[old])
        ordered = [edit for old in stated for edit in edits[old]]
        for edit in ordered:
            self._remove_unused_parts(edit)
        return ordered

    def _change(self, change: Change, statements: list[Statement]) -> list[StatementEdit]:
        is_annotated = any(each.annotations for each in statements)
        new: list[Axiom] = [a for a in dict.fromkeys(change.new) if is_annotated or self._lacks(a)]
        new.sort(key=lambda axiom: type(axiom) is not type(change.old))
        self._written.update(new if statements else ())
        edits = [StatementEdit(each, change, [], {}, []) for each in statements]
        unwritten = dict.fromkeys(new)
        dropped = []
        for edit in edits:
            self._follow(edit.statement)
            axiom = next((each for each in new if self._rewrite(edit, each)), None)
            if axiom is None:
                self._remove(edit)
                dropped.append(edit)
            else:
                unwritten.pop(axiom, None)
        if edits:
            source = max(edits, key=lambda edit: len(edit.statement.annotations))
            carried = {(), *(e.statement.annotations for e in edits if e not in dropped)}
            for axiom in unwritten:
                self._add(source, axiom)
                carried.add(source.statement.annotations)
            for edit in dropped if new else ():
                if edit.statement.annotations not in carried:
                    carried.add(edit.statement.annotations)
                    self._add(edit, new[0])
        return edits

    def _lacks(self, axiom: Axiom) -> bool:
        stays = axiom in self._mapping.axioms and axiom not in self._changes
        return not stays and axiom not in self._written

    def _follow(self, statement: Statement) -> None:
        """Makes what is written next follow the order and the individuals of a statement."""
        nodes = [node for triple in (statement.triple, *statement.parts) for node in triple]
        self._describer.positions = {node: index for index, node in enumerate(dict.fromkeys(nodes))}
        self._describer.individuals = {n.label: n for n in nodes if isinstance(n, Blank)}

    def _rewrite(self, edit: StatementEdit, axiom: Axiom) -> bool:
        """Writes the axiom over the statement, if it can have the same subject."""
        statement = edit.statement
        if statement.is_compound:
            return self._rewrite_members(edit, axiom)
        subject, old_predicate, old_value = statement.triple
        first = next((p for p in axiom.parts if stands_for(self._mapping, subject, p)), None)
        triples = self._describer.main_triples(axiom, first) if first else []
        if len(triples) != 1 or triples[0].subject is not first or self._is_implicit(statement):
            return False
        _, predicate, value = triples[0]
        is_stated = statement.main == statement.triple
        if len(statement.reifiers) + is_stated > 1:
            value, needed = self._describer.shared(value, self._own_label(statement))
            edit.added.extend(needed)
        if is_stated:
            edit.replaced[statement.main] = predicate, value
        for node in statement.reifiers:
            edit.replaced[node, TARGET, old_value] = TARGET, value
            if predicate != old_predicate:
                edit.replaced[node, PROPERTY, old_predicate] = PROPERTY, predicate
            self._kept.update(self._graph.about(node))
        self._kept.update(self._below(subject, statement))
        self._release(edit)
        return True

    def _own_label(self, statement: Statement) -> Blank | None:
        """The statement's object, if that is a labelled expression which nothing else uses."""
        node = statement.triple[2]
        if not isinstance(node, Blank) or not node.is_labelled:
            return None
        triples, uses = self._graph.about(node), Counter(self._parts(statement))
        is_own = all(0 < uses[each] == self._mapping.use_counts[each] for each in triples)
        return node if triples and is_own else None

    def _is_implicit(self, statement: Statement) -> bool:
        """Whether the main triple also is part of an expression, or declares its subject."""
        main = statement.main
        is_part = main == statement.triple and main in self._mapping.use_counts
        return is_part or len(self._mapping.axioms_of(main)) > 1

    def _rewrite_members(self, edit: StatementEdit, axiom: Axiom) -> bool:
        node, _, rdf_type = edit.statement.main
        if PAIRWISE_TYPES.get(type(axiom).__name__) != rdf_type or len(axiom.parts) < 2:
            return False
        members = next(t for t in edit.statement.parts if t[0] == node and t[1] != TYPE)
        edit.replaced[members] = members[1], self._describer.compound(axiom).properties[1][1]
        self._kept.update(self._graph.about(node))
        self._release(edit)
        return True

    def _remove(self, edit: StatementEdit) -> None:
        statement = edit.statement
        self._take(edit, [statement.main])
        carriers = [*statement.reifiers, *([statement.main[0]] if statement.is_compound else [])]
        for node in carriers:
            self._remove_carrier(edit, node)
        self._release(edit)
        name = statement.main[0]
        if isinstance(name, str) and len(self._mapping.axioms_of(statement.main)) > 1:
            declaration = Declaration(ObjectProperty(name))
            if self._handled.issuperset(self._mapping.axioms[declaration]):
                edit.added.extend(self._describer.axiom(declaration))

    def _remove_carrier(self, edit: StatementEdit, node: Resource) -> None:
        """Takes the node's annotations, their own annotations, and what only they describe."""
        mapping, graph, pending = self._mapping, self._graph, [node]
        seen = {node}
        while pending:
            for triple in graph.about(current := pending.pop()):
                is_own = triple in mapping.parts.get(triple, ()) and triple[1] != TYPE
                is_other_axiom = mapping.states_axiom(triple) and triple[1:] != (TYPE, AXIOM)
                if current in mapping.reader.carriers and is_other_axiom:
                    continue
                self._take(edit, [triple])
                following = reifiers_of(graph, triple) if is_own else []
                value = triple[2]
                if is_own and isinstance(value, Blank) and self._is_only_annotated(value):
                    following.append(value)
                pending += [each for each in following if each not in seen]
                seen.update(following)

    def _is_only_annotated(self, node: Blank) -> bool:
        """Whether the node is the value of one annotation, and nothing logical is said of it."""
        mapping = self._mapping
        return len(self._graph.referring_to(node)) == 1 and all(
            triple not in mapping.use_counts
            and not any(isinstance(each, LogicalAxiom) for each in mapping.axioms_of(triple))
            for triple in self._graph.about(node)
        )

    def _add(self, edit: StatementEdit, axiom: Axiom) -> None:
        statement = edit.statement
        self._follow(statement)
        subject = statement.triple[0]
        first = next((p for p in axiom.parts if stands_for(self._mapping, subject, p)), None)
        edit.added.extend(self._describer.axiom(axiom, statement.annotations, first))

    def _release(self, edit: StatementEdit) -> None:
        self._handled.update(edit.replaced)
        self._released.update(self._parts(edit.statement))

    def _parts(self, statement: Statement) -> Iterator[Triple]:
        for main in dict.fromkeys(
            [statement.main, *((n, TYPE, AXIOM) for n in statement.reifiers)]
        ):
            yield from self._mapping.parts.get(main, ())

    def _remove_unused_parts(self, edit: StatementEdit) -> None:
        mapping = self._mapping
        unused = [
            triple
            for triple in self._parts(edit.statement)
            if self._released[triple] >= mapping.use_counts[triple]
            and triple not in self._kept
            and not mapping.states_axiom(triple)
        ]
        self._take(edit, unused)
        # A stray triple on a node that goes would otherwise be left without its node.
        for node in dict.fromkeys(t[0] for t in unused if isinstance(t[0], Blank)):
            remaining = [t for t in self._graph.about(node) if t not in self._handled]
            if all(t in mapping.left_over or self._is_remark(t) for t in remaining):
                self._take(edit, remaining)

    def _is_remark(self, triple: Triple) -> bool:
        """Whether it is understood, and part of no axiom."""
        is_own = triple in self._mapping.parts.get(triple, ())
        return (
            is_own
            and not self._mapping.states_axiom(triple)
            and self._mapping.use_counts[triple] == 1
        )

    def _below(self, node: Node, statement: Statement) -> Iterator[Triple]:
        """The statement's parts that make up the expression of a node."""
        parts, pending = set(statement.parts), [node]
        while pending:
            for triple in self._graph.about(pending.pop()):
                if triple in parts:
                    parts.remove(triple)
                    pending.append(triple[2])
                    yield triple

    def _take(self, edit: StatementEdit, triples: Iterable[Triple]) -> None:
        for triple in triples:
            if triple not in self._handled and triple in self._graph.locations:
                self._handled.add(triple)
                edit.removed.append(triple)
