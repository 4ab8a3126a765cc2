"""Notices changes to the files in use, which editors miss outside their folders or altogether."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from owl_lsp.server.documents import holds_settings
from owl_lsp.server.workspace_replica import WorkspaceReplica
from owl_lsp.workspace.config.settings import CONFIG_NAME
from owl_lsp.workspace.imports.catalogs import CATALOG_NAME
from owl_lsp.workspace.imports.discovery import (
    ONTOLOGY_SUFFIXES,
    TABLE_SUFFIXES,
    has_ontology_suffix,
)
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.archives import ARCHIVE_SUFFIXES

_SUFFIXES = (*ONTOLOGY_SUFFIXES, *ARCHIVE_SUFFIXES, *TABLE_SUFFIXES, ".yml", ".yaml", ".toml")
WATCHED_GLOB = "**/*.{" + ",".join(each.removeprefix(".") for each in _SUFFIXES) + "}"

_Stamp = tuple[int, int, int] | None
_UNKNOWN = (-1, -1, -1)


class DiskWatch:
    """The last seen state of each file that a project has read or is waiting for."""

    def __init__(self, replica: WorkspaceReplica) -> None:
        self._replica = replica
        self._stamps: dict[str, _Stamp] = {}

    def follow(self, read_since: int) -> None:
        """Takes on the files that came into use. One written meanwhile counts as changed."""
        used = self._in_use()
        for uri in used - self._stamps.keys():
            stamp = _stamp(uri)
            is_doubtful = stamp is not None and read_since <= stamp[0] <= time.time_ns()
            self._stamps[uri] = _UNKNOWN if is_doubtful else stamp
        # An import that was deleted is no longer in use, but may come back.
        for uri in self._stamps.keys() - used:
            if self._stamps[uri] is not None or not self._replica.projects:
                del self._stamps[uri]

    def changed(self) -> list[str]:
        """Each change is reported once."""
        return [uri for uri in list(self._stamps) if self.is_news(uri)]

    def may_matter(self, uri: str) -> bool:
        """Every update interrupts the worker, so a write to some table or log should cause none."""
        return (
            uri in self._stamps
            or holds_settings(uri)
            or has_ontology_suffix(Path(uris.file_name(uri)))
        )

    def is_news(self, uri: str) -> bool:
        """Whether the file may differ from what was read, or is one that is not followed."""
        if uri not in self._stamps:
            return True
        before, self._stamps[uri] = self._stamps[uri], _stamp(uri)
        return before != self._stamps[uri]

    def _in_use(self) -> set[str]:
        used: set[str] = set()
        for project in self._replica.projects.values():
            used.update(file.uri for file in project.files)
            used.update(_settings_files(project.sources))
            used.update(_awaited_files(project))
            if project.config.accepted:
                used.add(uris.from_path(project.config.accepted))
        return set(filter(uris.is_file, used - self._replica.keys.keys()))


def _awaited_files(project: Project) -> Iterator[str]:
    """Those whose coming or changing would make a difference, though they are not members."""
    for unresolved in project.unresolved_imports:
        yield from unresolved.targets
    for network in project.config.networks:
        yield from (name for name, _ in network.ontologies + network.mappings)
    yield from (name for name, _ in project.config.entry_points)
    for source in project.sources.values():
        yield from source.metadata_files()


def _settings_files(sources: Iterable[str]) -> set[str]:
    folders = {folder for uri in sources for folder in uris.folders_above(uri)}
    return {folder + name for folder in folders for name in (CONFIG_NAME, CATALOG_NAME)}


def _stamp(uri: str) -> _Stamp:
    try:
        status = os.stat(uris.to_path(uri) or "")
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
