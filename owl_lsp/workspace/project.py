"""The closure that a file is checked in, and all that can be asked of it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby

from owl_lsp.model.axioms import AnnotationAssertion, Axiom, Change, Declaration, LogicalAxiom
from owl_lsp.model.expressions import Entity, Literal, NamedIndividual, signature
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES, local_name
from owl_lsp.syntax.editable import EditableSource, PlaceEdit
from owl_lsp.syntax.mappings.correspondences import parse_measure
from owl_lsp.syntax.source import AxiomOccurrence, Delta, Location, Problem, Source
from owl_lsp.workspace import membership, ownership
from owl_lsp.workspace.config.settings import Config
from owl_lsp.workspace.config.stated_axioms import EntailmentTest, StatedAxioms, read_stated_axioms
from owl_lsp.workspace.files import File
from owl_lsp.workspace.imports.resolver import Unresolved
from owl_lsp.workspace.imports_closure import ImportsClosure
from owl_lsp.workspace.indexes import logical_among
from owl_lsp.workspace.layout import Layout, import_problems, note_deleted_imports
from owl_lsp.workspace.names import NameFinder, NameProblem, entities_named
from owl_lsp.workspace.vfs import uris


class Project:
    """An imports closure with its settings and tests.

    Its `Workspace` keeps it up to date. Nothing that follows an edit is linear in its size.
    """

    def __init__(self, roots: tuple[str, ...]) -> None:
        self.roots = roots
        self.root = roots[0]
        self.config = Config()
        self.sources: Mapping[str, Source] = {}
        self._closure = ImportsClosure()
        self._layout = Layout({})
        self._stated: tuple[int, StatedAxioms] | None = None
        self.logical_axioms: Collection[LogicalAxiom] = _LogicalAxioms(self._closure, self._all)
        """Each once, in the order of the files."""

    @property
    def version(self) -> int:
        """Rises with every change to a file or a setting."""
        return self._closure.version

    @property
    def axioms(self) -> Collection[Axiom]:
        """Logical or not. The list is made on each call."""
        return list(self._all())

    @property
    def mapping_axioms(self) -> Collection[LogicalAxiom]:
        """Those that only mapping files state."""
        mapped = (a for source in self.sources.values() if source.is_mapping for a in source.axioms)
        stated = self._closure.ontologies.counts
        return {a: None for a in mapped if a not in stated and isinstance(a, LogicalAxiom)}.keys()

    @property
    def declared(self) -> Collection[Entity]:
        return self._closure.ontologies.declarations.entities.keys()

    @property
    def undeclared(self) -> Collection[Entity]:
        """Used by an ontology, never declared, and not built in."""
        return self._closure.ontologies.uses.undeclared.keys()

    @property
    def all_entities(self) -> Collection[Entity]:
        """Declared or used by an ontology."""
        return self._closure.ontologies.uses.counts.keys()

    @property
    def unresolved_imports(self) -> Sequence[Unresolved]:
        return self._layout.unresolved

    @property
    def problems(self) -> list[Problem]:
        problems = [problem for source in self.sources.values() for problem in source.problems]
        problems += filter(None, (file.encoding_problem for file in self._layout.files.values()))
        problems += import_problems(self._layout)
        return [*problems, *self.config.problems, *self._layout.problems, *self._read().problems]

    def take_changes(self) -> Delta:
        """The axioms, logical or not, added or removed since the last call; at first, all."""
        return self._closure.take_changes()

    def imported_uri(self, importer: str, iri: str) -> str | None:
        """The file that an import leads to."""
        return self._layout.targets.get((importer, iri))

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return [place for source in self._stating(axiom) for place in source.occurrences_of(axiom)]

    def definition(self, entity: Entity, *, exactly: bool = False) -> Location | None:
        """Where the entity is described, else declared, else used.

        For a diagnostic, any of these in a file that may be changed comes first. `exactly` is for
        navigation, which goes to the entity's axioms wherever they are.
        """

        def tier(source: Source) -> tuple[bool, bool]:
            return source.is_mapping, not (exactly or self.is_editable(source.uri))

        def rank(source: Source) -> tuple[bool, bool, bool]:
            annotations = self._closure.ontologies.annotations_by_subject[entity.iri]
            is_described = any(each in source.axioms for each in annotations)
            is_described = is_described or source.description(entity) is not None
            is_declared = Declaration(entity) in source.axioms
            return not is_described, not is_declared, not self.is_editable(source.uri)

        for _, group in groupby(sorted(self.sources.values(), key=tier), tier):
            sources = list(group)
            for source in sorted(sources, key=rank) if sources[1:] else sources:
                if span := (exactly and source.description(entity)) or source.definition(entity):
                    return Location(source.uri, span)
        return None

    def recent_changes(self, since: int) -> list[Axiom] | None:
        """What any file has added or removed since a version; None if that is no longer known."""
        return self._closure.changes_since(since)

    def editable(self, axiom: Axiom) -> bool:
        """Whether edits can take the axiom out of every file that states it."""
        stating = self._stating(axiom)
        return bool(stating) and all(self.is_editable(source.uri) for source in stating)

    def is_editable(self, uri: str) -> bool:
        return ownership.is_writable(self, uri)

    def editable_source(self, uri: str) -> EditableSource | None:
        """The file's source, if the file may be changed."""
        source = self.sources.get(uri)
        return source if isinstance(source, EditableSource) and self.is_editable(uri) else None

    def can_write(self, change: Change) -> bool:
        """Whether each file that states the old axiom, and may be changed, can say the change."""
        sources = (self.editable_source(each.uri) for each in self._stating(change.old))
        return all(source.can_write(change) for source in sources if source)

    def states(self, axiom: Axiom) -> bool:
        return axiom in self._closure

    def annotations(self, iri: str) -> list[AnnotationAssertion]:
        return list(self._closure.ontologies.annotations_by_subject[iri])

    def label(self, iri: str, languages: Sequence[str] | None = None) -> str | None:
        """In the first of the languages that has one; else untagged; else English; else any."""
        return self._closure.ontologies.label(iri, languages or self.config.languages)

    def entities(self, iri: str) -> list[Entity]:
        return entities_named(self._closure, iri)

    def kinds(self, iri: str) -> list[type[Entity]]:
        return [type(entity) for entity in self.entities(iri)]

    def iris_called(self, name: str) -> set[str]:
        """The IRIs that have this label or this local name."""
        ontologies = self._closure.ontologies
        named = (entity.iri for entity in ontologies.uses.by_local_name[name])
        return {*ontologies.iris_labelled(name), *named}

    def kinds_by_use(self, iri: str) -> list[type[Entity]]:
        return self._closure.ontologies.kinds_by_use(iri)

    def iri_of_label(self, label: str) -> str | None:
        iris = self._closure.ontologies.iris_labelled(label)
        return iris[0] if len(iris) == 1 else None

    def axioms_using(self, entity: Entity) -> list[Axiom]:
        parts = self._closure.ontologies, self._closure.mappings
        return list(dict.fromkeys(chain(*(part.axioms_by_entity[entity] for part in parts))))

    def resolve_name(self, text: str, uri: str | None = None) -> list[Entity]:
        """The entities of one IRI, or a `NameProblem`. The prefixes of `uri` count first."""
        return NameFinder(self._closure, self._prefixes(uri)).entities(text)

    def parse_axiom(self, text: str, uri: str | None = None) -> Axiom:
        """Either syntax, or a `NameProblem`. Only a full IRI may name an entity that is new."""
        from owl_lsp.syntax.text.axiom_text import AxiomSyntaxError, parse_axiom

        prefixes = self._prefixes(uri)
        finder = NameFinder(self._closure, prefixes)
        merged = {name: iri for each in reversed(prefixes) for name, iri in each.items()}
        try:
            axiom = parse_axiom(text, merged, self, finder.find)
        except AxiomSyntaxError as error:
            raise NameProblem(str(error)) from None
        for entity in signature(axiom):
            if entity.iri.startswith(RESERVED_NAMESPACES) or f"<{entity.iri}>" in text:
                continue
            known = self.entities(entity.iri)
            if not known:
                raise finder.unknown(local_name(entity.iri))
            if entity not in known and not isinstance(entity, NamedIndividual):
                raise finder.misused(entity, known[0])
        return axiom

    def tests(self) -> list[EntailmentTest]:
        return self._read().tests

    def kept_axioms(self) -> list[LogicalAxiom]:
        """Those of `keep` under [repair]."""
        return self._read().kept

    def removed_axioms(self) -> list[LogicalAxiom]:
        """Those of `remove` under [repair]."""
        return self._read().removed

    def confidence(self, axiom: Axiom) -> float | None:
        """The highest of its places; None if an ontology states it without one."""
        found: list[float | None] = []
        for source in self._stating(axiom):
            if source.is_mapping:
                found.append(source.confidence(axiom))
            elif self.config.confidence_annotation is None:
                return None
            else:
                found += map(self._annotated_confidence, source.occurrences_of(axiom))
        given = [confidence for confidence in found if confidence is not None]
        return max(given) if given and len(given) == len(found) else None

    def edits_for(self, changes: Iterable[Change]) -> dict[str, list[PlaceEdit]]:
        """Covers the files that may be changed. Each change must have passed `can_write`."""
        changes = list(changes)
        by_uri = {}
        for uri, source in self.sources.items():
            own = [change for change in changes if change.old in source.axioms]
            if own and (editable := self.editable_source(uri)):
                by_uri[uri] = editable.edits_for(own)
        return by_uri

    @property
    def files(self) -> list[File]:
        """For the workspace: the members and the test files."""
        tests = (test.file for test in self._layout.test_files)
        return list(dict.fromkeys([*self._layout.files.values(), *tests]))

    def arrange(self, layout: Layout, config: Config) -> bool:
        """For the workspace: takes on other files. Returns whether any were added or removed."""
        old_members, old_files = set(self._layout.files.values()), set(self.files)
        note_deleted_imports(layout, self._layout)
        self._layout, self.config = layout, config
        self.sources = {uri: file.source for uri, file in layout.files.items()}
        self._closure.version += 1
        members, files = set(layout.files.values()), self.files
        moved = old_members.symmetric_difference(members) | old_files.symmetric_difference(files)
        membership.leave(self._closure, sorted(old_files & moved, key=lambda file: file.uri))
        membership.join(self._closure, [f for f in files if f in moved and f in members])
        for file in moved.intersection(files) - members:
            file.names.closures.append(self._closure)
        return bool(moved)

    def release(self) -> None:
        """For the workspace: stops following the files, and keeps what it has."""
        for file in self.files:
            file.names.closures.remove(self._closure)
            if self._closure in file.stated_in:
                file.stated_in.remove(self._closure)

    def _all(self) -> Iterable[Axiom]:
        stated = [source.axioms for source in self.sources.values()]
        return stated[0] if len(stated) == 1 else dict.fromkeys(chain(*stated))

    def _stating(self, axiom: Axiom) -> list[Source]:
        return [source for source in self.sources.values() if axiom in source.axioms]

    def _prefixes(self, uri: str | None) -> list[Mapping[str, str]]:
        first = uris.normalise(uri) if uri else self.root
        ordered = sorted(self.sources.values(), key=lambda source: source.uri != first)
        return [source.prefixes for source in ordered]

    def _read(self) -> StatedAxioms:
        if self._stated is None or self._stated[0] != self.version:
            stated = read_stated_axioms(self.config, self._layout, self.parse_axiom, self._closure)
            self._stated = self.version, stated
        return self._stated[1]

    def _annotated_confidence(self, place: AxiomOccurrence) -> float | None:
        name = (self.config.confidence_annotation or "").strip("<>")
        prefix, _, rest = name.partition(":")
        expanded = self.sources[place.uri].prefixes.get(prefix, prefix + ":") + rest
        for annotation in place.annotations:
            iri, value = annotation.property.iri, annotation.value
            if (iri == expanded or local_name(iri) == name) and isinstance(value, Literal):
                return parse_measure(value.lexical)
        return None


class _LogicalAxioms(Collection[LogicalAxiom]):
    def __init__(self, closure: ImportsClosure, in_order: Callable[[], Iterable[Axiom]]) -> None:
        self._closure = closure
        self._in_order = in_order

    def __len__(self) -> int:
        return self._closure.logical_count

    def __contains__(self, axiom: object) -> bool:
        return isinstance(axiom, LogicalAxiom) and axiom in self._closure

    def __iter__(self) -> Iterator[LogicalAxiom]:
        return iter(logical_among(self._in_order()))
