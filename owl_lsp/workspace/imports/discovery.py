"""Finds ontology files in folders, reading only the start of each."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from owl_lsp.syntax.formats import MAPPING_FORMATS, refusal, sniff
from owl_lsp.syntax.headers import Header, read_header
from owl_lsp.workspace.config.settings import CONFIG_NAME, Config
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.archives import ARCHIVE_SUFFIXES
from owl_lsp.workspace.vfs.reading import read_head

MAX_SCANNED_ENTRIES = 50_000
MAX_SCANNED_ONTOLOGIES = 5_000

TABLE_SUFFIXES = (".tsv", ".csv")
_TEXT_SUFFIXES = (".ofn", ".omn", ".fss", ".owl")
ONTOLOGY_SUFFIXES = (*_TEXT_SUFFIXES, ".owx", ".rdf", ".rdfs", ".ttl", ".nt", ".xml")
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
    """The ontology and version IRIs of the files in one folder."""

    def __init__(self, folder: str) -> None:
        self.headers: dict[str, Header] = {}
        self._folder = folder
        if root := uris.to_path(folder):
            candidates = filter(has_ontology_suffix, files_below(root, MAX_SCANNED_ENTRIES))
            for path in islice(candidates, MAX_SCANNED_ONTOLOGIES):
                self.headers[uris.from_path(path)] = read_header(read_head(path))

    def file_changed(self, uri: str) -> None:
        path = uris.to_path(uri)
        self.headers.pop(uri, None)
        if path and uri.startswith(self._folder) and has_ontology_suffix(path):
            is_skipped = any(map(_is_skipped, uri[len(self._folder) :].split("/")[:-1]))
            if uris.exists(uri) and not is_skipped:
                self.headers[uri] = read_header(read_head(path))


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
    """RDF counts if it uses OWL at all, as its header may be missing or its start damaged."""
    name = path.name.lower()
    if name.endswith(_TEXT_SUFFIXES):
        return os.path.isfile(path)
    head = read_head(path) if has_ontology_suffix(path) else ""
    found = sniff(head)
    if found in MAPPING_FORMATS or (found and refusal(found, name)):
        return False
    return "www.w3.org/2002/07/owl" in head and ("Ontology" in head or not name.endswith(".xml"))
