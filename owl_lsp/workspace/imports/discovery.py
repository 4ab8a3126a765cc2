"""Finds ontology files in folders, and reads their headers."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from owl_lsp.syntax.formats import (
    HEAD_LENGTH,
    MAPPING_FORMATS,
    Format,
    detect,
    is_ontology,
)
from owl_lsp.syntax.readers import READERS
from owl_lsp.syntax.source import Header, UnreadableError
from owl_lsp.workspace.config.settings import CONFIG_NAME, Config
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.archives import ARCHIVE_SUFFIXES
from owl_lsp.workspace.vfs.reading import read_head, read_text

MAX_SCANNED_ENTRIES = 50_000
MAX_SCANNED_ONTOLOGIES = 5_000

TABLE_SUFFIXES = (".tsv", ".csv")
_TEXT_SUFFIXES = (".ofn", ".omn", ".fss", ".owl", ".obo")
ONTOLOGY_SUFFIXES = (*_TEXT_SUFFIXES, ".owx", ".rdf", ".rdfs", ".ttl", ".nt", ".xml")
_CHUNK_LENGTH = 4096
_HEADER_WORD = re.compile(r"Ontology(?![\w/-])|ontology:|ONTOLOGY:")
_SKIPPED_FOLDERS = ("node_modules", "__pycache__", "site-packages")


def ontology_files(folder: Path, config_of: Callable[[str], Config]) -> list[Path]:
    """What a check of a folder covers: ontologies, and the mapping files of networks."""
    config, found = config_of(uris.from_path(folder / CONFIG_NAME)), []
    for path in files_below(folder):
        if has_ontology_suffix(path) or path.name.lower().endswith(TABLE_SUFFIXES):
            uri = uris.from_path(path)
            mapped = (name for each in config_of(uri).networks for name, _ in each.mappings)
            is_packed = unpacked_name(path.name) != path.name
            if (
                not is_packed
                and not config.is_excluded(uri)
                and (uri in mapped or _is_ontology(path))
            ):
                found.append(path)
    return sorted(found)


def has_ontology_suffix(path: Path) -> bool:
    return unpacked_name(path.name).lower().endswith(ONTOLOGY_SUFFIXES)


def unpacked_name(name: str) -> str:
    """`pizza.owl` for `pizza.owl.gz`."""
    return name.rpartition(".")[0] if name.lower().endswith(ARCHIVE_SUFFIXES) else name


def files_below(folder: Path, most_entries: int | None = None) -> Iterator[Path]:
    """Shallow files first. Hidden folders and links to folders are not entered."""
    for entry in islice(_entries(folder), most_entries):
        if entry is not None:
            yield Path(entry)


class HeaderIndex:
    """The ontology and version IRIs of the files in one folder.

    Invariant: an entry of `headers` is final unless its file is in `unfinished`.
    """

    def __init__(self, folder: str) -> None:
        self.headers: dict[str, Header] = {}
        self.unfinished: set[str] = set()
        """The files whose header does not end within their first kilobytes."""
        self._folder = folder
        if root := uris.to_path(folder):
            candidates = filter(has_ontology_suffix, files_below(root, MAX_SCANNED_ENTRIES))
            for path in islice(candidates, MAX_SCANNED_ONTOLOGIES):
                self._read_start(uris.from_path(path), path)

    def file_changed(self, uri: str) -> None:
        path = uris.to_path(uri)
        self.headers.pop(uri, None)
        self.unfinished.discard(uri)
        if path and uri.startswith(self._folder) and has_ontology_suffix(path):
            is_skipped = any(map(_is_skipped, uri[len(self._folder) :].split("/")[:-1]))
            if uris.exists(uri) and not is_skipped:
                self._read_start(uri, path)

    def finish(self, uri: str) -> Header:
        """Reads on in an unfinished file, which may mean parsing all of it."""
        self.unfinished.discard(uri)
        if path := uris.to_path(uri):
            with suppress(UnreadableError):
                self.headers[uri] = _header_in(read_text(path, lenient=True).text, uri)[0]
        return self.headers[uri]

    def _read_start(self, uri: str, path: Path) -> None:
        head = read_head(path)
        self.headers[uri], is_used_up = _header_in(head, uri)
        # A character takes at most four bytes, so a shorter head is the whole file.
        if is_used_up and len(head) >= HEAD_LENGTH // 4 - 1:
            self.unfinished.add(uri)


def _header_in(text: str, uri: str) -> tuple[Header, bool]:
    """The header, and whether more text could have changed it."""
    found = detect(text, unpacked_name(uri))
    if found not in READERS or found in MAPPING_FORMATS:
        return Header(), False
    if found is not Format.OBO and not _HEADER_WORD.search(text):
        return Header(), True
    starts = iter(range(0, len(text), _CHUNK_LENGTH))
    header = READERS[found].read_header((text[at : at + _CHUNK_LENGTH] for at in starts), uri)
    return header, next(starts, None) is None


def _entries(folder: Path) -> Iterator[str | None]:
    """The path of each file, and None for every other entry, so that all count to a limit."""
    pending = deque([str(folder)])
    while pending:
        try:
            with os.scandir(pending.popleft()) as scan:
                entries = sorted(scan, key=lambda entry: entry.name)
        except OSError:
            continue
        for entry in entries:
            is_folder = entry.is_dir(follow_symlinks=False)
            if is_folder and not _is_skipped(entry.name):
                pending.append(entry.path)
            yield None if is_folder else entry.path


def _is_skipped(folder_name: str) -> bool:
    return folder_name.startswith(".") or folder_name in _SKIPPED_FOLDERS


def _is_ontology(path: Path) -> bool:
    """A file that is named as an ontology counts whatever it holds, so that it is reported."""
    if path.name.lower().endswith(_TEXT_SUFFIXES):
        return os.path.isfile(path)
    head = read_head(path) if has_ontology_suffix(path) else ""
    return bool(head) and is_ontology(head, path.name)
