"""XML catalogs, which say which file stands for an imported IRI."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from owl_lsp.syntax.mappings.text import line_and_cause
from owl_lsp.syntax.source import Location, Position, Problem, Span, UnreadableError
from owl_lsp.syntax.xml.tree import parse_xml
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import read_text

CATALOG_NAME = "catalog-v001.xml"


@dataclass
class Catalog:
    uri: str
    entries: dict[str, list[str]] = field(default_factory=dict)
    rewrites: list[tuple[str, str]] = field(default_factory=list)
    next_catalogs: list[str] = field(default_factory=list)
    problem: Problem | None = None

    def targets(self, iri: str) -> Iterator[str]:
        """The URIs that stand for an IRI, best first. They need not exist."""
        yield from self.entries.get(iri, ())
        for start, replacement in sorted(self.rewrites, key=lambda rule: -len(rule[0])):
            if iri.startswith(start):
                yield uris.normalise(replacement + iri[len(start) :])


def read_catalog(uri: str) -> Catalog | None:
    """None if there is no such file. One that cannot be used is empty, with a problem."""
    path = uris.to_path(uri)
    if path is None or not uris.exists(uri):
        return None
    catalog = Catalog(uri)
    try:
        text = read_text(path).text
        elements = parse_xml(uri, text).walk() if text.strip() else ()
    except UnreadableError as error:
        line, cause = line_and_cause(error)
        location = Location(uri, Span(Position(line, 0), Position(line, 0)))
        catalog.problem = Problem("configuration", f"This catalog is not used: {cause}", location)
        return catalog
    for element in elements:
        values = {name: value.strip() for name, value in element.attributes.items()}
        if element.name in _ENTRIES:
            name, target = (values.get(key) for key in _ENTRIES[element.name])
            if name and target and element.name.startswith("rewrite"):
                catalog.rewrites.append((name, uris.resolve(element.base, target)))
            elif name and target:
                catalog.entries.setdefault(name, []).append(uris.resolve(element.base, target))
        elif element.name == "nextCatalog" and values.get("catalog"):
            catalog.next_catalogs.append(uris.resolve(element.base, values["catalog"]))
    return catalog


_ENTRIES = {
    "uri": ("name", "uri"),
    "system": ("systemId", "uri"),
    "rewriteURI": ("uriStartString", "rewritePrefix"),
    "rewriteSystem": ("systemIdStartString", "rewritePrefix"),
}
