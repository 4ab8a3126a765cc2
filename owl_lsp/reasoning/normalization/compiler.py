"""Compiles axioms to rules. A kind of axiom that has no translation here is desugared first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

from owl_lsp.model import axioms as owl
from owl_lsp.model.expressions import AnonymousIndividual, Class, ObjectPropertyChain, inverse_of
from owl_lsp.model.structure import desugar
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import (
    BOTTOM_DATA_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    NOTHING,
    TOP_DATA_PROPERTY,
    TOP_OBJECT_PROPERTY,
)
from owl_lsp.reasoning.normalization.absorption import Absorber
from owl_lsp.reasoning.normalization.concepts import (
    BOTTOM,
    TOP,
    Concept,
    at_most,
    complement,
    concept_of,
    conjunction,
    only,
    role_of,
    some,
)
from owl_lsp.reasoning.normalization.features import (
    features_of,
    is_between_two_classes,
    is_between_two_roles,
    is_plain_existential,
)
from owl_lsp.reasoning.normalization.rules import (
    ConceptDisjointness,
    DataUse,
    Definition,
    Key,
    Mention,
    RoleInclusion,
    Rule,
    inclusion,
    role_disjointness,
)


def rules_of(axiom: owl.LogicalAxiom) -> list[Rule]:
    """The list may be shared, and must not be changed."""
    if is_between_two_classes(axiom):
        fields = axiom.fields
        if len(fields) == 2 and fields[0] is not NOTHING:
            return [inclusion(concept_of(fields[0]), None, concept_of(fields[1]), axiom)]
        if len(fields) == 1 and (pair := fields[0])[0] is not pair[1]:
            return [inclusion(concept_of(pair[0]), concept_of(pair[1]), BOTTOM, axiom)]
    elif is_plain_existential(axiom) and axiom.fields[0] is not NOTHING:
        return [inclusion(concept_of(axiom.fields[0]), None, concept_of(axiom.fields[1]), axiom)]
    elif is_between_two_roles(axiom):
        return [role_disjointness(tuple([role_of(each) for each in axiom.fields[0]]), axiom)]
    return _translated(axiom)


@lru_cache(maxsize=8192)
def _translated(axiom: owl.LogicalAxiom) -> list[Rule]:
    out = Absorber(axiom)
    _TRANSLATIONS.get(type(axiom), _by_desugaring)(out, *axiom.fields)
    built_ins, _, data, individual = features_of(axiom)
    if out.rules:
        for built_in in built_ins:
            out.rules += _BUILT_IN_RULES.get(built_in, ())
        if data:
            out.rules += map(DataUse, data)
    if individual is not None:
        out.rules.append(Mention(concept_of(individual), axiom))
    return out.rules


def _by_desugaring(out: Absorber, *_: Term) -> None:
    for core in desugar(out.axiom):
        _CORE[type(core)](out, *core.fields)


def _inclusion_from_subclass(out: Absorber, sub: Term, sup: Term) -> None:
    """
    SubClassOf(C, D)
    ────────────────
         C ⊑ D

    Unless C is a name, it is absorbed into triggers.
    """
    if type(sub) is Class and sub is not NOTHING:
        _include(out, concept_of(sub), concept_of(sup))
    else:
        out.include(concept_of(sub), concept_of(sup))


def _inclusions_from_equivalence(out: Absorber, operands: Sequence[Term]) -> None:
    """
    EquivalentClasses(C, D, …)
    ──────────────────────────
        C ⊑ D    D ⊑ C   …
    """
    for operand in operands[1:]:
        _inclusion_from_subclass(out, operands[0], operand)
        _inclusion_from_subclass(out, operand, operands[0])


def _bottom_from_disjoint_classes(out: Absorber, operands: Sequence[Term]) -> None:
    """
    DisjointClasses(C, D)
    ─────────────────────
          C ⊓ D ⊑ ⊥
    """
    if len(operands) != 2:
        _disjointness_from_operands(out, operands)
    elif type(operands[0]) is type(operands[1]) is Class and operands[0] is not operands[1]:
        first, second = concept_of(operands[0]), concept_of(operands[1])
        out.rules.append(inclusion(first, second, BOTTOM, out.axiom))
    else:
        out.include(conjunction(map(concept_of, operands)), BOTTOM)


def _disjointness_from_operands(out: Absorber, operands: Sequence[Term]) -> None:
    """
        DisjointClasses(C₁, …, Cₙ)
    ──────────────────────────────────
    Cᵢ ⊑ Aᵢ    disjoint(A₁, …, Aₙ)

    Different individuals are disjoint nominals. A repeated operand is unsatisfiable.
    """
    names = Counter(out.name(concept_of(operand)) for operand in operands)
    out.rules.append(ConceptDisjointness(tuple(names), out.axiom))
    out.rules += [inclusion(name, None, BOTTOM, out.axiom) for name in names if names[name] > 1]


def _role_inclusions_from_subproperty(out: Absorber, sub: Term, sup: Term) -> None:
    """
                  SubPropertyOf(r₁ ∘ … ∘ rₙ, s)
    ─────────────────────────────────────────────────────────
    r₁ ∘ … ∘ rₙ ⊑ s    ∃r₁. … ∃rₙ.⊤ ⊑ ∃s.⊤    and both inverted

    With n = 1, also ∃r.Self ⊑ ∃s.Self.
    """
    chain = tuple(map(role_of, sub.properties if isinstance(sub, ObjectPropertyChain) else (sub,)))
    above = role_of(sup)
    if above.property in (TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY) or chain == (above,):
        return
    if not chain:
        out.include(TOP, above.loop)
        return
    backwards = tuple(role.inverse for role in reversed(chain))
    for path, whole in ((chain, above), (backwards, above.inverse)):
        out.rules.append(RoleInclusion(path, whole, out.axiom))
        if path[0] is not whole:
            start = path[-1].top
            for role in reversed(path):
                start = some(role, start)
            out.include(start, whole.edge)
    if len(chain) == 1 and not above.is_data:
        out.include(chain[0].loop, above.loop)


def _role_disjointness_from_properties(out: Absorber, operands: Sequence[Term]) -> None:
    """
    DisjointProperties(r₁, …, rₙ)
    ─────────────────────────────
        disjoint(r₁, …, rₙ)
    """
    out.rules.append(role_disjointness(tuple([role_of(each) for each in operands]), out.axiom))


def _inclusion_from_domain(out: Absorber, property: Term, domain: Term) -> None:
    """
    Domain(r, C)
    ────────────
     ∃r.⊤ ⊑ C
    """
    _include(out, role_of(property).edge, concept_of(domain))


def _inclusion_from_range(out: Absorber, property: Term, range: Term) -> None:
    """
    Range(r, C)
    ───────────
    ∃r⁻.⊤ ⊑ C

    Here a data property has an inverse too.
    """
    _include(out, role_of(property).inverse.edge, concept_of(range))


def _limit_from_functionality(out: Absorber, property: Term) -> None:
    """
    Functional(r)
    ─────────────
    ∃r.⊤ ⊑ ≤1 r.⊤

    The premise keeps the limit off all that has no value.
    """
    role = role_of(property)
    _include(out, role.edge, at_most(role, role.top, 1))


def _key_from_has_key(out: Absorber, subject: Term, properties: Sequence[Term]) -> None:
    """
    HasKey(C, r₁, …, rₙ)    C ⊑ G
    ─────────────────────────────
       key(G, ¬C, r₁, …, rₙ)

    G is the guard of C. Where it is C itself, ⊥ stands in for ¬C.
    """
    trigger, escape = out.condition(concept_of(subject))
    out.rules.append(Key(trigger, escape, tuple(map(role_of, properties)), out.axiom))


def _inclusion_from_class_assertion(out: Absorber, type: Term, individual: Term) -> None:
    """
    ClassAssertion(C, a)
    ────────────────────
          {a} ⊑ C
    """
    _include(out, concept_of(individual), concept_of(type))


def _inclusion_from_property_assertion(
    out: Absorber, property: Term, subject: Term, value: Term
) -> None:
    """
    PropertyAssertion(r, a, b)
    ──────────────────────────
           {a} ⊑ ∃r.{b}
    """
    _include(out, concept_of(subject), some(role_of(property), concept_of(value)))


def _inclusion_from_negative_assertion(
    out: Absorber, property: Term, subject: Term, value: Term
) -> None:
    """
    NegativePropertyAssertion(r, a, b)
    ──────────────────────────────────
              {a} ⊑ ∀r.¬{b}
    """
    _include(out, concept_of(subject), only(role_of(property), complement(concept_of(value))))


def _definition_from_datatype(out: Absorber, *_: Term) -> None:
    assert isinstance(out.axiom, owl.DatatypeDefinition)
    out.rules.append(Definition(out.axiom))


def _safe_rule_from_swrl(out: Absorber, *_: Term) -> None:
    from owl_lsp.reasoning.swrl.compilation import compile_rule

    assert isinstance(out.axiom, owl.DLSafeRule)
    compile_rule(out, out.axiom)


def _include(out: Absorber, trigger: Concept, concept: Concept) -> None:
    out.rules.append(inclusion(trigger, None, out.result(concept), out.axiom))


_CORE: dict[type, Callable[..., None]] = {
    owl.SubClassOf: _inclusion_from_subclass,
    owl.DisjointClasses: _bottom_from_disjoint_classes,
    owl.SubObjectPropertyOf: _role_inclusions_from_subproperty,
    owl.SubDataPropertyOf: _role_inclusions_from_subproperty,
    owl.DisjointObjectProperties: _role_disjointness_from_properties,
    owl.DisjointDataProperties: _role_disjointness_from_properties,
    owl.DatatypeDefinition: _definition_from_datatype,
    owl.HasKey: _key_from_has_key,
    owl.DLSafeRule: _safe_rule_from_swrl,
}
FAST_PATHS: dict[type, Callable[..., None]] = {
    owl.EquivalentClasses: _inclusions_from_equivalence,
    owl.ObjectPropertyDomain: _inclusion_from_domain,
    owl.DataPropertyDomain: _inclusion_from_domain,
    owl.ObjectPropertyRange: _inclusion_from_range,
    owl.DataPropertyRange: _inclusion_from_range,
    owl.FunctionalObjectProperty: _limit_from_functionality,
    owl.FunctionalDataProperty: _limit_from_functionality,
    owl.InverseFunctionalObjectProperty: lambda out, p: _limit_from_functionality(
        out, inverse_of(p)
    ),
    owl.DifferentIndividuals: _disjointness_from_operands,
    owl.ClassAssertion: _inclusion_from_class_assertion,
    owl.ObjectPropertyAssertion: _inclusion_from_property_assertion,
    owl.DataPropertyAssertion: _inclusion_from_property_assertion,
    owl.NegativeObjectPropertyAssertion: _inclusion_from_negative_assertion,
    owl.NegativeDataPropertyAssertion: _inclusion_from_negative_assertion,
}
"""These mean what `desugar` gives, but make fewer terms or better triggers."""
_TRANSLATIONS = _CORE | FAST_PATHS


def _universal_rules() -> list[Rule]:
    """Everything is related to one hub, both ways and transitively, and so to everything."""
    top = role_of(TOP_OBJECT_PROPERTY)
    hub = concept_of(AnonymousIndividual("hub", "urn:owl-lsp"))
    rules: list[Rule] = [inclusion(TOP, None, some(top, hub), None)]
    for role in (top, top.inverse):
        rules += [
            RoleInclusion((role.inverse,), role, None),
            RoleInclusion((role, role), role, None),
            inclusion(TOP, None, role.edge, None),
        ]
    return rules


_BUILT_IN_RULES: dict[Term, list[Rule]] = {
    TOP_OBJECT_PROPERTY: _universal_rules(),
    BOTTOM_OBJECT_PROPERTY: [inclusion(role_of(BOTTOM_OBJECT_PROPERTY).edge, None, BOTTOM, None)],
    BOTTOM_DATA_PROPERTY: [inclusion(role_of(BOTTOM_DATA_PROPERTY).edge, None, BOTTOM, None)],
}
