"""A project as it was at a git revision: its files, its catalogs and its imports."""

from __future__ import annotations

import hashlib
import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path

from owl_lsp.model.axioms import Axiom, LogicalAxiom
from owl_lsp.model.expressions import AnonymousIndividual
from owl_lsp.model.terms import Term, subterms, with_parts
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace import membership
from owl_lsp.workspace.baseline import Baseline
from owl_lsp.workspace.files import File
from owl_lsp.workspace.imports.catalogs import Catalog, parse_catalog
from owl_lsp.workspace.imports.discovery import TABLE_SUFFIXES, has_ontology_suffix
from owl_lsp.workspace.imports.resolver import ImportResolver, Scope
from owl_lsp.workspace.layout import follow_imports
from owl_lsp.workspace.ownership import is_upstream
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.git import Blob, Commit, GitError, Repository
from owl_lsp.workspace.vfs.reading import decode, read_bytes
from owl_lsp.workspace.workspace import configure_tables

_MOST_DELETED_FILES = 50
_LARGE_FILE_POINTER = re.compile(rb"version https://git-lfs\S*\s+oid sha256:(\w+)")
_SOMEONE = AnonymousIndividual("", "")


def repository_of(project: Project) -> Repository | None:
    path = _real_path(project.root)
    return Repository.around(path) if path else None


def baseline_at(project: Project, revision: str) -> Baseline:
    """Raises `GitError`. A file that git does not follow is taken to have been as it is."""
    repository = repository_of(project)
    if repository is None:
        where = uris.to_path(project.root) or project.root
        raise GitError(f"{where} is not in a git repository")
    old = _OldFiles(project, repository.commit(revision)).project()
    axioms = _with_present_blank_nodes(old.logical_axioms, project.logical_axioms)
    return Baseline(revision, project.logical_axioms, axioms, old)


