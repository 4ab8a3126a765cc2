"""XML catalogs, which say which file stands for an imported IRI."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING
from urllib.parse import unquote

from owl_lsp.syntax.lines import line_and_cause
from owl_lsp.syntax.source import Location, Position, Problem, Span, UnreadableError
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import read_text

if TYPE_CHECKING:
    from owl_lsp.syntax.xml.tree import Element

CATALOG_NAME = "catalog-v001.xml"


class Catalog:
    """The entries of one OASIS XML catalog. Their targets are absolute, and their keys decoded."""

    def __init__(self, uri: str, problem: Problem | None = None) -> None:
        self.uri = uri
        self.entries: dict[str, list[str]] = {}
        self.rewrites: list[tuple[str, str]] = []
        self.suffixes: list[tuple[str, str]] = []
        self.next_catalogs: list[str] = []
        self.problem = problem

    def targets(self, iri: str) -> Iterator[str]:
        """The URIs that stand for an IRI, best first. They need not exist."""
        yield from self.entries.get(unquote(iri), ())
        for start, replacement in _longest_first(self.rewrites):
            if iri.startswith(start):
                yield uris.normalise(replacement + iri[len(start) :])
        yield from (target for end, target in _longest_first(self.suffixes) if iri.endswith(end))


def read_catalog(uri: str) -> Catalog | None:
    """None if there is no such file. One that cannot be used is empty, with a problem."""
    path = uris.to_path(uri)
    if path is None or not uris.exists(uri):
        return None
    try:
        return parse_catalog(uri, read_text(path, lenient=True).text)
    except UnreadableError as error:
        return _unusable(uri, error)


def parse_catalog(uri: str, text: str) -> Catalog:
    try:
        from owl_lsp.syntax.xml.tree import parse_xml

        elements = parse_xml(uri, text).walk() if text.strip() else ()
    except UnreadableError as error:
        return _unusable(uri, error)
    catalog = Catalog(uri)
    for element in elements:
        values = {name: value.strip() for name, value in element.attributes.items()}
        if element.name in _NEXT_CATALOGS and values.get("catalog"):
            catalog.next_catalogs.append(uris.resolve(element.base, values["catalog"]))
        elif element.name in _ENTRIES:
            key, reference = (values.get(attribute) for attribute in _ENTRIES[element.name])
            if key and reference is not None:
                # Protégé follows xml:base. ROBOT ignores it, and starts at the catalog's folder.
                for base in dict.fromkeys([_base_of(element, uri), uri]):
                    _add(catalog, element.name, key, base, reference)
    return catalog


_NEXT_CATALOGS = ("nextCatalog", "delegateURI", "delegateSystem")
_ENTRIES = {
    "uri": ("name", "uri"),
    "system": ("systemId", "uri"),
    "rewriteURI": ("uriStartString", "rewritePrefix"),
    "rewriteSystem": ("systemIdStartString", "rewritePrefix"),
    "uriSuffix": ("uriSuffix", "uri"),
    "systemSuffix": ("systemIdSuffix", "uri"),
}


def _unusable(uri: str, error: UnreadableError) -> Catalog:
    line, cause = line_and_cause(error)
    location = Location(uri, Span(Position(line, 0), Position(line, 0)))
    message = f"This catalog is not used: {cause}"
    return Catalog(uri, problem=Problem("configuration", message, location))


def _base_of(element: Element, catalog_uri: str) -> str:
    return uris.resolve(catalog_uri, element.base)


def _add(catalog: Catalog, kind: str, key: str, base: str, reference: str) -> None:
    if kind.startswith("rewrite"):
        catalog.rewrites.append((key, uris.resolve(base, reference or "./")))
    elif reference and kind.endswith("Suffix"):
        catalog.suffixes.append((key, uris.resolve(base, reference)))
    elif reference:
        catalog.entries.setdefault(unquote(key), []).append(uris.resolve(base, reference))


def _longest_first(rules: list[tuple[str, str]]) -> list[tuple[str, str]]:
    return sorted(rules, key=lambda rule: -len(rule[0]))
