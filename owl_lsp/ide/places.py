"""Where entities and axioms stand in the present text."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import Path
from owl_lsp.syntax.mappings.text import START
from owl_lsp.syntax.source import Location, Place
from owl_lsp.workspace.project import Project


class Places:
    """It remembers its answers, so it serves for one version of the project."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._homes: dict[Entity, Location | None] = {}
        self._places: dict[Axiom, Place | None] = {}
        self._parts: dict[tuple[Axiom, Path], Location | None] = {}

    @property
    def start(self) -> Location:
        """For what concerns the whole ontology."""
        return Location(self._project.root, START)

    def home(self, entity: Entity) -> Location | None:
        if entity not in self._homes:
            self._homes[entity] = self._project.home(entity)
        return self._homes[entity]

    def of(self, axiom: Axiom, path: Path = ()) -> Location | None:
        """A part of the axiom's first statement, in a file that can be edited if there is one."""
        key = axiom, path
        if key not in self._parts:
            place, location = self._place(axiom), None
            if place is not None:
                span = self._project.sources[place.uri].span_of(place, path)
                location = Location(place.uri, span or START)
            self._parts[key] = location
        return self._parts[key]

    def is_text(self, location: Location) -> bool:
        """Settings and test files are outside the closure, and are text too."""
        source = self._project.sources.get(location.uri)
        return source is None or source.editable

    def visible(self, candidates: Iterable[Location | None]) -> Location:
        """The first in a file that users edit, or else the import that brings in the first."""
        first = None
        for location in filter(None, candidates):
            if self.is_text(location):
                return location
            first = first or location
        return (self._import_of(first.uri) or first) if first else self.start

    def _place(self, axiom: Axiom) -> Place | None:
        if axiom not in self._places:
            places, sources = self._project.places(axiom), self._project.sources
            self._places[axiom] = min(
                places, key=lambda p: not sources[p.uri].editable, default=None
            )
        return self._places[axiom]

    def _import_of(self, uri: str) -> Location | None:
        project, reached = self._project, [uri]
        for imported in reached:
            for importer, source in project.sources.items():
                for iri, span in source.imports if importer not in reached else ():
                    if project.imported_uri(importer, iri) == imported:
                        if source.editable:
                            return Location(importer, span)
                        reached.append(importer)
        return None
