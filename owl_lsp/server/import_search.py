"""Looks for missing imports in the folders that no file watcher of the editor covers."""

from __future__ import annotations

import asyncio
import os
import time
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from pathlib import Path

from owl_lsp.server.workspace_replica import WorkspaceReplica
from owl_lsp.workspace.imports.discovery import (
    MAX_SCANNED_ENTRIES,
    files_below,
    has_ontology_suffix,
)
from owl_lsp.workspace.vfs import uris

_PAUSE_FACTOR = 20
"""After a scan, the next waits this many times as long as it took."""


_Stamp = tuple[int, int]
"""The inode, and the time of its last change, which a rename moves too."""


class ImportSearch:
    """While an import is unresolved, notices the ontology files that appear, move or change.

    Invariant: the disk is scanned only in a thread, and only while some import is missing.
    """

    def __init__(self, replica: WorkspaceReplica, report: Callable[[list[str]], None]) -> None:
        self._replica = replica
        self._report = report
        self._started_at = time.time_ns()
        self._files: dict[str, dict[Path, _Stamp]] = {}
        self._scan: asyncio.Task[None] | None = None

    def poll(self, has_watchers: bool) -> None:
        folders = self._folders(has_watchers)
        if folders and (self._scan is None or self._scan.done()):
            self._scan = asyncio.ensure_future(self._search(folders))

    def _folders(self, has_watchers: bool) -> set[str]:
        opened = [uris.normalise(each).rstrip("/") + "/" for each in self._replica.folders]
        found: set[str] = set()
        for project in self._replica.projects.values():
            if project.unresolved_imports:
                found.update(() if has_watchers else opened)
                if not project.root.startswith(tuple(opened)):
                    found.update(list(uris.folders_above(project.root))[:1])
        return found

    async def _search(self, folders: Iterable[str]) -> None:
        start = time.monotonic()
        for folder in folders:
            if root := uris.to_path(folder):
                before = self._files.get(folder)
                now = self._files[folder] = await asyncio.to_thread(_ontology_files, root)
                if before is None:
                    changed = await asyncio.to_thread(_touched, root, now, self._started_at)
                else:
                    changed = [p for p in before.keys() | now if before.get(p) != now.get(p)]
                self._report(list(map(uris.from_path, changed)))
        await asyncio.sleep(_PAUSE_FACTOR * (time.monotonic() - start))


def _ontology_files(root: Path) -> dict[Path, _Stamp]:
    found = {}
    for path in filter(has_ontology_suffix, files_below(root, MAX_SCANNED_ENTRIES)):
        with suppress(OSError):
            status = os.stat(path)
            found[path] = status.st_ino, status.st_ctime_ns
    return found


def _touched(root: Path, files: Collection[Path], since: int) -> list[Path]:
    """With no earlier scan to compare, the files that may have come to their place since then."""
    places = {each for path in files for each in (path, *path.parents) if root in each.parents}
    recent = set()
    for each in places:
        with suppress(OSError):
            if os.stat(each).st_ctime_ns >= since:
                recent.add(each)
    return [path for path in files if not recent.isdisjoint((path, *path.parents))]
