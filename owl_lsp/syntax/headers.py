"""Picks the ontology IRI and the version IRI out of the start of a file, without parsing it."""

from __future__ import annotations

import re

from owl_lsp.syntax.formats import Format, sniff
from owl_lsp.syntax.source import Header

__all__ = ["Header", "read_header"]


def read_header(head: str) -> Header:
    found = sniff(head)
    if found in (Format.RDF_XML, Format.OWL_XML):
        return _xml_header(re.sub(r"<!--.*?(?:-->|\Z)", "", head, flags=re.DOTALL))
    if found in (Format.FUNCTIONAL, Format.MANCHESTER, Format.TURTLE, None):
        text = _COMMENT_OR_STRING.sub(lambda match: match[1] or " ", head)
        return _turtle_header(text) if found is Format.TURTLE else _text_header(text)
    return Header()


_NAME = r"<[^<>\s]*+>|(?<![\w.:-])[\w.-]*+:[^\s;,()<>]*+"
_COMMENT_OR_STRING = re.compile(
    r'(<[^<>\s]*+>)|#[^\r\n]*|""".*?(?:"""|\Z)|"(?:[^"\\]|\\.)*+"?', re.DOTALL
)
_PREFIX = re.compile(
    r"(?i)prefix\s*+(?:\(|:(?=\s*+[\w.-]*+:))?\s*+([\w.-]*+):\s*+=?\s*+<([^<>]*+)>"
)
_TEXT_HEADER = re.compile(rf"(?i)(?<![\w/#:])Ontology\s*[(:]\s*({_NAME})(?:\s*({_NAME}))?")
_TURTLE_BOUNDARY = re.compile(r"(?i)\.\s|(?:prefix\s++[\w.-]*+:|base)\s*+<[^<>]*+>")
_TURTLE_VERSION = re.compile(rf"[:#]versionIRI>?\s+({_NAME})")
_TURTLE_BASE = re.compile(r"(?i)\bbase\s+<([^<>]*+)>")
_XML_ONTOLOGY = re.compile(r"<(?:[\w.-]++:)?Ontology\s[^<>]*+>")
_XML_DESCRIPTION = re.compile(
    r"(<(?:[\w.-]++:)?Description\s[^<>]*+>)(?:(?!Description).){0,2000}?[#;]Ontology[\"']", re.S
)
_XML_VERSION = re.compile(r"<(?:[\w.-]++:)?versionIRI\s[^<>]*+>")
_XML_ENTITY = re.compile(r"""<!ENTITY\s+([\w.-]+)\s+["']([^"']{0,2000})["']""")


def _text_header(text: str) -> Header:
    header = _TEXT_HEADER.search(text)
    return Header(*(_expand(name, text) for name in header.groups())) if header else Header()


def _turtle_header(text: str) -> Header:
    typing = re.search(r"[:#]Ontology\b", text)
    statement = _TURTLE_BOUNDARY.split(text[: typing.start()])[-1] if typing else ""
    header = re.match(rf"\s*({_NAME})", statement)
    version = _TURTLE_VERSION.search(text)
    iris = (_expand(match[1] if match else None, text) for match in (header, version))
    base = _TURTLE_BASE.search(text)
    return Header(*(_absolute(iri, base[1] if base else None) for iri in iris))


def _xml_header(text: str) -> Header:
    description = _XML_DESCRIPTION.search(text)
    ontology = _XML_ONTOLOGY.search(text)
    tag = ontology[0] if ontology else description[1] if description else ""
    version = _XML_VERSION.search(text)
    entities = {"amp": "&", **dict(_XML_ENTITY.findall(text))}

    def attribute(names: str, within: str) -> str | None:
        found = re.search(rf"""[\s:](?:{names})\s*=\s*(?:"([^"]*)"|'([^']*)')""", within)
        if found is None:
            return None
        value = (found[1] or found[2] or "")[:2000]
        return re.sub(r"&([\w.-]+);", lambda name: entities.get(name[1], ""), value)

    base = attribute("xml:base", text)
    version_iri = attribute("resource", version[0]) if version else attribute("versionIRI", tag)
    return Header(
        _absolute(attribute("about|ontologyIRI", tag), base), _absolute(version_iri, base)
    )


def _expand(name: str | None, text: str) -> str | None:
    if name is None or name.startswith("<"):
        return name and name[1:-1]
    prefix, _, rest = name.partition(":")
    namespace: str | None = dict(_PREFIX.findall(text)).get(prefix)
    return None if namespace is None else namespace + rest


def _absolute(iri: str | None, base: str | None) -> str | None:
    from owl_lsp.syntax.file_text import resolve_iri

    return resolve_iri(base, iri) if base and iri is not None else iri or None
