"""Restates axioms in a form that HermiT's parser takes, and that means to it what it does to us."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from itertools import product
from typing import NamedTuple, TypeVar

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model import vocabulary
from owl_lsp.model.structure import unfold
from owl_lsp.model.terms import Term, subterms, with_parts
from owl_lsp.model.vocabulary import NOTHING, THING, XSD_STRING
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.answers import ClassOrProperty, unsatisfiability_axiom
from owl_lsp.reasoning.hermit.chains import without_chains
from owl_lsp.reasoning.hermit.data import as_integers, union_of
from owl_lsp.reasoning.hermit.rules import plain_rule
from owl_lsp.reasoning.normalization.features import counts
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render

E = TypeVar("E", bound=ex.Entity)

CANARY = "o:canary"
"""An unsatisfiable class. Text that HermiT cannot parse may reach it as an empty ontology."""

_BUILT_IN = {
    THING,
    NOTHING,
    vocabulary.TOP_OBJECT_PROPERTY,
    vocabulary.BOTTOM_OBJECT_PROPERTY,
    vocabulary.TOP_DATA_PROPERTY,
    vocabulary.BOTTOM_DATA_PROPERTY,
}

_UNIVERSAL = {vocabulary.TOP_OBJECT_PROPERTY, ex.ObjectInverseOf(vocabulary.TOP_OBJECT_PROPERTY)}
_TWIN = "urn:owl-lsp:opaque:"
_CONSTANT = ex.DataProperty("urn:owl-lsp:constant")


class HermitInput(NamedTuple):
    """An ontology as text for HermiT, with the classes to ask about."""

    text: str
    questions: dict[str, ClassOrProperty]
    """The IRI of a class that is satisfiable exactly when the entity is."""


def hermit_input(
    axioms: Collection[ax.LogicalAxiom], entities: Collection[ClassOrProperty], budget: Budget
) -> HermitInput:
    restated = [
        each
        for axiom in axioms
        for each in (plain_rule(axiom) if isinstance(axiom, ax.DLSafeRule) else [axiom])
    ]
    plain = [each for axiom in without_chains(restated, budget) for each in _plain_axioms(axiom)]
    plain += _bridges(plain)
    plain += _keys_on_opaque_literals(plain)
    translator = _Translator(plain, budget)
    canary = ex.Class(CANARY)
    stated: list[Term] = [ax.Declaration(canary), ax.SubClassOf(canary, NOTHING)]
    for axiom in plain:
        budget.check()
        stated.append(translator.translate(axiom))
    questions = {}
    for entity in entities:
        probe = translator.translate(unsatisfiability_axiom(entity).sub)
        if not isinstance(probe, ex.Class) or probe in _BUILT_IN:
            assert isinstance(probe, ex.ClassExpression)
            stated.append(ax.SubClassOf(name := translator.fresh(ex.Class), probe))
            probe = name
        questions[probe.iri] = entity
    lines = [f"Prefix({name}:=<{iri}>)" for name, iri in vocabulary.STANDARD_PREFIXES.items()]
    lines.append("Ontology(")
    for term in (*map(ax.Declaration, translator.names), *stated):
        budget.check()
        lines.append(render(term, Format.FUNCTIONAL))
    return HermitInput("\n".join(lines) + "\n)\n", questions)


def _plain_axioms(axiom: ax.LogicalAxiom) -> list[ax.LogicalAxiom]:
    """Equivalent axioms with no repeated or lone operand, and no doubtful asserted literal."""
    match axiom:
        case ax.DisjointUnion():
            return [each for part in unfold(axiom) or () for each in _plain_axioms(part)]
        case ax.DataPropertyAssertion() | ax.NegativeDataPropertyAssertion():
            return [axiom] if _is_known(axiom.value) else list(unfold(axiom) or ())
        case ax.DatatypeDefinition(datatype) if datatypes.is_supported(datatype.iri):
            return []
        case ax.HasKey(subject, properties) if (
            _UNIVERSAL.intersection(properties) or not properties
        ):
            # HermiT overlooks owl:topObjectProperty in a key, on which all individuals agree.
            rest = tuple(each for each in properties if each not in _UNIVERSAL) or (_CONSTANT,)
            shared = ax.SubClassOf(
                THING, ex.DataHasValue(_CONSTANT, ex.Literal("", XSD_STRING, ""))
            )
            return [ax.HasKey(subject, rest), shared]
        case ax.InverseObjectProperties() | ax.DLSafeRule():
            return [axiom]
    if type(axiom.fields[0]) is not tuple:
        return [axiom]
    repeats = Counter(axiom.parts)
    plain = [_from_repetition(operand) for operand, count in repeats.items() if count > 1]
    if len(repeats) > 1:
        plain.append(with_parts(axiom, [*repeats, *[None] * (repeats.total() - len(repeats))]))
    return plain


def _bridges(axioms: Collection[ax.LogicalAxiom]) -> list[ax.LogicalAxiom]:
    """What `puns` adds for the native engines."""
    names = {name: None for axiom in axioms for name in ex.signature(axiom)}
    return [
        ax.DataPropertyDomain(name, ex.ObjectSomeValuesFrom(twin, THING))
        for name in names
        if isinstance(name, ex.DataProperty) and (twin := ex.ObjectProperty(name.iri)) in names
    ]


def _keys_on_opaque_literals(axioms: Collection[ax.LogicalAxiom]) -> list[ax.LogicalAxiom]:
    """One literal is one value, but to HermiT an opaque one is only some value of a datatype.

    So each data property of a key gets a twin, whose values number the opaque literals.
    """
    keys = [axiom for axiom in axioms if isinstance(axiom, ax.HasKey)]
    data = {p: None for key in keys for p in key.properties if isinstance(p, ex.DataProperty)}
    terms = {part: None for axiom in (axioms if data else ()) for part in subterms(axiom)}
    opaque = [t for t in terms if type(t) is ex.Literal and datatypes.values_of_literal(t) is None]
    if not opaque:
        return []
    twins: dict[Term, ex.DataProperty] = {p: ex.DataProperty(f"{_TWIN}{p.iri}") for p in data}
    added: list[ax.LogicalAxiom] = [
        ax.SubClassOf(
            ex.DataHasValue(property, literal),
            ex.DataHasValue(twins[property], ex.Literal(f"{_TWIN}{number}", XSD_STRING, "")),
        )
        for property in data
        for number, literal in enumerate(opaque)
    ]
    for key in keys:
        choices = ([each, twins[each]] if each in twins else [each] for each in key.properties)
        added += [ax.HasKey(key.subject, each) for each in product(*choices)][1:]
    return added


def _from_repetition(operand: Term) -> ax.LogicalAxiom:
    """What it means for something to be disjoint with, or different from, itself."""
    if isinstance(operand, ex.ClassExpression):
        return ax.SubClassOf(operand, NOTHING)
    if isinstance(operand, ex.Individual):
        return ax.ClassAssertion(NOTHING, operand)
    if isinstance(operand, ex.DataProperty):
        return unsatisfiability_axiom(operand)
    assert isinstance(operand, ex.ObjectPropertyExpression)
    return ax.ObjectPropertyDomain(operand, NOTHING)


def _is_known(literal: ex.Literal) -> bool:
    return datatypes.values_of_literal(literal) not in (None, datatypes.NO_VALUES)


class _Translator:
    """Gives every entity a short, safe name of its own, which also undoes punning.

    What is opaque becomes a datatype that HermiT knows nothing of. A literal that is opaque or
    ill-formed becomes a data range, which the terms around it then make room for.
    """

    def __init__(self, axioms: Collection[ax.LogicalAxiom], budget: Budget) -> None:
        self.names: list[ex.Entity] = []
        self._names_matter = any(isinstance(axiom, ax.HasKey | ax.DLSafeRule) for axiom in axioms)
        self._done = as_integers((part for axiom in axioms for part in subterms(axiom)), budget)

    def fresh(self, kind: type[E]) -> E:
        name = kind(f"o:{len(self.names)}")
        self.names.append(name)
        return name

    def translate(self, term: Term) -> Term:
        for part in reversed(list(subterms(term))):
            if part not in self._done:
                self._done[part] = self._translated(part)
        return self._done[term]

    def _translated(self, term: Term) -> Term:
        parts = [self._done[part] for part in term.parts]
        match term:
            case ex.Entity():
                return term if term in _BUILT_IN else self.fresh(type(term))
            case ex.AnonymousIndividual():
                # Only keys and rules tell the kinds apart. HermiT takes named ones in more places.
                if self._names_matter:
                    return ex.AnonymousIndividual(f"b{len(self._done)}", "")
                return self.fresh(ex.NamedIndividual)
            case ax.Variable():
                return ax.Variable(f"o:v{len(self._done)}")
            case ex.ObjectCardinality() if not counts(term):
                return _without_counting(with_parts(term, list(parts)))
            case ex.Literal() | ex.DatatypeRestriction():
                return self.fresh(ex.Datatype)
            case ex.DataHasValue() if isinstance(parts[1], ex.DataRange):
                assert isinstance(parts[0], ex.DataProperty)
                return ex.DataSomeValuesFrom(parts[0], parts[1])
            case ex.DataMinCardinality(0):
                return THING
            case ex.DataOneOf():
                return _enumeration(parts)
            case (
                ex.ObjectIntersectionOf()
                | ex.ObjectUnionOf()
                | ex.DataIntersectionOf()
                | ex.DataUnionOf()
            ) if len(set(parts)) == 1:
                return parts[0]
        return with_parts(term, list(parts))


def _without_counting(restriction: ex.ObjectCardinality) -> ex.ClassExpression:
    """HermiT refuses any cardinality on a property that is not simple."""
    number, role, filler = restriction.fields
    if isinstance(restriction, ex.ObjectMinCardinality):
        return ex.ObjectSomeValuesFrom(role, filler) if number else THING
    return ex.ObjectAllValuesFrom(role, ex.ObjectComplementOf(filler))


def _enumeration(members: list[Term]) -> ex.DataRange:
    ranges = [member for member in members if isinstance(member, ex.DataRange)]
    literals = tuple(member for member in members if isinstance(member, ex.Literal))
    return union_of([*ranges, ex.DataOneOf(literals)] if literals else ranges)
