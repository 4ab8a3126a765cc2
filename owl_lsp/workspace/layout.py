"""Which files make up a project: its roots, all that they import, and its test files."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.source import Location, Problem
from owl_lsp.workspace.config import globs
from owl_lsp.workspace.config.settings import Config, Setting
from owl_lsp.workspace.files import File
from owl_lsp.workspace.imports.discovery import (
    MAX_SCANNED_ENTRIES,
    files_below,
    has_ontology_suffix,
)
from owl_lsp.workspace.imports.resolver import ImportResolver, Scope, Unresolved
from owl_lsp.workspace.vfs import uris

MAX_IMPORTED_FILES = 2_000


class TestFile(NamedTuple):
    """A file whose logical axioms must all be entailed, or must each not be."""

    file: File
    entailed: bool


class Layout:
    """The files of a project. Each import of one of them is in `targets` or in `unresolved`."""

    def __init__(self, files: dict[str, File]) -> None:
        self.files = files
        """The roots first, and then their imports, nearest first."""
        self.targets: dict[tuple[str, str], str] = {}
        """From an importer and an imported IRI to the file."""
        self.substituted: dict[tuple[str, str], str] = {}
        """For some of those, the missing file in whose place the target is used."""
        self.unresolved: list[Unresolved] = []
        self.problems: list[Problem] = []
        self.has_tests: bool = False
        self.test_files: list[TestFile] = []


def follow_imports(
    roots: Sequence[str],
    folders: Sequence[str],
    load: Callable[[str], File],
    resolver: ImportResolver,
) -> Layout:
    layout = Layout({root: load(root) for root in roots})
    scope = Scope(roots[0], {uri: file.header for uri, file in layout.files.items()}, folders)
    queue = list(layout.files.values())
    for importer in queue:
        imported = dict.fromkeys(each.iri for each in importer.source.imports)
        if imported:
            layout.problems += resolver.catalog_problems(importer.uri, scope.root)
        for iri in imported:
            found: str | Unresolved
            if len(layout.files) + len(layout.unresolved) > MAX_IMPORTED_FILES:
                cause = f"a project can have at most {MAX_IMPORTED_FILES:,} imports"
                found = _left_out(importer, iri, cause)
            else:
                found = resolver.resolve(iri, importer.uri, scope)
            if isinstance(found, Unresolved):
                layout.unresolved.append(found)
                continue
            layout.targets[importer.uri, iri] = found
            if missing := resolver.missing_entry(iri, importer.uri, scope.root, found):
                layout.substituted[importer.uri, iri] = missing
            if found not in layout.files:
                file = load(found)
                if file.error:
                    unresolved = _left_out(importer, iri, str(file.error))
                    layout.unresolved.append(unresolved._replace(targets=[found]))
                else:
                    layout.files[found] = file
                    queue.append(file)
    layout.problems = list(dict.fromkeys(layout.problems))
    return layout


def note_deleted_imports(layout: Layout, before: Layout) -> None:
    """Notes each import whose file is gone, and which leads to one with other axioms instead."""
    for key, target in layout.targets.items():
        former = before.substituted.get(key) or before.targets.get(key, target)
        if former != target and not uris.exists(former):
            old, new = before.files.get(former), layout.files.get(target)
            is_moved = old and new and set(old.source.axioms) == set(new.source.axioms)
            if not is_moved:
                layout.substituted.setdefault(key, former)


def import_problems(layout: Layout) -> Iterator[Problem]:
    messages = {(e.importer, e.iri): ("unresolved-import", e.message) for e in layout.unresolved}
    for key, missing in layout.substituted.items():
        used, absent = (uris.to_path(uri) or uri for uri in (layout.targets[key], missing))
        message = f"There is no file {absent}, so {used}, which has the same IRI, is used instead."
        messages.setdefault(key, ("substituted-import", message))
    for uri in dict.fromkeys(importer for importer, _ in messages):
        for iri, span in layout.files[uri].source.imports:
            if found := messages.get((uri, iri)):
                yield Problem(*found, Location(uri, span))


def add_tests(layout: Layout, config: Config, load: Callable[[str], File]) -> None:
    """A test file is not itself put to the tests."""
    patterns = [(each, True) for each in config.entailed_files]
    patterns += [(each, False) for each in config.not_entailed_files]
    found = [
        (pattern, entailed, list(_matching(pattern, config))) for pattern, entailed in patterns
    ]
    if any(next(iter(layout.files)) in matches for _, _, matches in found):
        return
    layout.has_tests = True
    for pattern, entailed, matches in found:
        if not matches:
            message = f"No file matches `{pattern.value}`, so it tests nothing."
            layout.problems.append(Problem("configuration", message, pattern.location))
        for file in map(load, matches):
            if file.error:
                message = f"A test file is left out: {file.error}"
                layout.problems.append(Problem("configuration", message, pattern.location))
            else:
                layout.test_files.append(TestFile(file, entailed))


def _left_out(importer: File, iri: str, cause: str) -> Unresolved:
    return Unresolved(importer.uri, iri, f"The import <{iri}> is left out: {cause}")


def _matching(pattern: Setting, config: Config) -> Iterator[str]:
    assert config.folder, "patterns come from a file"
    start = globs.fixed_start(config.folder, pattern.value)
    if uris.exists(uri := uris.from_path(start)):
        yield uri
    for path in sorted(filter(has_ontology_suffix, files_below(start, MAX_SCANNED_ENTRIES))):
        if globs.matches(path, config.folder, [pattern.value]):
            yield uris.from_path(path)
