"""Derives subsumptions from a justification, smallest proof first.

The rules are those of consequence-based reasoning, on the user's own expressions. They are sound
but not complete: `gaps` asks a reasoner where they stop. The order is Knuth's generalisation of
Dijkstra's algorithm, as in Alrabbaa, Baader, Borgwardt, Koopmann and Kovtunova (LPAR 2020).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.proofs.equivalences import Expression, about_data, conditions, consequences
from owl_lsp.explain.proofs.facts import (
    Fact,
    Premise,
    Rule,
    conjunction,
    conjuncts,
    individual_of,
    infer,
)
from owl_lsp.explain.proofs.told import Neighbours, Role, ToldAxioms
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING

_EVERYTHING: frozenset[Expression] = frozenset()


class Context:
    """The facts about whatever is in all of `core`. The subject of each is a part of `core`."""

    def __init__(self, core: tuple[Expression, ...], depth: int) -> None:
        self.core = core
        self.depth = depth
        """How many assumptions led to it."""
        self.facts: dict[Expression, Fact] = {}
        self.links: dict[Role, list[Link]] = defaultdict(list)
        self.universals: dict[Role, list[tuple[Expression, Fact]]] = defaultdict(list)
        self.bounds: dict[Role, list[tuple[int, Expression, Fact]]] = defaultdict(list)
        self.disjoint: dict[ax.DisjointClasses, Fact] = {}
        self.parents: list[Link] = []
        self.listeners: list[Callable[[Fact], None]] = []


class Link(NamedTuple):
    """The fact that a member of `source` has at least `number` values in `target`."""

    source: Context
    role: Role
    number: int
    target: Context
    fact: Fact


class Derivation:
    """Invariant: a context holds, for each expression, the first fact that left the queue."""

    def __init__(self, told: ToldAxioms, most_facts: int) -> None:
        self.told = told
        self.contexts: dict[frozenset[Expression], Context] = {}
        self.inconsistency: Fact | None = None
        self._remaining = most_facts
        self._queue: list[tuple[int, int, Context, Fact, bool]] = []
        self._serials = count()

    @property
    def is_exhausted(self) -> bool:
        return self._remaining <= 0

    def context(self, core: Iterable[Expression], depth: int = 0) -> Context:
        parts = tuple(dict.fromkeys(core))
        found = self.contexts.get(key := frozenset(parts))
        if found is None:
            found = self.contexts[key] = Context(parts, depth)
            self.add(found, Fact(_EVERYTHING, THING, Rule.SUBSUMPTION, ()))
            for part in parts:
                self.add(found, Fact(frozenset((part,)), part, Rule.SUBSUMPTION, ()))
        return found

    def add(self, context: Context, fact: Fact, is_composed: bool = False) -> None:
        """A composed fact says nothing that its parts do not, so it is not taken apart."""
        heappush(self._queue, (fact.size, next(self._serials), context, fact, is_composed))

    def derive(
        self,
        context: Context,
        expression: Expression,
        rule: Rule,
        own: Sequence[Fact],
        others: Sequence[Premise] = (),
        *,
        is_composed: bool = False,
    ) -> None:
        """`own` are the grounds that are about the context's own members."""
        if expression not in context.facts:
            subject = own[0].subject.union(*(each.subject for each in own[1:]))
            self.add(context, infer(subject, expression, rule, (*own, *others)), is_composed)

    def run(self, is_done: Callable[[], object], budget: Budget) -> None:
        while self._queue and self._remaining > 0 and not (self.inconsistency or is_done()):
            _, _, context, fact, is_composed = heappop(self._queue)
            if fact.expression not in context.facts and NOTHING not in context.facts:
                self._remaining -= 1
                if self._remaining % 64 == 0:
                    budget.check_cancelled()
                context.facts[fact.expression] = fact
                self._conclude_from(context, fact, is_composed)

    def _conclude_from(self, context: Context, fact: Fact, is_composed: bool) -> None:
        expression = fact.expression
        if expression is NOTHING and _has_a_member(fact.subject):
            self.inconsistency = fact
        for link in context.parents:
            self._from_value(link, fact)
        for listener in context.listeners:
            listener(fact)
        self._from_told_axioms(context, fact)
        self._compose(context, fact)
        if type(expression) is ex.Class:
            return
        if isinstance(expression, ex.ObjectComplementOf):
            if opposite := context.facts.get(expression.operand):
                self.derive(context, NOTHING, Rule.CONTRADICTION, (opposite, fact))
        elif (other := individual_of(expression)) and _is_one_individual(fact.subject):
            self._tell_individual(other, next(iter(fact.subject)), fact)
        if not is_composed:
            for consequence in consequences(expression):
                self.derive(context, consequence, fact.rule, (fact,))
            self._from_restriction(context, fact)

    def _from_told_axioms(self, context: Context, fact: Fact) -> None:
        """
        K ⊑ C   C ⊑ D        K ⊑ C   K ⊑ D   Disjoint(C, D)
        ─────────────        ──────────────────────────────
            K ⊑ D                        K ⊑ ⊥
        """
        expression = fact.expression
        is_plain = type(expression) is ex.Class or individual_of(expression)
        rule = Rule.SUBSUMPTION if is_plain else Rule.DEFINITION
        for above, stated in self.told.superclasses.get(expression, ()):
            self.derive(context, above, rule, (fact,), (stated,))
        for axiom, told in self.told.disjoint.get(expression, ()):
            first = context.disjoint.setdefault(axiom, fact)
            if first is not fact or axiom.operands.count(expression) > 1:
                self.derive(context, NOTHING, Rule.CONTRADICTION, (first, fact), (told,))

    def _compose(self, context: Context, fact: Fact) -> None:
        expression, told, facts = fact.expression, self.told, context.facts
        if expression not in told.wanted:
            return
        if opposite := facts.get(ex.ObjectComplementOf(expression)):
            self.derive(context, NOTHING, Rule.CONTRADICTION, (fact, opposite))
        for union in told.unions.get(expression, ()):
            self.derive(context, union, fact.rule, (fact,), is_composed=True)
        for whole in told.conjunctions.get(expression, ()):
            parts = conditions(whole) or ()
            if whole not in facts and all(part in facts for part in parts):
                grounds = _in_threes([facts[part] for part in parts])
                self.derive(context, whole, Rule.CONJUNCTION, grounds, is_composed=True)
        # Each value has this member as a value of the inverse.
        for role, number, restriction in told.existentials.get(expression, ()):
            if number == 1:
                self._add_universal(context, ex.inverse_of(role), restriction, fact)

    def _from_restriction(self, context: Context, fact: Fact) -> None:
        match expression := fact.expression:
            case ex.ObjectSomeValuesFrom(role, filler):
                self._add_link(context, role, 1, filler, fact)
            case ex.ObjectMinCardinality(number, role, filler) if number:
                self._add_link(context, role, number, filler, fact)
            case ex.ObjectAllValuesFrom(role, filler):
                self._add_universal(context, role, filler, fact)
                self._widen_universal(context, role, filler, fact)
                self._restate(context, fact, role, self.told.below)
            case ex.ObjectMaxCardinality(number, role, filler) if number:
                context.bounds[role].append((number, filler, fact))
                for link in context.links[role]:
                    self._count(link, number, filler, fact)
                self._restate(context, fact, role, self.told.below)
            case ex.DataAllValuesFrom() | ex.DataMaxCardinality():
                self._restate(context, fact, expression.property, self.told.below)
            case ex.DataHasValue() | ex.DataSomeValuesFrom() | ex.DataMinCardinality():
                self._restate(context, fact, about_data(expression), self.told.above)

    def _restate(
        self, context: Context, fact: Fact, old: Term | None, hierarchy: Mapping[Term, Neighbours]
    ) -> None:
        """The restriction holds for a neighbouring property too."""
        expression = fact.expression
        for new, stated in hierarchy.get(old, ()) if old else ():
            restated = type(expression)(*(new if f is old else f for f in expression.fields))
            if isinstance(restated, ex.ObjectMinCardinality) and new not in self.told.counted:
                restated = ex.ObjectSomeValuesFrom(restated.property, restated.filler)
            self.derive(context, restated, Rule.PROPERTY, (fact,), (stated,))

    def _add_link(
        self, context: Context, role: Role, number: int, filler: Expression, fact: Fact
    ) -> None:
        parts = conjuncts(filler)
        nominal = next((each for each in parts if individual_of(each)), None)
        if nominal and parts[1:] and _has_a_member(fact.subject):
            for part in parts:
                if part is not nominal:
                    self._tell_individual(nominal.fields[0][0], part, fact)
            parts = [nominal]
            if ex.ObjectSomeValuesFrom(role, nominal) in context.facts and number == 1:
                return
        link = Link(context, role, number, self.context(parts, context.depth), fact)
        context.links[role].append(link)
        link.target.parents.append(link)
        for known in list(link.target.facts.values()):
            self._from_value(link, known)
        for restriction, universal in context.universals[role]:
            self._narrow(link, restriction, universal)
        if nominal and _is_one_individual(fact.subject):
            back = ex.ObjectSomeValuesFrom(ex.inverse_of(role), next(iter(fact.subject)))
            self._tell_individual(nominal.fields[0][0], back, fact)
        self._restate(context, fact, role, self.told.above)

    def _tell_individual(self, individual: ex.Individual, type: Expression, ground: Fact) -> None:
        """What one individual learns from another applies wherever it turns up, like an axiom."""
        nominal = ex.ObjectOneOf((individual,))
        if type is nominal or type in self.context([nominal]).facts:
            return
        fact = infer(frozenset((nominal,)), type, ground.rule, (ground,))
        self.told.superclasses[nominal].append((type, fact))
        for context in self.contexts.values():
            if known := context.facts.get(nominal):
                self.derive(context, type, Rule.SUBSUMPTION, (known,), (fact,))

    def _add_universal(self, context: Context, role: Role, filler: Expression, fact: Fact) -> None:
        context.universals[role].append((filler, fact))
        for link in context.links[role]:
            self._narrow(link, filler, fact)

    def _narrow(self, link: Link, filler: Expression, universal: Fact) -> None:
        """
        K ⊑ ∃r.C   K ⊑ ∀r.D
        ───────────────────
           K ⊑ ∃r.(C ⊓ D)
        """
        source, role, number, target, fact = link
        new = [part for part in conjuncts(filler) if part not in target.core]
        if new and not all(part in target.facts for part in new):
            narrowed = _at_least(number, role, conjunction((*target.core, *new)))
            self.derive(source, narrowed, Rule.RESTRICTION, (fact, universal))

    def _widen_universal(
        self, context: Context, role: Role, filler: Expression, fact: Fact
    ) -> None:
        """
        K ⊑ ∀r.C   C ⊑ D
        ────────────────
            K ⊑ ∀r.D
        """
        wanted = self.told.universals.get(role)
        if not wanted:
            return

        def widen(known: Fact) -> None:
            for each in wanted:
                if known.expression is each.filler or known.expression is NOTHING:
                    self.derive(context, each, Rule.VALUE, (fact,), (known,), is_composed=True)

        values = self.context(conjuncts(filler), context.depth)
        values.listeners.append(widen)
        for known in values.facts.values():
            widen(known)

    def _from_value(self, link: Link, known: Fact) -> None:
        """
        K ⊑ ∃r.C   C ⊑ ⊥      K ⊑ ∃r.C   C ⊑ D      K ⊑ ∃r.C   C ⊑ ∀r⁻.D
        ────────────────      ────────────────      ────────────────────
             K ⊑ ⊥                K ⊑ ∃r.D                 K ⊑ D
        """
        source, role, number, _, fact = link
        expression = known.expression
        if expression is NOTHING:
            self.derive(source, NOTHING, Rule.IMPOSSIBLE_VALUE, (fact,), (known,))
        for wanted_role, least, wanted in self.told.existentials.get(expression, ()):
            if wanted_role is role and least <= number:
                self.derive(source, wanted, Rule.VALUE, (fact,), (known,), is_composed=True)
        for most, filler, bound in source.bounds.get(role, ()):
            if filler is expression:
                self._count(link, most, filler, bound)
        if isinstance(expression, ex.ObjectAllValuesFrom):
            if expression.property is ex.inverse_of(role):
                self.derive(source, expression.filler, Rule.RESTRICTION, (fact,), (known,))
        elif isinstance(expression, ex.ObjectSomeValuesFrom | ex.ObjectMinCardinality):
            is_demand = isinstance(expression, ex.ObjectSomeValuesFrom) or expression.cardinality
            for above, stated in self.told.chains.get((role, expression.property), ()):
                if is_demand:
                    reached = ex.ObjectSomeValuesFrom(above, expression.filler)
                    self.derive(source, reached, Rule.CHAIN, (fact,), (known, stated))

    def _count(self, link: Link, most: int, filler: Expression, bound: Fact) -> None:
        """
        K ⊑ ≥n r.C   C ⊑ D   K ⊑ ≤m r.D   n > m        K ⊑ ∃r.C   K ⊑ ≤1 r
        ───────────────────────────────────────        ───────────────────
                        K ⊑ ⊥                               K ⊑ ∀r.C
        """
        source, role, number, target, fact = link
        known = target.facts.get(filler)
        if known is None:
            return
        if number > most:
            self.derive(source, NOTHING, Rule.COUNTING, (fact, bound), (known,))
        elif most == 1 and filler is THING and target.core:
            only = ex.ObjectAllValuesFrom(role, conjunction(target.core))
            self.derive(source, only, Rule.ONE_VALUE, (fact, bound))
        elif most == 1:
            for other in source.links[role]:
                also = other.target.facts.get(filler)
                if also and other.target is not target:
                    both = conjunction((*target.core, *other.target.core))
                    merged = ex.ObjectSomeValuesFrom(role, both)
                    own = (fact, other.fact, bound)
                    self.derive(source, merged, Rule.ONE_VALUE, own, (known, also))


def _at_least(number: int, role: Role, filler: Expression) -> Expression:
    if number == 1:
        return ex.ObjectSomeValuesFrom(role, filler)
    return ex.ObjectMinCardinality(number, role, filler)


def _in_threes(facts: list[Fact]) -> list[Fact]:
    """Joins the first facts of a long conjunction, so that no step has more than three."""
    while len(facts) > 3:
        first = facts[:3]
        subject = first[0].subject.union(*(each.subject for each in first))
        joined = conjunction(part for each in first for part in conjuncts(each.expression))
        facts = [*facts[3:], infer(subject, joined, Rule.CONJUNCTION, first)]
    return facts


def _is_one_individual(subject: frozenset[Expression]) -> bool:
    return len(subject) == 1 and individual_of(next(iter(subject))) is not None


def _has_a_member(subject: frozenset[Expression]) -> bool:
    return not subject or _is_one_individual(subject)
