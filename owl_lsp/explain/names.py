"""The names that a term mentions."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.model.expressions import Entity, Individual, signature
from owl_lsp.model.terms import Term, sort_key, subterms
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES
from owl_lsp.reasoning.answers import ClassOrProperty


def names_in(term: Term) -> list[Entity]:
    """Its signature, less the names that OWL builds in, which connect nothing."""
    return [name for name in signature(term) if not name.iri.startswith(RESERVED_NAMESPACES)]


def classes_and_properties_in(terms: Iterable[Term]) -> list[ClassOrProperty]:
    found = {name for term in terms for name in names_in(term) if isinstance(name, ClassOrProperty)}
    return sorted(found, key=sort_key)


def individuals_in(terms: Iterable[Term]) -> list[Individual]:
    found = {part for term in terms for part in subterms(term) if isinstance(part, Individual)}
    return sorted(found, key=sort_key)
