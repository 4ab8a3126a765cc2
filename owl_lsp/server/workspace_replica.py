"""The editor's state, of which the server and the worker each keep a copy by the same updates."""

from __future__ import annotations

import gc
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from owl_lsp.reasoning.interning import release_unused_terms
from owl_lsp.server.settings import Settings
from owl_lsp.syntax.source import TextEdit
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.workspace import Workspace

_MOST_COLLECTED_BRIEFLY = 40_000
_MOST_NEW_OBJECTS = 5_000
"""New objects after which a quiet moment is used for collecting what edits have left."""
_SHORT_COLLECTIONS = 20
"""Of new objects only, between two long ones. An edit that arrives meanwhile has to wait."""


class Opened(NamedTuple):
    """A document was opened.

    The text is compressed, since this lives on while all of the file's imports are read.
    """

    uri: str
    packed: bytes
    language: str | None

    @classmethod
    def of(cls, uri: str, text: str, language: str | None) -> Opened:
        return cls(uri, zlib.compress(text.encode("utf-8", "surrogatepass"), 1), language)

    @property
    def text(self) -> str:
        return zlib.decompress(self.packed).decode("utf-8", "surrogatepass")


class Edited(NamedTuple):
    """A part of an open document was replaced."""

    uri: str
    edit: TextEdit


class Replaced(NamedTuple):
    """The whole text of an open document was replaced."""

    uri: str
    text: str


class Closed(NamedTuple):
    """A document was closed, so its file counts again."""

    uri: str


class ChangedOnDisk(NamedTuple):
    """A file, or anything in a folder, was created, changed or deleted."""

    uri: str


class FoldersSet(NamedTuple):
    """These are now the editor's workspace folders."""

    folders: tuple[str, ...]


Update = Opened | Edited | Replaced | Closed | ChangedOnDisk | FoldersSet | Settings

ProjectKey = tuple[tuple[str, ...], str | None]
"""Names the same project in both processes."""


class WorkspaceReplica:
    """One process's copy of the editor's workspace.

    Invariant: only `apply` changes the workspace, or the two copies would drift apart.
    """

    def __init__(self) -> None:
        self.workspace = Workspace()
        self.settings = Settings()
        self.folders: tuple[str, ...] = ()
        self.projects: dict[ProjectKey, Project] = {}
        self.keys: dict[str, ProjectKey] = {}
        """The project that each open file is checked in."""
        self._languages: dict[str, str | None] = {}
        self._versions: dict[Project, int] = {}
        self._has_loaded = False
        self._dropped_axioms = 0

    def apply(self, updates: Iterable[Update]) -> list[ProjectKey]:
        """Returns the projects that must be checked again."""
        before = self.settings
        for update in updates:
            self._apply(update)
        own = {uri: self.workspace.project(uri) for uri in self.workspace.open_uris}
        self.keys = {uri: (project.roots, project.config.uri) for uri, project in own.items()}
        self.projects = {self.keys[uri]: project for uri, project in own.items()}
        versions, self._versions = self._versions, {each: each.version for each in own.values()}
        self._has_loaded |= versions.keys() != self._versions.keys()
        self._dropped_axioms += _size(versions.keys() - self._versions.keys())
        return [
            key
            for key, each in self.projects.items()
            if versions.get(each) != each.version
            or before.options(each.config) != self.settings.options(each.config)
        ]

    def replay(self) -> list[Update]:
        """The updates that bring a new copy to this state."""
        opened = (
            Opened.of(uri, self.workspace.text(uri), self._languages[uri]) for uri in self.keys
        )
        return [self.settings, FoldersSet(self.folders), *opened]

    def collect_garbage(self, *, briefly: bool = False) -> None:
        """For a quiet moment. Frees the terms of closed projects, once they are a good part of all.

        What was loaded is hidden from the collector, whose pauses would be long. `briefly` puts
        off a long one, such as a search for fixes leaves just when the fix is about to be applied.
        """
        if self._dropped_axioms > _size(self.projects.values()) / 4:
            self._dropped_axioms = 0
            release_unused_terms()
            self._has_loaded = bool(self.projects)
        if self._has_loaded:
            self._has_loaded = False
            gc.freeze()
        elif briefly and gc.get_count()[0] > _MOST_COLLECTED_BRIEFLY:
            return
        elif gc.get_count()[0] > _MOST_NEW_OBJECTS:
            gc.collect(0 if gc.get_count()[1] < _SHORT_COLLECTIONS else 2)

    def _apply(self, update: Update) -> None:
        match update:
            case Edited(uri, edit):
                self.workspace.change(uri, edit)
            case Replaced(uri, text):
                self.workspace.replace(uri, text)
            case Opened(uri, _, language):
                self._languages[uri] = language
                self.workspace.open(uri, update.text, language)
            case Closed(uri):
                del self._languages[uri]
                self.workspace.close(uri)
            case ChangedOnDisk(uri):
                self.workspace.file_changed(uri)
            case FoldersSet(folders):
                self.folders = folders
                self.workspace.set_folders(folders)
            case Settings():
                self.settings = update


def _size(projects: Iterable[Project]) -> int:
    return sum(len(source.axioms) for each in projects for source in each.sources.values())
