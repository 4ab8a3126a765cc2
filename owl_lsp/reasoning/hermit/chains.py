"""Replaces property chains and transitivity by class axioms that have the same effect.

HermiT's own automata lose paths where a property above a chain has an inverse, depending on the
order of the axioms, and its keys and rules see only direct edges. So it gets ours as classes.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import Polarity, polarities, unfold
from owl_lsp.model.terms import Term, subterms, with_parts
from owl_lsp.model.vocabulary import BOTTOM_OBJECT_PROPERTY, NOTHING, THING
from owl_lsp.reasoning.normalization.compiler import rules_of
from owl_lsp.reasoning.normalization.concepts import FINAL, Concept, Role, helper, only, role_of
from owl_lsp.reasoning.normalization.role_box import RoleBox
from owl_lsp.reasoning.normalization.rules import RoleInclusion
from owl_lsp.reasoning.profile.global_restrictions import ROLE_AXIOMS, GlobalRestrictions

_END = helper("the end of a path")
_Transition = tuple[Concept, Role | None, Concept]
"""A state, the edge that is crossed if any, and the state that follows."""


def without_chains(axioms: Collection[ax.LogicalAxiom], budget: Budget) -> list[ax.LogicalAxiom]:
    """Axioms with the same consistency, satisfiable entities and class hierarchy.

    A model of them becomes one of the given axioms once the edges that chains imply are added.
    """
    if not any(map(_is_chain, axioms)):
        return list(axioms)
    restrictions = GlobalRestrictions()
    restrictions.update(axioms, ())
    if restrictions.ignored_axioms:
        raise UndecidedError(
            "HermiT refuses chains that are not regular, and to count a property that is not simple"
        )
    return _Encoder(axioms, budget).run()


def _is_chain(axiom: ax.LogicalAxiom) -> bool:
    if isinstance(axiom, ax.SubObjectPropertyOf):
        return isinstance(axiom.sub, ex.ObjectPropertyChain) and len(axiom.sub.properties) > 1
    return isinstance(axiom, ax.TransitiveObjectProperty)


class _Encoder:
    def __init__(self, axioms: Collection[ax.LogicalAxiom], budget: Budget) -> None:
        self._axioms = axioms
        self._budget = budget
        self._box = RoleBox()
        edges: dict[Role, None] = {}
        for axiom in axioms:
            for rule in rules_of(axiom) if type(axiom) in ROLE_AXIOMS else ():
                if isinstance(rule, RoleInclusion) and rule.axiom is not None:
                    self._box.add(rule)
                    edges |= dict.fromkeys((*rule.chain, rule.sup))
        self._edges = list(edges)
        self._composite = {role.property for role in edges if self._box.chains_below(role)}
        self._automata: dict[Role, list[_Transition]] = {}
        self._starts: dict[tuple[Role, Term], ex.Class] = {}
        self._ends: dict[Term, ex.Class] = {}
        self._queried: dict[Term, None] = {}
        """The properties that a key or a rule asks about pair by pair."""
        self._out: list[ax.LogicalAxiom] = []
        self._names = 0

    def run(self) -> list[ax.LogicalAxiom]:
        empty = ax.SubClassOf(THING, ex.ObjectAllValuesFrom(BOTTOM_OBJECT_PROPERTY, NOTHING))
        for axiom in (*self._axioms, *[empty] * (BOTTOM_OBJECT_PROPERTY in self._composite)):
            self._budget.check()
            if not _is_chain(axiom):
                self._encode(axiom)
        terms = {
            part: None for a in (self._axioms if self._queried else ()) for part in subterms(a)
        }
        for individual in (each for each in terms if isinstance(each, ex.NamedIndividual)):
            self._out.append(ax.ClassAssertion(THING, individual))
            for property in self._queried:
                self._budget.check()
                linked = ex.ObjectHasValue(_expression_of(role_of(property)), individual)
                start = self._start(role_of(property).inverse, linked)
                self._out.append(ax.ClassAssertion(start, individual))
        return self._out

    def _encode(self, axiom: ax.LogicalAxiom) -> None:
        if isinstance(axiom, _ONLY_ADD_EDGES) or self._composite.isdisjoint(subterms(axiom)):
            self._out.append(axiom)
        elif not isinstance(axiom, ax.ClassAssertion) and (parts := unfold(axiom)) is not None:
            for part in parts:
                self._encode(part)
        else:
            if isinstance(axiom, ax.HasKey):
                self._queried |= dict.fromkeys(filter(self._is_composite, axiom.properties))
            elif isinstance(axiom, ax.DLSafeRule):
                predicates = (atom.predicate for atom in axiom.body)
                self._queried |= {p: None for p in predicates if p and self._is_composite(p)}
            self._out.append(self._with_parts_encoded(axiom, True))

    def _is_composite(self, term: Term) -> bool:
        return (term.property if isinstance(term, ex.ObjectInverseOf) else term) in self._composite

    def _with_parts_encoded(self, term: Term, positive: bool) -> Any:
        parts: list[Term | None] = [
            self._encoded(part, positive == (polarity is Polarity.POSITIVE))
            for part, polarity in zip(term.parts, polarities(term), strict=True)
        ]
        return with_parts(term, parts)

    def _encoded(self, term: Term, positive: bool) -> Any:
        """A positive universal and a negative existential restriction look at all paths."""
        if self._composite.isdisjoint(subterms(term)):
            return term
        match term:
            case ex.ObjectExactCardinality():
                bounds = (
                    ex.ObjectMinCardinality(*term.fields),
                    ex.ObjectMaxCardinality(*term.fields),
                )
                return self._encoded(ex.ObjectIntersectionOf(bounds), positive)
            case _ if not (term.parts and self._is_composite(term.parts[0])):
                pass
            case ex.ObjectMaxCardinality(0, role, filler):
                none = ex.ObjectAllValuesFrom(role, ex.ObjectComplementOf(filler))
                return self._encoded(none, positive)
            case ex.ObjectAllValuesFrom(role, filler) if positive:
                return self._start(role_of(role), self._encoded(filler, True))
            case ex.ObjectHasValue(role, value) if not positive:
                return self._end(role, ex.ObjectOneOf((value,)))
            case ex.ObjectSomeValuesFrom() | ex.ObjectMinCardinality(1) if not positive:
                return self._end(term.property, term.filler)
        return self._with_parts_encoded(term, positive)

    def _end(self, property: ex.ObjectPropertyExpression, filler: ex.ClassExpression) -> ex.Class:
        """A class that holds all from which a path of the property leads into the filler."""
        key = ex.ObjectSomeValuesFrom(property, filler)
        if key not in self._ends:
            name = self._ends[key] = self._fresh()
            start = self._start(role_of(property).inverse, name)
            self._out.append(ax.SubClassOf(self._encoded(filler, False), start))
        return self._ends[key]

    def _start(self, role: Role, filler: ex.ClassExpression) -> ex.Class:
        """A class from which all paths of the role lead into the filler."""
        if (role, filler) not in self._starts:
            start = self._starts[role, filler] = self._fresh()
            names: dict[Concept, ex.ClassExpression] = {only(role, _END): start, _END: filler}
            for state, edge, following in self._automaton(role):
                if following not in names:
                    names[following] = self._fresh()
                result = names[following]
                if edge is not None:
                    result = ex.ObjectAllValuesFrom(_expression_of(edge), result)
                self._out.append(ax.SubClassOf(names[state], result))
        return self._starts[role, filler]

    def _automaton(self, role: Role) -> list[_Transition]:
        if role not in self._automata:
            transitions = self._automata[role] = []
            states = [only(role, _END)]
            for state in states:
                self._budget.check()
                found = [] if state is _END else self._transitions(state)
                transitions += found
                states += {each: None for _, _, each in found if each not in states}
        return self._automata[role]

    def _transitions(self, state: Concept) -> list[_Transition]:
        """It leaves out those that HermiT gets from a role strictly above the edge."""
        box = self._box
        if state.kind == FINAL:
            return [(state, None, following) for following, _ in box.unfold(state)]
        steps = {edge: dict(box.step(state, edge)) for edge in self._edges}
        return [
            (state, edge, following)
            for edge in self._edges
            for following in steps[edge]
            if not any(
                following in steps[s] and edge not in box.supers(s) for s in box.supers(edge)
            )
        ]

    def _fresh(self) -> ex.Class:
        self._names += 1
        return ex.Class(f"urn:owl-lsp:state:{self._names}")


def _expression_of(role: Role) -> ex.ObjectPropertyExpression:
    assert isinstance(role.property, ex.ObjectProperty)
    return role.property if role_of(role.property) is role else ex.ObjectInverseOf(role.property)


_ONLY_ADD_EDGES = (*ROLE_AXIOMS, ax.ReflexiveObjectProperty, ax.ObjectPropertyAssertion)
