"""The axioms of a justification, indexed by what makes each of them apply."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from owl_lsp.explain.proofs.equivalences import Expression, cases, conditions
from owl_lsp.explain.proofs.facts import Premise, Stated, individual_of
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import desugar
from owl_lsp.model.terms import Term, sort_key, subterms
from owl_lsp.model.vocabulary import NOTHING, THING

Role = ex.ObjectPropertyExpression
Neighbours = list[tuple[Term, Stated]]


class ToldAxioms:
    """What the rules of `Derivation` look up. Axioms that no rule knows are simply absent.

    An expression is *wanted* if being in it has a consequence. Only those are composed.
    """

    def __init__(self, stated: Iterable[Stated]) -> None:
        self.superclasses: dict[Expression, list[tuple[Expression, Premise]]] = defaultdict(list)
        self.disjoint: dict[Expression, list[tuple[ax.DisjointClasses, Stated]]] = defaultdict(list)
        self.above: dict[Term, Neighbours] = defaultdict(list)
        """For a property, those directly above it."""
        self.below: dict[Term, Neighbours] = defaultdict(list)
        self.chains: dict[tuple[Role, Role], list[tuple[Role, Stated]]] = defaultdict(list)
        self.wanted: dict[Expression, None] = {}
        self.conjunctions: dict[Expression, list[Expression]] = defaultdict(list)
        """For an expression, the wanted ones that have it among their conditions."""
        self.unions: dict[Expression, list[Expression]] = defaultdict(list)
        self.existentials: dict[Expression, list[tuple[Role, int, Expression]]] = defaultdict(list)
        """For a filler, the wanted restrictions with their property and least number."""
        self.universals: dict[Role, list[ex.ObjectAllValuesFrom]] = defaultdict(list)
        self.counted: set[Term] = set()
        """The properties of cardinality restrictions, which are known to be simple."""
        self.largest_count = 1
        """The most values of one property that it can matter to know of."""
        self.individuals: dict[Expression, None] = {}
        for each in stated:
            self._add(each)

    def want(self, expression: Expression) -> None:
        if expression in self.wanted:
            return
        self.wanted[expression] = None
        if isinstance(expression, ex.Class):
            return
        for parts, table in (
            (conditions(expression) or (), self.conjunctions),
            (cases(expression), self.unions),
        ):
            for part in parts:
                table[part].append(expression)
                self.want(part)
        match expression:
            case ex.ObjectSomeValuesFrom(role, filler):
                self.existentials[filler].append((role, 1, expression))
                self.want(filler)
            case ex.ObjectMinCardinality(number, role, filler) if number:
                self.existentials[filler].append((role, number, expression))
                self._note_count(role, number)
                self.want(filler)
            case ex.ObjectAllValuesFrom(role, filler):
                self.universals[role].append(expression)
                self.want(filler)
            case ex.ObjectComplementOf(operand) | ex.ObjectMaxCardinality(_, _, operand):
                self.expect(operand)

    def expect(self, expression: Expression) -> None:
        """Notes an expression that things will be found to be in."""
        if isinstance(expression, ex.Class):
            return
        for part in subterms(expression):
            if isinstance(part, ex.ObjectComplementOf):
                self.want(part.operand)
            elif isinstance(part, ex.ObjectMaxCardinality | ex.ObjectExactCardinality):
                self._note_count(part.property, part.cardinality + 1)
                self.want(part.filler)

    def _note_count(self, role: Role, number: int) -> None:
        self.counted.update((role, ex.inverse_of(role)))
        self.largest_count = max(self.largest_count, number)

    def _add(self, stated: Stated) -> None:
        axiom = stated.axiom
        if isinstance(axiom, ax.ObjectPropertyAssertion):
            back = ex.ObjectHasValue(ex.inverse_of(axiom.property), axiom.subject)
            self._add_inclusion(ex.ObjectOneOf((axiom.value,)), back, stated)
        for core in _core_of(axiom):
            match core:
                case ax.SubClassOf(sub, sup):
                    self._add_inclusion(sub, sup, stated)
                case ax.DisjointClasses(operands):
                    for operand in operands:
                        self.disjoint[operand].append((core, stated))
                        self.want(operand)
                case ax.SubObjectPropertyOf(ex.ObjectPropertyChain((first, second)), role):
                    self.chains[first, second].append((role, stated))
                    backwards = ex.inverse_of(second), ex.inverse_of(first)
                    self.chains[backwards].append((ex.inverse_of(role), stated))
                case ax.SubObjectPropertyOf(ex.ObjectPropertyExpression() as part, role):
                    self._add_subproperty(part, role, stated)
                    self._add_subproperty(ex.inverse_of(part), ex.inverse_of(role), stated)
                case ax.SubDataPropertyOf(attribute, above):
                    self._add_subproperty(attribute, above, stated)

    def _add_inclusion(self, sub: Expression, sup: Expression, stated: Stated) -> None:
        if isinstance(sub, ex.ObjectSomeValuesFrom) and sub.filler is THING and sup is not NOTHING:
            # As a restriction on every value, a domain or a range needs no step in between.
            sup = ex.ObjectAllValuesFrom(ex.inverse_of(sub.property), sup)
            sub = THING
        if individual_of(sub):
            self.individuals[sub] = None
        self.superclasses[sub].append((sup, stated))
        self.want(sub)
        self.expect(sup)

    def _add_subproperty(self, sub: Term, sup: Term, stated: Stated) -> None:
        self.above[sub].append((sup, stated))
        self.below[sup].append((sub, stated))


def _core_of(axiom: ax.LogicalAxiom) -> Sequence[ax.LogicalAxiom]:
    found = desugar(axiom)
    return sorted(found, key=sort_key) if found[1:] else found
