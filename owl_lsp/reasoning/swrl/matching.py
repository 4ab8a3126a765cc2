"""Finds the instances of a rule, by joining its atoms over the named individuals."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.expressions import Literal
from owl_lsp.model.terms import Term
from owl_lsp.reasoning.dependencies import FREE, Dependency, both
from owl_lsp.reasoning.normalization.concepts import (
    BOTTOM,
    NOT,
    RANGE,
    concept_of,
    conjunction,
    some,
)
from owl_lsp.reasoning.normalization.rules import AtomKind, RuleAtom, SafeRule
from owl_lsp.reasoning.swrl import data_atoms
from owl_lsp.reasoning.swrl.built_ins import BuiltIn
from owl_lsp.reasoning.swrl.data_atoms import TRUE, Datum, Truth
from owl_lsp.reasoning.swrl.facts import NamedFacts
from owl_lsp.reasoning.swrl.instances import (
    Equality,
    Fact,
    Instance,
    KnownValue,
    Member,
    Related,
    holds,
)
from owl_lsp.reasoning.swrl.plans import Plan
from owl_lsp.reasoning.tableau.graph import Graph, Node


class Matcher:
    """Collects the instances that are not met yet, in one round of applying rules.

    The graph describes one model, in which an atom is false unless it is derived. Where the
    graph leaves an atom open, the fact that would make it false joins the instance as an escape.

    Invariant: the graph does not change while a matcher is in use.
    """

    def __init__(self, graph: Graph, facts: NamedFacts, budget: Budget) -> None:
        self.instances: dict[tuple[Fact, ...], Instance] = {}
        self.computed_for: dict[Node, None] = {}
        """The individuals that get a value which a built-in made."""
        self._graph = graph
        self._facts = facts
        self._budget = budget
        self._steps = 0
        self._binding: dict[Term, Any] = {}

    def match(self, rule: SafeRule, plan: Plan, given: dict[Term, Node]) -> None:
        self._binding = dict(given)
        self._join(rule, plan, 0, (0, None, rule.axiom), ())

    def _join(
        self, rule: SafeRule, plan: Plan, position: int, why: Dependency, escapes: tuple[Fact, ...]
    ) -> None:
        self._steps += 1
        if not self._steps & 255:
            self._budget.check()
        if position == len(plan):
            self._conclude(rule, why, escapes)
            return
        atom, binding = plan[position], self._binding
        fresh = [each for each in atom.arguments if each not in binding]
        for atom_why, escape in _SOLVERS[atom.kind](self, atom):
            if escape is None:
                self._join(rule, plan, position + 1, both(why, atom_why), escapes)
            elif isinstance(escape, KnownValue):
                self._demand((escape,), why, escapes)
            elif not holds(self._graph, escape):
                self._join(rule, plan, position + 1, both(why, atom_why), (*escapes, escape))
        for each in fresh:
            binding.pop(each, None)

    def _class_atom(self, atom: RuleAtom) -> Iterator[Truth]:
        [variable], trigger = atom.arguments, atom.predicate
        bound = self._binding.get(variable)
        for node in [bound] if bound else self._facts.members(trigger):
            if trigger in node.label:
                self._binding[variable] = node
                escape = None if atom.escape is BOTTOM else Member(node, atom.escape)
                yield node.label[trigger], escape

    def _role_atom(self, atom: RuleAtom) -> Iterator[Truth]:
        role, binding = atom.predicate, self._binding
        near, far = atom.arguments
        if near not in binding:
            near, far, role = far, near, role.inverse
        if far not in binding:
            for node, why in self._facts.successors(binding[near], role):
                binding[far] = node
                yield why, None
        elif relation := self._facts.relation(binding[near], binding[far], role):
            yield relation, None

    def _data_atom(self, atom: RuleAtom) -> Iterator[Truth]:
        role, binding = atom.predicate, self._binding
        subject, value = atom.arguments
        wanted = self._datum(value) if isinstance(value, Literal) or value in binding else None
        if subject in binding:
            subjects = [binding[subject]]
        else:
            assert wanted is not None
            subjects = list(self._facts.holders(role, wanted))
        for binding[subject] in subjects:
            for datum, why in self._facts.values(binding[subject], role):
                if wanted is None:
                    binding[value] = datum
                    yield why, None
                else:
                    for same_why, escape in data_atoms.identical(self._graph, wanted, datum):
                        yield both(why, same_why), escape

    def _different_atom(self, atom: RuleAtom) -> Iterator[Truth]:
        one, other = (self._binding[each] for each in atom.arguments)
        if one is not other:
            why = self._graph.difference(one, other)
            yield (why, None) if why else (FREE, Equality(one, other, are_same=True))

    def _range_atom(self, atom: RuleAtom) -> Iterator[Truth]:
        return data_atoms.in_range(self._graph, self._datum(atom.arguments[0]), atom.predicate)

    def _built_in_atom(self, atom: RuleAtom) -> Iterator[Truth]:
        built_in: BuiltIn = atom.predicate
        binding = self._binding
        missing = [a for a in atom.arguments if not isinstance(a, Literal) and a not in binding]
        data = [self._datum(each) for each in atom.arguments if each not in missing]
        literals = [each.literal for each in data if each.literal is not None]
        if missing and built_in.function is None:
            binding[missing[0]] = data[0]
            yield TRUE
        elif ranged := data_atoms.as_range(built_in, data):
            yield from data_atoms.in_range(self._graph, *ranged)
        elif unknown := data_atoms.first_unknown(data):
            yield FREE, unknown
        elif missing:
            for result in built_in.results(literals):
                binding[missing[0]] = Datum(result)
                yield TRUE
        elif built_in.holds(literals):
            yield TRUE

    def _conclude(self, rule: SafeRule, why: Dependency, escapes: tuple[Fact, ...]) -> None:
        if not rule.head:
            self._demand((), why, escapes)
        for atom in rule.head:
            if atom.kind is AtomKind.DATA:
                self._conclude_value(atom, why, escapes)
            elif atom.kind is AtomKind.RANGE:
                self._conclude_range(atom, why, escapes)
            else:
                self._demand((self._fact(atom),), why, escapes)

    def _fact(self, atom: RuleAtom) -> Fact:
        nodes = [self._binding[each] for each in atom.arguments]
        if atom.kind is AtomKind.CLASS:
            return Member(nodes[0], atom.predicate)
        if atom.kind is AtomKind.ROLE:
            return Related(nodes[0], nodes[1], atom.predicate)
        return Equality(nodes[0], nodes[1], atom.kind is AtomKind.SAME)

    def _conclude_value(self, atom: RuleAtom, why: Dependency, escapes: tuple[Fact, ...]) -> None:
        subject, role = self._binding[atom.arguments[0]], atom.predicate
        literal, node = self._datum(atom.arguments[1])
        if literal is not None:
            fact = Member(subject, some(role, concept_of(literal)))
            if node is None and not holds(self._graph, fact):
                self.computed_for[subject] = None
            self._demand((fact,), why, escapes)
        elif node is not None and (owner := node.parent) and owner is subject:
            self._demand((Related(owner, node, role),), why, escapes)
        elif node is not None:
            # A data node belongs to one individual, so another can only be given a literal.
            # Its data ranges go first, since a clash with those needs no guess.
            ranges = [each for each in node.label if each.kind in (RANGE, NOT)]
            similar = Member(subject, some(role, conjunction(ranges)))
            self._demand((similar,), both(why, self._graph.values(node)[1]), escapes)
            self._demand((KnownValue(node),), why, escapes)

    def _conclude_range(self, atom: RuleAtom, why: Dependency, escapes: tuple[Fact, ...]) -> None:
        datum = self._datum(atom.arguments[0])
        if datum.node is not None:
            self._demand((Member(datum.node, atom.predicate),), why, escapes)
        elif not data_atoms.may_be_in(self._graph, datum, atom.predicate):
            definitions = self._graph.index.values.common([atom.predicate])[1]
            self._demand((), both(why, definitions), escapes)

    def _demand(self, facts: tuple[Fact, ...], why: Dependency, escapes: tuple[Fact, ...]) -> None:
        if facts and holds(self._graph, facts[0]):
            return
        if escapes:
            # Merging individuals has the widest consequences, so it is the last resort.
            facts = tuple(sorted((*escapes, *facts), key=_is_merge))
        if facts not in self.instances:
            for bound in self._binding.values():
                if type(bound) is Node:
                    why = both(why, self._facts.why_named(bound))
            self.instances[facts] = Instance(facts, why)

    def _datum(self, argument: Term) -> Datum:
        return Datum(argument) if isinstance(argument, Literal) else self._binding[argument]


def _is_merge(fact: Fact) -> bool:
    return isinstance(fact, Equality) and fact.are_same


_SOLVERS = {
    AtomKind.CLASS: Matcher._class_atom,
    AtomKind.ROLE: Matcher._role_atom,
    AtomKind.DATA: Matcher._data_atom,
    AtomKind.DIFFERENT: Matcher._different_atom,
    AtomKind.RANGE: Matcher._range_atom,
    AtomKind.BUILT_IN: Matcher._built_in_atom,
}
"""Each binds the atom's free variables in every way that may make it true."""