class _OldFiles(ImportResolver):
    """Resolves imports and loads files as in a commit, parsing only those that have changed."""

    def __init__(self, present: Project, commit: Commit) -> None:
        super().__init__(dict)
        self._present = present
        self._commit = commit
        self._present_files = {file.uri: file for file in present.files}
        self._loaded: dict[str, File] = {}

    def project(self) -> Project:
        """An unchanged file is parsed again only if names that it uses had another meaning."""
        present, top = self._present, uris.from_path(self._commit.repository.top) + "/"
        roots = tuple(
            dict.fromkeys(old for uri in present.roots for old in self._roots(uri, set()))
        )
        while True:
            project = Project(roots or present.roots)
            if not roots:
                return project
            layout = follow_imports(roots, [top], self._load, self)
            configure_tables(layout, present.config)
            project.arrange(layout, present.config)
            membership.settle(layout.files.values())
            files = layout.files.values()
            misread = [f for f in files if isinstance(f, _UnchangedFile) and f.names.refresh(None)]
            if not misread:
                return project
            project.release()
            for uri, file in layout.files.items():
                if file in misread:
                    self._loaded[uri] = File(uri, file.text, base=self.address_of(uri))
                elif isinstance(file, _UnchangedFile):
                    self._loaded[uri] = _UnchangedFile(self._present_files[uri])

    def exists(self, uri: str) -> bool:
        return self._blob(uri) is not None or self._is_taken_as_it_is(uri)

    def read_catalog(self, uri: str) -> Catalog | None:
        if blob := self._blob(uri):
            return parse_catalog(uri, _text_of(blob.read(), uri))
        # Protégé writes a catalog that many projects never commit.
        return super().read_catalog(uri)

    def find_by_iri(self, iri: str, importer: str, scope: Scope) -> str | None:
        for found in self._candidates(iri, importer, scope):
            if found and self.exists(found):
                names = self._load(found).header
                if any(name and name.rstrip("#/") == iri.rstrip("#/") for name in names):
                    return found
        return None

    def _candidates(self, iri: str, importer: str, scope: Scope) -> Iterator[str | None]:
        yield from scope.given
        yield self._present.imported_uri(importer, iri)
        yield from self._present.sources
        yield super().find_by_iri(iri, importer, scope)
        yield from self._deleted

    def _roots(self, uri: str, seen: set[str]) -> Iterator[str]:
        """A file that is new stands for its imports, which are no newer for being imported."""
        seen.add(uri)
        if self.exists(uri):
            yield uri
        elif former := self._former_name(uri):
            yield former
        else:
            for each in self._present.sources[uri].imports:
                imported = self._present.imported_uri(uri, each.iri)
                if imported and imported in self._present.sources and imported not in seen:
                    yield from self._roots(imported, seen)

    def _former_name(self, uri: str) -> str | None:
        """A deleted file with the same ontology IRI, or else with mostly the same axioms."""
        source = self._present.sources[uri]

        def likeness(deleted: str) -> float:
            old = self._load(deleted).source
            shared = sum(axiom in source.axioms for axiom in old.axioms)
            has_same_iri = old.ontology_iri is not None and old.ontology_iri == source.ontology_iri
            return has_same_iri + shared / max(1, len(old.axioms))

        best = max(self._deleted, key=likeness, default=None)
        return best if best and likeness(best) >= 0.5 else None

    @cached_property
    def _deleted(self) -> list[str]:
        paths = (
            path
            for path in self._commit.paths()
            if has_ontology_suffix(path) or path.name.lower().endswith(TABLE_SUFFIXES)
        )
        deleted = [uris.from_path(path) for path in paths if not os.path.lexists(path)]
        folders = list(uris.folders_above(self._present.root))
        deleted.sort(key=lambda uri: -sum(map(uri.startswith, folders)))
        return deleted[:_MOST_DELETED_FILES]

    def _blob(self, uri: str) -> Blob | None:
        path = _real_path(uri)
        commit = self._commit.governing(path) if path else None
        return commit.blob(path) if commit and path else None

    def _is_taken_as_it_is(self, uri: str) -> bool:
        """Such a file is outside the repository, or is downloaded or built and never committed."""
        path = _real_path(uri)
        if path is None or not uris.exists(uri):
            return False
        commit = self._commit.governing(path)
        return commit is None or is_upstream(self._present, uri) or commit.repository.ignores(path)

    def _load(self, uri: str, *_: object) -> File:
        if uri not in self._loaded:
            self._loaded[uri] = self._read(uri)
        return self._loaded[uri]

    def _read(self, uri: str) -> File:
        present, blob = self._present_files.get(uri), self._blob(uri)
        if blob is None:
            return _UnchangedFile(present) if present else File(uri, base=self.address_of(uri))
        if present is None:
            return File(uri, self._old_text(uri, blob))
        try:
            text = present.text
        except UnreadableError:
            text = ""
        if blob.holds(text.encode(errors="replace")):
            return _UnchangedFile(present)
        old = self._old_text(uri, blob)
        if "\r\n" in text and "\r" not in old:
            # Git turns line ends on checkout, also those inside a literal.
            old = old.replace("\n", "\r\n")
        return _UnchangedFile(present) if old == text else File(uri, old)

    def _old_text(self, uri: str, blob: Blob) -> str:
        data, path = blob.read(), uris.to_path(uri)
        if path and (pointer := _LARGE_FILE_POINTER.match(data)):
            data = read_bytes(path) if uris.exists(uri) else b""
            if hashlib.sha256(data).hexdigest().encode() != pointer[1]:
                raise GitError(f"{path} has changed, and its old text is in Git LFS")
        return _text_of(data, uri)


class _UnchangedFile(File):
    """Lends the source of a present file to an old project, which must not reinterpret it."""

    def __init__(self, present: File) -> None:
        vars(self).update(vars(present))
        self.stated_in = []
        self.names = present.names.copy()

    def declarations_before_context(self) -> list[Axiom] | None:
        return None

    def update_context(self, suspects: Collection[str] | None) -> None:
        return None


def _text_of(data: bytes, uri: str) -> str:
    """What was no text gave no axioms."""
    try:
        return decode(data, uri, lenient=True).text
    except UnreadableError:
        return ""


def _real_path(uri: str) -> Path | None:
    path = uris.to_path(uri)
    return Path(os.path.realpath(path)) if path else None


def _with_present_blank_nodes(
    old: Collection[LogicalAxiom], present: Collection[LogicalAxiom]
) -> list[LogicalAxiom]:
    """Tools number anonymous individuals anew whenever they save, which changes no axiom."""
    axioms = list(old)
    renumbered = [(n, a) for n, a in enumerate(axioms) if a not in present and _is_anonymous(a)]
    alike: dict[Term, list[LogicalAxiom]] = defaultdict(list)
    for axiom in present if renumbered else ():
        if axiom not in old and _is_anonymous(axiom):
            alike[_unnumbered(axiom)].append(axiom)
    for position, axiom in renumbered:
        if candidates := alike[_unnumbered(axiom)]:
            axioms[position] = candidates.pop(0)
    return axioms


def _is_anonymous(axiom: LogicalAxiom) -> bool:
    return any(type(part) is AnonymousIndividual for part in subterms(axiom))


def _unnumbered(term: Term) -> Term:
    if type(term) is AnonymousIndividual:
        return _SOMEONE
    return with_parts(term, [_unnumbered(part) for part in term.parts]) if term.parts else term
