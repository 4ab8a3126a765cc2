"""RDF/XML to triples."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from sys import intern
from typing import Final

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import RDF, XML
from owl_lsp.syntax.file_text import FileText, resolve_iri
from owl_lsp.syntax.rdf.graph import FIRST, NIL, REST, TYPE, Graph, Node, Resource, Triple
from owl_lsp.syntax.statements import literal_of
from owl_lsp.syntax.xml.blocks import Address, Block
from owl_lsp.syntax.xml.errors import XmlError
from owl_lsp.syntax.xml.tree import Element

_SYNTAX_NAMES: Final = frozenset(("about", "ID", "nodeID", "resource", "datatype", "parseType"))
ABOUT: Final = RDF + "about"
ID: Final = RDF + "ID"
NODE_ID: Final = RDF + "nodeID"
RESOURCE: Final = RDF + "resource"
DATATYPE: Final = RDF + "datatype"
PARSE_TYPE: Final = RDF + "parseType"
ROOT: Final = RDF + "RDF"
DESCRIPTION: Final = RDF + "Description"
_ITEM: Final = RDF + "li"
_SYNTAX: Final = frozenset(RDF + name for name in _SYNTAX_NAMES)

_SUBJECT_ATTRIBUTE = re.compile(rb"\s(?:[\w.-]+:)?(?:about|ID)\s*=")
_NODE_TAG = re.compile(
    rb"<(?:[\w.-]+:)?(?:Description|Axiom|Annotation|All[A-Z]\w+|NegativePropertyAssertion"
    rb"|Class|Restriction|Imp)(?![\w.-])"
)

_Task = tuple[Resource, Element]
"""An element whose children are properties of the resource."""


class Role(IntEnum):
    """The way in which an element states a triple."""

    PROPERTY = 0
    """The element is the predicate."""
    TYPE = 1
    """Its name is the type of its node."""
    ATTRIBUTE = 2
    IMPLIED = 3
    """It is the item of a list's cell, or is reified by its rdf:ID."""


def address_of(location: int) -> Address:
    """A location of a triple is the address of an element, and the element's `Role`."""
    return location >> 2


def role_of(location: int) -> Role:
    return Role(location & 3)


_PROPERTY, _TYPE, _ATTRIBUTE, _IMPLIED = map(int, Role)


