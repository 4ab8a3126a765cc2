"""RDF/XML to triples."""

from __future__ import annotations

from collections.abc import Iterator
from sys import intern

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import RDF, XML
from owl_lsp.syntax.file_text import FileText, resolve_iri
from owl_lsp.syntax.rdf.graph import TYPE, Graph, Node, Resource
from owl_lsp.syntax.read_only import literal_of
from owl_lsp.syntax.xml.tree import Element, XmlParser

_SYNTAX_NAMES = ("about", "ID", "nodeID", "resource", "datatype", "parseType")
_ABOUT, _ID, _NODE_ID, _RESOURCE, _DATATYPE, _PARSE_TYPE = (RDF + name for name in _SYNTAX_NAMES)
_SYNTAX = frozenset(RDF + name for name in _SYNTAX_NAMES)
_ROOT, _DESCRIPTION, _ITEM = RDF + "RDF", RDF + "Description", RDF + "li"

_Task = tuple[Resource, Element]
"""An element whose children are properties of the resource."""


def parse_rdf_xml(text: FileText) -> Graph:
    reader = _Reader(text)
    parser = XmlParser(text, reader.consume)
    root = parser.parse()
    if root.tag != _ROOT:
        # rdf:RDF may be left out around a single node, but any other XML would pass for that.
        if RDF not in parser.prefixes.values():
            raise text.error(root.offset, f"RDF/XML begins with <rdf:RDF>, not <{root.name}>")
        reader.read(root)
    reader.graph.prefixes.update(parser.prefixes)
    return reader.graph


class _Reader:
    def __init__(self, text: FileText) -> None:
        self.graph = Graph()
        self._text = text
        self._pending: list[_Task] = []

    def consume(self, root: Element, child: Element) -> bool:
        if root.tag == _ROOT:
            self.read(child)
        return root.tag == _ROOT

    def read(self, node: Element) -> None:
        self._node(node)
        while self._pending:
            subject, element = self._pending.pop()
            for predicate, child in self._properties(element):
                value = self._value(child)
                self.graph.add(subject, predicate, value, child.offset)
                if _ID in child.attributes:
                    self._reify(child, subject, predicate, value)

    def _node(self, element: Element) -> Resource:
        self._check_name(element)
        subject = self._resource(element, _ABOUT)
        if element.tag != _DESCRIPTION:
            self.graph.add(subject, TYPE, element.tag, element.offset)
        self._describe(subject, element)
        if element.children:
            self._pending.append((subject, element))
        return subject

    def _properties(self, element: Element) -> Iterator[tuple[str, Element]]:
        items = 0
        for child in element.children:
            self._check_name(child)
            items += child.tag == _ITEM
            yield f"{RDF}_{items}" if child.tag == _ITEM else child.tag, child

    def _value(self, element: Element) -> Node:
        attributes = element.attributes
        if _PARSE_TYPE in attributes:
            return self._parsed_value(element, attributes[_PARSE_TYPE])
        if element.children:
            if len(element.children) > 1 or _RESOURCE in attributes or _NODE_ID in attributes:
                cause = f'<{element.name}> has several values; a list needs parseType="Collection"'
                raise self._text.error(element.offset, cause)
            return self._node(element.children[0])
        if _DATATYPE in attributes:
            return literal_of(element.text, resolve_iri(element.base, attributes[_DATATYPE]), "")
        if all(name == _ID or not _is_meaningful(name) for name in attributes):
            return literal_of(element.text, None, element.language)
        if element.text.strip():
            cause = f"<{element.name}> has both text and attributes that describe a resource"
            raise self._text.error(element.offset, cause)
        value = self._resource(element, _RESOURCE)
        self._describe(value, element)
        return value

    def _parsed_value(self, element: Element, parse_type: str) -> Node:
        if parse_type == "Resource":
            value = self.graph.fresh_blank()
            self._pending.append((value, element))
            return value
        if parse_type == "Collection":
            return self.graph.add_list([(self._node(c), c.offset) for c in element.children])
        return Literal(element.markup.replace("\r\n", "\n"), RDF + "XMLLiteral", "")

    def _resource(self, element: Element, naming: str) -> Resource:
        attributes = element.attributes
        if naming in attributes:
            return intern(resolve_iri(element.base, attributes[naming]))
        if _NODE_ID in attributes:
            return self.graph.labelled_blank(attributes[_NODE_ID])
        if naming == _ABOUT and _ID in attributes:
            return intern(resolve_iri(element.base, "#" + attributes[_ID]))
        if naming == _ABOUT and _RESOURCE in attributes:
            cause = f"<{element.name}> is a node, so it takes rdf:about and not rdf:resource"
            raise self._text.error(element.offset, cause)
        if _ABOUT in attributes:
            cause = f"<{element.name}> is a property, so it takes rdf:resource and not rdf:about"
            raise self._text.error(element.offset, cause)
        return self.graph.fresh_blank()

    def _describe(self, subject: Resource, element: Element) -> None:
        """Adds the properties that are written as attributes."""
        for name, text in element.attributes.items():
            if name == TYPE:
                self.graph.add(subject, TYPE, resolve_iri(element.base, text), element.offset)
            elif name not in _SYNTAX and _is_meaningful(name):
                value = literal_of(text, None, element.language)
                self.graph.add(subject, name, value, element.offset)

    def _reify(self, element: Element, subject: Resource, predicate: str, value: Node) -> None:
        statement = resolve_iri(element.base, "#" + element.attributes[_ID])
        parts = {"subject": subject, "predicate": predicate, "object": value}
        for name, part in {"type": RDF + "Statement", **parts}.items():
            self.graph.add(statement, RDF + name, part, element.offset)

    def _check_name(self, element: Element) -> None:
        if not element.namespace:
            raise self._text.error(element.offset, f"<{element.name}> is in no namespace")
        # Early RDF/XML left out the prefix of its own attributes.
        if not element.attributes.keys().isdisjoint(_SYNTAX_NAMES):
            for name in element.attributes.keys() & _SYNTAX_NAMES:
                element.attributes[RDF + name] = element.attributes.pop(name)


def _is_meaningful(attribute: str) -> bool:
    return ":" in attribute and not attribute.startswith(XML)
