"""The meaning of each kind of axiom, as rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from owl_lsp.model import axioms as owl
from owl_lsp.model.expressions import AnonymousIndividual, Class, ObjectPropertyChain
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import (
    BOTTOM_DATA_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    NOTHING,
    TOP_DATA_PROPERTY,
    TOP_OBJECT_PROPERTY,
)
from owl_lsp.reasoning.normalization.absorption import Absorber, guard_of
from owl_lsp.reasoning.normalization.concepts import (
    BOTTOM,
    TOP,
    Concept,
    Role,
    at_most,
    complement,
    concept_of,
    conjunction,
    disjunction,
    only,
    role_of,
    some,
)
from owl_lsp.reasoning.normalization.features import features_of
from owl_lsp.reasoning.normalization.rules import (
    ConceptDisjointness,
    ConceptInclusion,
    DataUse,
    Definition,
    Key,
    RoleDisjointness,
    RoleInclusion,
    Rule,
)


@lru_cache(maxsize=8192)
def rules_of(axiom: owl.LogicalAxiom) -> Sequence[Rule]:
    out = Absorber(axiom)
    _MEANINGS[type(axiom)](out, *axiom.fields)
    if out.rules:
        built_ins, _, data = features_of(axiom)
        for built_in in built_ins:
            out.rules += _BUILT_IN_RULES.get(built_in, ())
        if data:
            out.rules += map(DataUse, data)
    return out.rules


def _subclass(out: Absorber, sub: Term, sup: Term) -> None:
    if type(sub) is Class and sub is not NOTHING:
        out.rules.append(
            ConceptInclusion(concept_of(sub), None, out.result(concept_of(sup)), out.axiom)
        )
    else:
        out.include(concept_of(sub), concept_of(sup))


def _equivalent(out: Absorber, operands: Sequence[Term]) -> None:
    named_first = sorted(operands, key=lambda operand: type(operand) is not Class)
    for operand in named_first[1:]:
        _subclass(out, named_first[0], operand)
        _subclass(out, operand, named_first[0])


def _disjoint(out: Absorber, operands: Sequence[Term]) -> None:
    if len(operands) != 2:
        _exclude(out, operands)
    elif type(operands[0]) is type(operands[1]) is Class and operands[0] is not operands[1]:
        first, second = map(concept_of, operands)
        out.rules.append(ConceptInclusion(first, second, BOTTOM, out.axiom))
    else:
        out.include(conjunction(map(concept_of, operands)), BOTTOM)


def _exclude(out: Absorber, operands: Sequence[Term]) -> None:
    names = Counter(out.name(concept_of(operand)) for operand in operands)
    out.rules.append(ConceptDisjointness(tuple(names), out.axiom))
    out.rules += [
        ConceptInclusion(name, None, BOTTOM, out.axiom) for name in names if names[name] > 1
    ]


def _disjoint_union(out: Absorber, union: Class, operands: Sequence[Term]) -> None:
    whole, parts = concept_of(union), disjunction(map(concept_of, operands))
    out.include(whole, parts)
    out.include(parts, whole)
    _disjoint(out, operands)


def _subproperty(out: Absorber, sub: Term, sup: Term) -> None:
    chain = sub.properties if isinstance(sub, ObjectPropertyChain) else (sub,)
    _include_roles(out, tuple(map(role_of, chain)), role_of(sup))


def _include_roles(out: Absorber, chain: tuple[Role, ...], sup: Role) -> None:
    if sup.property in (TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY) or chain == (sup,):
        return
    if not chain:
        out.include(TOP, sup.loop)
        return
    backwards = tuple(role.inverse for role in reversed(chain))
    for path, whole in ((chain, sup), (backwards, sup.inverse)):
        out.rules.append(RoleInclusion(path, whole, out.axiom))
        if path[0] is not whole:
            start = path[-1].top
            for role in reversed(path):
                start = some(role, start)
            out.include(start, whole.edge)
    if len(chain) == 1 and not sup.is_data:
        out.include(chain[0].loop, sup.loop)


def _equivalent_properties(out: Absorber, operands: Sequence[Term]) -> None:
    for operand in operands[1:]:
        _equate_roles(out, role_of(operands[0]), role_of(operand))


def _equate_roles(out: Absorber, first: Role, second: Role) -> None:
    _include_roles(out, (first,), second)
    _include_roles(out, (second,), first)


def _disjoint_properties(out: Absorber, operands: Sequence[Term]) -> None:
    out.rules.append(RoleDisjointness(tuple(map(role_of, operands)), out.axiom))


def _domain(out: Absorber, role: Role, concept: Concept) -> None:
    out.rules.append(ConceptInclusion(role.edge, None, out.result(concept), out.axiom))


def _functional(out: Absorber, role: Role) -> None:
    _domain(out, role, at_most(role, role.top, 1))


def _key(out: Absorber, subject: Term, properties: Sequence[Term]) -> None:
    concept = concept_of(subject)
    guard = guard_of(concept)
    escape = BOTTOM if guard is concept else out.result(complement(concept))
    out.rules.append(Key(out.trigger(guard), escape, tuple(map(role_of, properties)), out.axiom))


def _same(out: Absorber, operands: Sequence[Term]) -> None:
    for operand in operands[1:]:
        _assert(out, operand, concept_of(operands[0]))
        _assert(out, operands[0], concept_of(operand))


def _assert(out: Absorber, individual: Term, concept: Concept) -> None:
    out.rules.append(ConceptInclusion(concept_of(individual), None, out.result(concept), out.axiom))


def _related(out: Absorber, property: Term, subject: Term, value: Term) -> None:
    _assert(out, subject, some(role_of(property), concept_of(value)))


def _unrelated(out: Absorber, property: Term, subject: Term, value: Term) -> None:
    _assert(out, subject, only(role_of(property), complement(concept_of(value))))


def _definition(out: Absorber, *_: Term) -> None:
    assert isinstance(out.axiom, owl.DatatypeDefinition)
    out.rules.append(Definition(out.axiom))


def _on_role(meaning: Callable[[Absorber, Role], None]) -> Callable[[Absorber, Term], None]:
    return lambda out, property: meaning(out, role_of(property))


_MEANINGS: dict[type, Callable[..., Any]] = {
    owl.SubClassOf: _subclass,
    owl.EquivalentClasses: _equivalent,
    owl.DisjointClasses: _disjoint,
    owl.DisjointUnion: _disjoint_union,
    owl.SubObjectPropertyOf: _subproperty,
    owl.SubDataPropertyOf: _subproperty,
    owl.EquivalentObjectProperties: _equivalent_properties,
    owl.EquivalentDataProperties: _equivalent_properties,
    owl.DisjointObjectProperties: _disjoint_properties,
    owl.DisjointDataProperties: _disjoint_properties,
    owl.InverseObjectProperties: lambda out, pair: _equate_roles(
        out, role_of(pair[0]), role_of(pair[1]).inverse
    ),
    owl.ObjectPropertyDomain: lambda out, p, c: _domain(out, role_of(p), concept_of(c)),
    owl.DataPropertyDomain: lambda out, p, c: _domain(out, role_of(p), concept_of(c)),
    owl.ObjectPropertyRange: lambda out, p, c: _domain(out, role_of(p).inverse, concept_of(c)),
    owl.DataPropertyRange: lambda out, p, c: _domain(out, role_of(p).inverse, concept_of(c)),
    owl.FunctionalObjectProperty: _on_role(_functional),
    owl.FunctionalDataProperty: _on_role(_functional),
    owl.InverseFunctionalObjectProperty: _on_role(lambda out, r: _functional(out, r.inverse)),
    owl.ReflexiveObjectProperty: _on_role(lambda out, r: _include_roles(out, (), r)),
    owl.IrreflexiveObjectProperty: _on_role(lambda out, r: out.include(r.loop, BOTTOM)),
    owl.SymmetricObjectProperty: _on_role(lambda out, r: _include_roles(out, (r,), r.inverse)),
    owl.AsymmetricObjectProperty: _on_role(
        lambda out, r: out.rules.append(RoleDisjointness((r, r.inverse), out.axiom))
    ),
    owl.TransitiveObjectProperty: _on_role(lambda out, r: _include_roles(out, (r, r), r)),
    owl.DatatypeDefinition: _definition,
    owl.HasKey: _key,
    owl.SameIndividual: _same,
    owl.DifferentIndividuals: _exclude,
    owl.ClassAssertion: lambda out, c, individual: _assert(out, individual, concept_of(c)),
    owl.ObjectPropertyAssertion: _related,
    owl.DataPropertyAssertion: _related,
    owl.NegativeObjectPropertyAssertion: _unrelated,
    owl.NegativeDataPropertyAssertion: _unrelated,
}


def _universal_rules() -> list[Rule]:
    """Everything is related to one hub, both ways and transitively, and so to everything."""
    top = role_of(TOP_OBJECT_PROPERTY)
    hub = concept_of(AnonymousIndividual("hub", "urn:owl-lsp"))
    rules: list[Rule] = [ConceptInclusion(TOP, None, some(top, hub), None)]
    for role in (top, top.inverse):
        rules += [
            RoleInclusion((role.inverse,), role, None),
            RoleInclusion((role, role), role, None),
            ConceptInclusion(TOP, None, role.edge, None),
        ]
    return rules


_BUILT_IN_RULES: dict[Term, list[Rule]] = {
    TOP_OBJECT_PROPERTY: _universal_rules(),
    BOTTOM_OBJECT_PROPERTY: [
        ConceptInclusion(role_of(BOTTOM_OBJECT_PROPERTY).edge, None, BOTTOM, None)
    ],
    BOTTOM_DATA_PROPERTY: [
        ConceptInclusion(role_of(BOTTOM_DATA_PROPERTY).edge, None, BOTTOM, None)
    ],
}