class TripleReader:
    """Adds the triples of RDF/XML's node elements to a graph.

    Invariant: a node element with an error adds none.
    """

    def __init__(self, text: FileText) -> None:
        self.graph: Graph[int] = Graph()
        self.added: list[tuple[Triple, int]] | None = None
        """Each triple with its location, if a caller has put a list here."""
        self._text = text
        self._pending: list[_Task] = []
        self._found: list[tuple[Triple, int]] = []
        self._shift = 0

    def is_container(self, root: Element, namespaces: Mapping[str, str]) -> bool:
        # rdf:RDF may be left out around a single node, but any other XML would pass for that.
        if root.tag != ROOT and RDF not in namespaces.values():
            raise self._text.error(root.offset, f"RDF/XML begins with <rdf:RDF>, not <{root.name}>")
        return root.tag == ROOT

    def is_statement(self, start_tag: bytes) -> bool:
        return bool(_SUBJECT_ATTRIBUTE.search(start_tag) or _NODE_TAG.match(start_tag))

    def read(self, element: Element, block: Block, text: FileText) -> None:
        self._text, self._shift = text, block.address(block.start) - block.start
        self._pending, self._found = [], []
        self._node(element)
        while self._pending:
            subject, node = self._pending.pop()
            items = 0
            for child in node.children:
                self._check_name(child)
                predicate = child.tag
                if predicate == _ITEM:
                    items += 1
                    predicate = f"{RDF}_{items}"
                value = self._value(child)
                self._add(subject, predicate, value, child, _PROPERTY)
                if ID in child.attributes:
                    self._reify(child, subject, predicate, value)
        self.graph.add_located(self._found)
        if self.added is not None:
            self.added += self._found

    def _add(self, subject: Resource, predicate: str, value: Node, at: Element, role: int) -> None:
        self._found.append(((subject, predicate, value), (at.offset + self._shift) << 2 | role))

    def _list(self, items: Sequence[Element]) -> Resource:
        cells: list[Resource] = [*(self.graph.fresh_blank() for _ in items), NIL]
        for (cell, rest), item in zip(pairwise(cells), items, strict=True):
            self._add(cell, FIRST, self._node(item), item, _IMPLIED)
            self._add(cell, REST, rest, item, _IMPLIED)
        return cells[0]

    def _node(self, element: Element) -> Resource:
        self._check_name(element)
        subject = self._resource(element, ABOUT)
        if element.tag != DESCRIPTION:
            self._add(subject, TYPE, element.tag, element, _TYPE)
        self._describe(subject, element)
        if element.children:
            self._pending.append((subject, element))
        return subject

    def _value(self, element: Element) -> Node:
        attributes = element.attributes
        if PARSE_TYPE in attributes:
            return self._parsed_value(element, attributes[PARSE_TYPE])
        if element.children:
            if len(element.children) > 1 or RESOURCE in attributes or NODE_ID in attributes:
                cause = f'<{element.name}> has several values; a list needs parseType="Collection"'
                raise XmlError(self._text, element.offset, cause)
            return self._node(element.children[0])
        if DATATYPE in attributes:
            return literal_of(element.text, _absolute(element, attributes[DATATYPE]), "")
        if all(name == ID or not is_meaningful(name) for name in attributes):
            return literal_of(element.text, None, element.language)
        if element.text.strip():
            cause = f"<{element.name}> has both text and attributes that describe a resource"
            raise XmlError(self._text, element.offset, cause)
        value = self._resource(element, RESOURCE)
        self._describe(value, element)
        return value

    def _parsed_value(self, element: Element, parse_type: str) -> Node:
        if parse_type == "Resource":
            value = self.graph.fresh_blank()
            self._pending.append((value, element))
            return value
        if parse_type == "Collection":
            return self._list(element.children)
        return Literal(element.markup.replace("\r\n", "\n"), RDF + "XMLLiteral", "")

    def _resource(self, element: Element, naming: str) -> Resource:
        attributes = element.attributes
        if naming in attributes:
            return _absolute(element, attributes[naming])
        if NODE_ID in attributes:
            return self.graph.labelled_blank(attributes[NODE_ID])
        if naming == ABOUT and ID in attributes:
            return _absolute(element, "#" + attributes[ID])
        if naming == ABOUT and RESOURCE in attributes:
            cause = f"<{element.name}> is a node, so it takes rdf:about and not rdf:resource"
            raise XmlError(self._text, element.offset, cause)
        if ABOUT in attributes:
            cause = f"<{element.name}> is a property, so it takes rdf:resource and not rdf:about"
            raise XmlError(self._text, element.offset, cause)
        return self.graph.fresh_blank()

    def _describe(self, subject: Resource, element: Element) -> None:
        """Adds the properties that are written as attributes."""
        for name, text in element.attributes.items():
            if name == TYPE:
                self._add(subject, TYPE, resolve_iri(element.base, text), element, _ATTRIBUTE)
            elif name not in _SYNTAX and is_meaningful(name):
                value = literal_of(text, None, element.language)
                self._add(subject, name, value, element, _ATTRIBUTE)

    def _reify(self, element: Element, subject: Resource, predicate: str, value: Node) -> None:
        statement = resolve_iri(element.base, "#" + element.attributes[ID])
        parts = {"subject": subject, "predicate": predicate, "object": value}
        for name, part in {"type": RDF + "Statement", **parts}.items():
            self._add(statement, RDF + name, part, element, _IMPLIED)

    def _check_name(self, element: Element) -> None:
        if not element.namespace:
            raise XmlError(self._text, element.offset, f"<{element.name}> is in no namespace")
        # Early RDF/XML left out the prefix of its own attributes.
        if any(name in _SYNTAX_NAMES for name in element.attributes):
            element.attributes = {
                RDF + name if name in _SYNTAX_NAMES else name: value
                for name, value in element.attributes.items()
            }


def _absolute(element: Element, reference: str) -> str:
    is_absolute = reference.startswith(("http:", "https:"))
    return intern(reference if is_absolute else resolve_iri(element.base, reference))


def is_meaningful(attribute: str) -> bool:
    return ":" in attribute and not attribute.startswith(XML)


def nodes_and_properties(statement: Element) -> Iterator[tuple[Element, bool]]:
    """A node element and the elements of RDF below it, each with whether it is a node."""
    pending = [(statement, True)]
    while pending:
        yield (current := pending.pop())
        element, is_node = current
        pending += [(child, holds_nodes(element, is_node)) for child in rdf_children(element)[::-1]]


def holds_nodes(element: Element, is_node: bool) -> bool:
    return not is_node and attribute(element, PARSE_TYPE) != "Resource"


def rdf_children(element: Element) -> Sequence[Element]:
    """None for an XML literal."""
    is_rdf = attribute(element, PARSE_TYPE) in (None, "Resource", "Collection")
    return element.children if is_rdf else ()


def attribute(element: Element, name: str) -> str | None:
    """One of RDF's own, whose prefix may be missing."""
    return element.attributes.get(name, element.attributes.get(name.removeprefix(RDF)))
