"""Finds, across edits, what in a set of axioms lies outside OWL 2 DL or is not reasoned with."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model import vocabulary
from owl_lsp.model.interning import TABLES, Fields, is_term
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, RDFS, RESERVED_NAMESPACES, XSD_STRING
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.normalization.features import is_between_two_classes, is_between_two_roles
from owl_lsp.reasoning.profile import warnings as warn
from owl_lsp.reasoning.profile.warnings import ProfileWarning, Uses

__all__ = ["Profile", "ProfileWarning"]

_BUILT_IN: Final[set[Term]] = {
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

_NAMES: Final[set[type]] = {ex.Class, ex.NamedIndividual, *_PROPERTIES}
_ANNOTATION: Final[type] = ax.AnnotationAssertion
_DECLARATION: Final[type] = ax.Declaration
_LITERAL: Final[type[ex.Literal]] = ex.Literal
_STRINGS: Final = {XSD_STRING, PLAIN_LITERAL}
_NEED_A_LOOK: Final = {
    kind for kind in TABLES if issubclass(kind, (ex.Literal, ex.DataRange, ex.AnonymousIndividual))
}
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
    """Indexes axioms by what might deserve a warning: names, and pairs of a check and its subject.

    Invariant: a name is watched, and has its uses listed, if it is reserved or a datatype, or if
    its IRI has ever had a rival kind. No other name can be at fault.
    """

    def __init__(self) -> None:
        self._axioms: dict[ax.Axiom, None] = {}
        self._uses: dict[Any, Uses] = {}
        self._is_watched: dict[Term, bool] = {}
        self._properties: dict[str, list[Term]] = {}
        self._newly_watched: set[Term] = set()
        """Names that earlier axioms may use without being listed."""

    def update(self, added: Iterable[ax.Axiom], removed: Iterable[ax.Axiom] = ()) -> None:
        uses = self._uses
        for axiom in removed:
            self._axioms.pop(axiom, None)
            for key in _keys(axiom):
                if key in uses:
                    uses[key].pop(axiom, None)
                    if not uses[key]:
                        del uses[key]
        for axiom in added:
            self._axioms[axiom] = None
            for key in _keys(axiom):
                if isinstance(key, tuple) or self._watches(key):
                    uses.setdefault(key, {})[axiom] = None
        if names := self._newly_watched:
            self._newly_watched = set()
            for name in names:
                uses.pop(name, None)
            for axiom in self._axioms:
                for key in _keys(axiom):
                    if key in names:
                        uses.setdefault(key, {})[axiom] = None

    def _watches(self, name: Term) -> bool:
        is_watched = self._is_watched.get(name)
        if is_watched is None:
            kind, iri = type(name), name.fields[0]
            is_watched = kind is ex.Datatype or (
                iri.startswith(RESERVED_NAMESPACES) and name not in _BUILT_IN
            )
            self._is_watched[name] = is_watched
            if kind is ex.Datatype:
                self._watch(ex.Class(iri))
            elif kind in _RIVALS:
                namesakes = self._properties.setdefault(iri, [])
                namesakes.append(name)
                if len(namesakes) > 1 and not iri.startswith(RESERVED_NAMESPACES):
                    for each in namesakes:
                        self._watch(each)
        return is_watched

    def _watch(self, name: Term) -> None:
        if self._is_watched.get(name) is False:
            self._newly_watched.add(name)
        self._is_watched[name] = True

    def warnings(self) -> list[ProfileWarning]:
        """One for each cause, at one of the axioms that show it."""
        definitions = {
            key[1]: uses
            for key, uses in self._uses.items()
            if isinstance(key, tuple) and key[0] is warn.definition
        }
        found: dict[ProfileWarning, None] = {}
        for key, uses in self._uses.items():
            if isinstance(key, tuple):
                found |= dict.fromkeys(key[0](key[1], uses, definitions))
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
    if kind is _ANNOTATION:
        role, _, value = axiom.fields
        if type(value) is not _LITERAL or value.fields[1] in _STRINGS:
            return [role]
        return [role, *_literal_keys(value, logical=False)]
    if is_between_two_classes(axiom) or is_between_two_roles(axiom):
        pair: Sequence[Any] = axiom.fields if len(axiom.fields) == 2 else axiom.fields[0]
        return pair
    if kind is _DECLARATION and type(axiom.fields[0]) in _NAMES:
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
            parts: Fields = field if isinstance(field, tuple) else (field,)
            for part in parts:
                if type(part) in _NAMES:
                    keys.append(part)
                elif type(part) in _NEED_A_LOOK:
                    keys += _keys_of_part(part, term, isinstance(axiom, ax.LogicalAxiom))
                    if isinstance(part, ex.DataRange):
                        terms.append(part)
                elif is_term(part) and type(part) is not ex.FacetRestriction:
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
