"""Finds, across edits, what in a set of axioms lies outside OWL 2 DL or is not reasoned with."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model import vocabulary
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, RDFS, RESERVED_NAMESPACES, XSD_STRING
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.normalization.features import is_between_two_classes
from owl_lsp.reasoning.profile import warnings as warn
from owl_lsp.reasoning.profile.warnings import ProfileWarning, Uses

__all__ = ["Profile", "ProfileWarning"]

_BUILT_IN = {
    vocabulary.THING,
    vocabulary.NOTHING,
    vocabulary.TOP_OBJECT_PROPERTY,
    vocabulary.BOTTOM_OBJECT_PROPERTY,
    vocabulary.TOP_DATA_PROPERTY,
    vocabulary.BOTTOM_DATA_PROPERTY,
    *(
        ex.AnnotationProperty(RDFS + name)
        for name in ("label", "comment", "seeAlso", "isDefinedBy")
    ),
    *(
        ex.AnnotationProperty(OWL + name)
        for name in (
            "deprecated",
            "versionInfo",
            "priorVersion",
            "backwardCompatibleWith",
            "incompatibleWith",
        )
    ),
}
_PROPERTIES = (ex.ObjectProperty, ex.DataProperty, ex.AnnotationProperty)
_RIVALS: dict[type, tuple[type[ex.Entity], ...]] = {
    **dict.fromkeys(_PROPERTIES, _PROPERTIES),
    ex.Datatype: (ex.Class, ex.Datatype),
}
"""The kinds of entity that may not share an IRI. A class is found from its datatype."""

_NAMES = frozenset({ex.Class, ex.NamedIndividual, *_PROPERTIES})
_NEED_A_LOOK = (ex.Literal, ex.DataRange, ex.AnonymousIndividual)
_NAMED_INDIVIDUALS_ONLY = frozenset(
    {
        ax.SameIndividual,
        ax.DifferentIndividuals,
        ax.NegativeObjectPropertyAssertion,
        ax.NegativeDataPropertyAssertion,
        ex.ObjectOneOf,
        ex.ObjectHasValue,
    }
)


class Profile:
    """Indexes axioms by what they use: entities, and pairs of a check and its subject.

    The few keys that might deserve a warning are suspects, and only those are looked at again.
    """

    def __init__(self) -> None:
        self._uses: defaultdict[Any, Uses] = defaultdict(dict)
        self._suspects: dict[Any, None] = {}

    def update(self, added: Iterable[ax.Axiom], removed: Iterable[ax.Axiom] = ()) -> None:
        uses = self._uses
        for axiom in removed:
            for key in _keys(axiom):
                uses[key].pop(axiom, None)
                if not uses[key]:
                    del uses[key]
                    self._suspects.pop(key, None)
        known = len(uses)
        for axiom in added:
            for key in _keys(axiom):
                uses[key][axiom] = None
        for key in reversed(list(islice(reversed(uses), len(uses) - known))):
            kind = type(key)
            if (
                kind is tuple
                or kind is ex.Datatype
                or key.fields[0].startswith(RESERVED_NAMESPACES)
                or (kind in _RIVALS and len(self._namesakes(key)) > 1)
            ):
                self._suspects[key] = None

    def warnings(self) -> list[ProfileWarning]:
        """One for each cause, at one of the axioms that show it."""
        definitions = {
            key[1]: self._uses[key]
            for key in self._suspects
            if type(key) is tuple and key[0] is warn.definition
        }
        found: dict[ProfileWarning, None] = {}
        for key in self._suspects:
            if type(key) is tuple:
                check, subject = key
                found |= dict.fromkeys(check(subject, self._uses[key], definitions))
            else:
                found |= dict.fromkeys(self._naming_warnings(key))
        return [*found, *warn.cyclic_definitions(definitions)]

    def _naming_warnings(self, entity: ex.Entity) -> Iterator[ProfileWarning]:
        namesakes = self._namesakes(entity)
        if entity.iri.startswith(RESERVED_NAMESPACES):
            # Either says the other too: rdfs:label as a data property is one mistake.
            yield from (
                warn.reserved(each, self._uses[each])
                for each in namesakes
                if each not in _BUILT_IN and not isinstance(each, ex.Datatype)
            )
        elif len(namesakes) > 1:
            yield warn.punning({each: self._uses[each] for each in namesakes})

    def _namesakes(self, entity: ex.Entity) -> list[ex.Entity]:
        candidates = (kind(entity.iri) for kind in _RIVALS.get(type(entity), (type(entity),)))
        return [each for each in candidates if each in self._uses]


def _keys(axiom: ax.Axiom) -> Sequence[Any]:
    kind = type(axiom)
    if kind is ax.AnnotationAssertion:
        role, _, value = axiom.fields
        if type(value) is not ex.Literal or value.fields[1] in (XSD_STRING, PLAIN_LITERAL):
            return [role]
        return [role, *_literal_keys(value, logical=False)]
    if is_between_two_classes(axiom):
        pair: Sequence[Any] = axiom.fields if kind is ax.SubClassOf else axiom.fields[0]
        return pair
    if kind is ax.Declaration and type(axiom.fields[0]) in _NAMES:
        return axiom.fields
    keys: list[Any] = []
    if kind is ax.DatatypeDefinition:
        keys.append((warn.definition, axiom.fields[0]))
    terms: list[Term] = [axiom]
    for term in terms:
        for field in term.fields:
            if type(field) in _NAMES:
                keys.append(field)
                continue
            for part in field if type(field) is tuple else (field,):
                if type(part) in _NAMES:
                    keys.append(part)
                elif isinstance(part, _NEED_A_LOOK):
                    keys += _keys_of_part(part, term, isinstance(axiom, ax.LogicalAxiom))
                    if isinstance(part, ex.DataRange):
                        terms.append(part)
                elif isinstance(part, Term) and type(part) is not ex.FacetRestriction:
                    terms.append(part)
    return keys


def _keys_of_part(term: Term, parent: Term, logical: bool) -> list[Any]:
    if isinstance(term, ex.Literal):
        return _literal_keys(term, logical)
    if isinstance(term, ex.Datatype):
        unknown = logical and not datatypes.is_supported(term.iri)
        return [term, (warn.unknown_datatype, term)] if unknown else [term]
    if isinstance(term, ex.DatatypeRestriction):
        opaque = logical and datatypes.values_of_restriction(term) is None
        return [(warn.opaque_restriction, term)] if opaque else []
    if isinstance(term, ex.AnonymousIndividual) and type(parent) in _NAMED_INDIVIDUALS_ONLY:
        return [(warn.anonymous_individual, term)]
    return []


def _literal_keys(literal: ex.Literal, logical: bool) -> list[Any]:
    values = datatypes.values_of_literal(literal)
    if values is datatypes.NO_VALUES:
        if logical:
            return [(warn.ill_formed_literal, literal)]
        return [(warn.ill_formed_annotations, ex.Datatype(literal.datatype))]
    if values is None and logical:
        datatype = ex.Datatype(literal.datatype)
        return [datatype, (warn.unknown_datatype, datatype), (warn.opaque_literals, datatype)]
    return []
