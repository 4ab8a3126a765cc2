"""Finds the files on disk that say how others are read: owl-lsp.toml and SSSOM's metadata."""

from __future__ import annotations

from owl_lsp.syntax.lines import line_and_cause
from owl_lsp.syntax.source import Metadata, Position, UnreadableError
from owl_lsp.workspace.config.settings import CONFIG_NAME, Config
from owl_lsp.workspace.files import read_from_disk
from owl_lsp.workspace.vfs import uris

_DEFAULTS = Config()


class Configs:
    """Finds the nearest owl-lsp.toml, in a file's folder or above it.

    Each is read once until `forget`.
    """

    def __init__(self) -> None:
        self._by_folder: dict[str, Config | None] = {}

    def of(self, uri: str) -> Config:
        for folder in uris.folders_above(uri):
            if folder not in self._by_folder:
                self._by_folder[folder] = _read_config(folder + CONFIG_NAME)
            if config := self._by_folder[folder]:
                return config
        return _DEFAULTS

    def forget(self) -> None:
        self._by_folder.clear()


def read_metadata(table: str) -> Metadata | None:
    """Raises `UnreadableError`."""
    uri = next(filter(uris.exists, metadata_names(table)), None)
    return None if uri is None else Metadata(uri, read_from_disk(uri))


def metadata_names(table: str) -> list[str]:
    """For `a.sssom.tsv` or `a.tsv`, the first is `a.sssom.yml`."""
    stem = table.rpartition(".")[0].removesuffix(".sssom")
    return [stem + suffix for suffix in (".sssom.yml", ".sssom.yaml", ".yml", ".yaml")]


def _read_config(uri: str) -> Config | None:
    if not uris.exists(uri):
        return None
    from owl_lsp.workspace.config.parsing import parse_config, unusable_config

    try:
        return parse_config(uri, read_from_disk(uri))
    except UnreadableError as error:
        line, cause = line_and_cause(error)
        return unusable_config(uri, cause, Position(line, 0))
