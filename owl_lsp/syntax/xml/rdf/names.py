"""Where IRIs are written in RDF/XML."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import OWL, RDF, RDFS
from owl_lsp.syntax.file_text import resolve_iri
from owl_lsp.syntax.rdf.descriptions import DECLARED_AS
from owl_lsp.syntax.rdf.graph import SWRL, TYPE
from owl_lsp.syntax.xml.rdf.reader import (
    ABOUT,
    DATATYPE,
    ID,
    RESOURCE,
    attribute,
    is_meaningful,
    nodes_and_properties,
)
from owl_lsp.syntax.xml.source import NameForm, WrittenName
from owl_lsp.syntax.xml.tree import Element

_SYNTAX_NAMESPACES = (RDF, RDFS, OWL, SWRL)
_KINDS = {iri: kind for kind, iri in DECLARED_AS.items() if issubclass(kind, Entity)}


def names_in(statement: Element) -> Iterator[WrittenName]:
    """The names of elements and attributes count too, unless they are those of OWL's own syntax."""
    for element, is_node in nodes_and_properties(statement):
        if not element.tag.startswith(_SYNTAX_NAMESPACES):
            for start, end in element.name_ranges:
                yield WrittenName(start, end, element.tag, NameForm.QUALIFIED)
        kind = _declared_kind(element) if is_node else None
        for name, place in element.attribute_places:
            value = element.attributes[name]
            full = name if ":" in name else RDF + name
            value_range = place.value_start, place.value_end
            if full in (ABOUT, RESOURCE, DATATYPE, TYPE):
                own = kind if full == ABOUT else None
                iri = resolve_iri(element.base, value)
                yield WrittenName(*value_range, iri, NameForm.REFERENCE, own, own is not None)
            elif full == ID and is_node:
                iri = resolve_iri(element.base, f"#{value}")
                yield WrittenName(*value_range, iri, NameForm.FRAGMENT, kind, kind is not None)
            elif is_meaningful(name) and not name.startswith(_SYNTAX_NAMESPACES):
                end = place.start + len(place.name.encode())
                yield WrittenName(place.start, end, name, NameForm.QUALIFIED)


def _declared_kind(node: Element) -> type[Entity] | None:
    types = [node.tag, *(attribute(each, RESOURCE) for each in node.children if each.tag == TYPE)]
    return next((_KINDS[each] for each in types if each in _KINDS), None)
