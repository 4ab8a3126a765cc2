"""Where entities and axioms stand in the present text."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.ide.diagnostics.findings import Restatement
from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import IRI, Entity
from owl_lsp.model.terms import Path
from owl_lsp.syntax.source import START, Location, Position, Source, Span, TextBlock
from owl_lsp.workspace.ownership import is_generated
from owl_lsp.workspace.project import Project

_Key = Entity | Restatement | tuple[Axiom, Path]

_MOST_FOLLOWED = 3000


class Places:
    """Finds the locations of entities and axioms.

    It remembers its answers, so it serves for one version of the project.
    """

    def __init__(self, project: Project) -> None:
        self._project = project
        self._known: dict[_Key, Location | None] = {}

    @property
    def start(self) -> Location:
        """For what concerns the whole ontology."""
        return Location(self._project.root, START)

    def definition(self, entity: Entity) -> Location | None:
        return self._known.get(entity) or self._look_up(entity)

    def of(self, axiom: Axiom, path: Path = ()) -> Location | None:
        """A part of the axiom's first statement, in a file that can be edited if there is one."""
        return self._known.get((axiom, path)) or self._look_up((axiom, path))

    def restated(self, key: Restatement) -> Location | None:
        return self._known.get(key) or self._look_up(key)

    def is_text(self, location: Location) -> bool:
        """Settings and test files are outside the closure, and are text too."""
        return self._is_text(location.uri)

    def visible(self, candidates: Iterable[Location | None]) -> Location:
        """The first in a file that users edit, or else the import that brings in the first."""
        first = None
        for location in filter(None, candidates):
            if self.is_text(location):
                return location
            first = first or location
        return (self._import_of(first.uri) or first) if first else self.start

    def _is_text(self, uri: str) -> bool:
        source = self._project.sources.get(uri)
        return source is None or (source.editable and not is_generated(self._project, uri))

    def _look_up(self, key: _Key) -> Location | None:
        if isinstance(key, Restatement):
            places = self._project.occurrences_of(key.axiom)[key.number :]
            location = Location(places[0].uri, places[0].span or START) if places else None
        else:
            location = (
                self._project.definition(key) if isinstance(key, Entity) else self._part(*key)
            )
        self._known[key] = location
        return location

    def _part(self, axiom: Axiom, path: Path) -> Location | None:
        sources = self._project.sources
        places = self._project.occurrences_of(axiom)
        if not places:
            return None
        place = min(places, key=lambda each: not self._is_text(each.uri))
        return Location(place.uri, sources[place.uri].span_of(place, path) or START)

    def _import_of(self, uri: str) -> Location | None:
        project, reached = self._project, [uri]
        for imported in reached:
            for importer, source in project.sources.items():
                for iri, span in source.imports if importer not in reached else ():
                    if project.imported_uri(importer, iri) == imported:
                        if self._is_text(importer):
                            return Location(importer, span)
                        reached.append(importer)
        return None


class FollowedPlaces(Places):
    """Locations that are kept across edits.

    What lies in a block of text that an edit left alone only moves, and is not looked up again.
    """

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self._version = project.version
        self._sources = project.sources
        self._by_block: dict[TextBlock, tuple[Source, int, list[_Key]]] = {}
        """Each block's source and first line, and what stands in it."""
        self._loose: dict[_Key, None] = {}

    def follow(self) -> bool:
        """Catches up with the project, and tells whether any answer may have changed."""
        project = self._project
        if self._version == project.version:
            return False
        changed, self._version = project.recent_changes(self._version), project.version
        is_rearranged = self._sources is not project.sources
        if changed is None or is_rearranged or len(self._known) > _MOST_FOLLOWED:
            self._sources, self._known, self._by_block, self._loose = project.sources, {}, {}, {}
            return True
        doubtful, self._loose, has_moved = list(self._loose), {}, False
        # An axiom elsewhere may have become the one that describes an entity.
        iris = {part.iri for a in changed for part in a.parts if isinstance(part, Entity | IRI)}
        for block, (source, line, keys) in list(self._by_block.items()):
            is_named = any(isinstance(key, Entity) and key.iri in iris for key in keys)
            if is_named or source.block_at(block.first_line) is not block:
                doubtful += self._by_block.pop(block)[2]
            elif block.first_line != line:
                self._move(keys, block.first_line - line)
                self._by_block[block], has_moved = (source, block.first_line, keys), True
        for key in doubtful:
            before, location = self._known[key], self._look_up(key)
            has_moved |= location != before
            if location is None:
                del self._known[key], self._loose[key]
        return has_moved

    def _look_up(self, key: _Key) -> Location | None:
        location = super()._look_up(key)
        source = self._project.sources[location.uri] if location else None
        block = source.block_at(location.span.start.line) if source and location else None
        if source and block and _stays_put(key, source, block):
            self._by_block.setdefault(block, (source, block.first_line, []))[2].append(key)
        else:
            self._loose[key] = None
        return location

    def _move(self, keys: list[_Key], lines: int) -> None:
        for key in keys:
            if location := self._known[key]:
                uri, (start, end) = location
                moved = Position(start[0] + lines, start[1]), Position(end[0] + lines, end[1])
                self._known[key] = Location(uri, Span(*moved))


def _stays_put(key: _Key, source: Source, block: TextBlock) -> bool:
    """An entity's definition may move when it gets declared, or lines get in before its axioms."""
    if not isinstance(key, Entity):
        return True
    span = source.description(key)
    is_described_here = span is None or source.block_at(span.start.line) is block
    return is_described_here and Declaration(key) in source.axioms
