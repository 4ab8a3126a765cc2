"""RDF/XML as `Markup`: of new descriptions, and of the elements that a file has."""

from __future__ import annotations

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import OWL, RDFS, XSD_STRING
from owl_lsp.syntax.file_text import resolve_iri
from owl_lsp.syntax.rdf.descriptions import Description, RdfList, Value
from owl_lsp.syntax.rdf.graph import FIRST, NIL, REST, SWRL, TYPE, Blank, Resource
from owl_lsp.syntax.xml.markup import LANGUAGE, Markup, UnwritableError
from owl_lsp.syntax.xml.rdf.reader import (
    ABOUT,
    DATATYPE,
    DESCRIPTION,
    NODE_ID,
    PARSE_TYPE,
    RESOURCE,
)
from owl_lsp.syntax.xml.tree import Element

REFERENCES = (ABOUT, RESOURCE, DATATYPE)
"""The attributes whose values are IRIs."""

_ORDERED_LISTS = (OWL + "propertyChainAxiom", SWRL + "body", SWRL + "head", SWRL + "arguments")


def node_markup(description: Description) -> Markup:
    """A type of OWL's own vocabulary names the element, as OWL API has it."""
    properties = list(description.properties)
    typing = next((each for each in properties if each[0] == TYPE and _is_built_in(each[1])), None)
    if typing:
        properties.remove(typing)
    subject = description.subject
    return Markup(
        str(typing[1]) if typing else DESCRIPTION,
        () if subject is None else (_reference(subject, ABOUT),),
        tuple(property_markup(*each) for each in properties),
    )


def property_markup(predicate: str, value: Value) -> Markup:
    if isinstance(value, RdfList):
        if value.items and not any(isinstance(each, Literal | RdfList) for each in value.items):
            items = tuple(map(_item_markup, value.items))
            collection = ((PARSE_TYPE, "Collection"),)
            return Markup(predicate, collection, items, None, predicate in _ORDERED_LISTS)
        return property_markup(predicate, _cells(value))
    if isinstance(value, Description):
        return Markup(predicate, (), (node_markup(value),))
    if isinstance(value, Literal):
        return Markup(predicate, _literal_attributes(value), (), value.lexical)
    return Markup(predicate, (_reference(value, RESOURCE),))


def meaning(element: Element) -> Markup:
    """What an element says, in the form that the functions above give."""
    attributes = {
        name: resolve_iri(element.base, value) if name in REFERENCES else value
        for name, value in element.attributes.items()
    }
    children = tuple(map(meaning, element.children))
    is_literal = not children and attributes.keys() <= {DATATYPE}
    if is_literal and attributes.get(DATATYPE) == XSD_STRING:
        del attributes[DATATYPE]
    elif is_literal and element.language and not attributes:
        attributes[LANGUAGE] = element.language.lower()
    is_ordered = element.tag in _ORDERED_LISTS and PARSE_TYPE in attributes
    text = element.text if is_literal else None
    return Markup(element.tag, tuple(sorted(attributes.items())), children, text, is_ordered)


def _item_markup(item: Value) -> Markup:
    assert not isinstance(item, Literal | RdfList)
    return node_markup(item if isinstance(item, Description) else Description(item, ()))


def _cells(collection: RdfList) -> Value:
    """A list of literals cannot be a `parseType="Collection"`."""
    rest: Value = NIL
    for item in reversed(collection.items):
        rest = Description(None, ((FIRST, item), (REST, rest)))
    return rest


def _reference(node: Resource, naming: str) -> tuple[str, str]:
    if not isinstance(node, Blank):
        return naming, node
    if not node.is_labelled:
        raise UnwritableError("a blank node without a nodeID cannot be referred to")
    return NODE_ID, node.written_label


def _literal_attributes(literal: Literal) -> tuple[tuple[str, str], ...]:
    if literal.language:
        return ((LANGUAGE, literal.language),)
    return () if literal.datatype == XSD_STRING else ((DATATYPE, literal.datatype),)


def _is_built_in(value: Value) -> bool:
    return isinstance(value, str) and value.startswith((OWL, RDFS, SWRL))
