"""The settings of owl-lsp.toml. None of them names a program, so a stranger's file is safe."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.source import Location, Problem
from owl_lsp.workspace.config import globs
from owl_lsp.workspace.vfs import uris

CONFIG_NAME = "owl-lsp.toml"
_NONE: Mapping[str, Any] = {}


class Setting(NamedTuple):
    """A value that may turn out wrong later, with the place to report that at."""

    value: str
    location: Location


class Network(NamedTuple):
    """Ontologies that are checked together with the mappings between them."""

    ontologies: tuple[Setting, ...]
    mappings: tuple[Setting, ...]


class Config(NamedTuple):
    """The valid settings of one owl-lsp.toml, and the problems of the rest.

    Entry points and the files of networks are URIs; axioms and globs are as written.
    """

    uri: str | None = None
    entry_points: tuple[Setting, ...] = ()
    networks: tuple[Network, ...] = ()
    skos: bool = True
    confidence_annotation: str | None = None
    languages: tuple[str, ...] = ()
    engine: str | None = None
    timeout: float | None = None
    entailed: tuple[Setting, ...] = ()
    not_entailed: tuple[Setting, ...] = ()
    entailed_files: tuple[Setting, ...] = ()
    not_entailed_files: tuple[Setting, ...] = ()
    keep: tuple[Setting, ...] = ()
    remove: tuple[Setting, ...] = ()
    protect: tuple[str, ...] = ()
    own: tuple[str, ...] = ()
    weights: Mapping[str, float] = _NONE
    """Those of `frequency`, `impact`, `usage` and `tests` that are set."""
    axiom_type_weights: Mapping[str, float] = _NONE
    severities: Mapping[str, str] = _NONE
    accepted: Path | None = None
    exclude: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    lint_profile: str | None = None

    @property
    def folder(self) -> Path | None:
        path = uris.to_path(self.uri) if self.uri else None
        return path.parent if path else None

    def is_excluded(self, uri: str) -> bool:
        return self._matches(uri, self.exclude)

    def is_protected(self, uri: str) -> bool:
        return self._matches(uri, self.protect)

    def is_claimed_as_own(self, uri: str) -> bool:
        return self._matches(uri, self.own)

    def _matches(self, uri: str, patterns: tuple[str, ...]) -> bool:
        if not patterns:
            return False
        path, folder = uris.to_path(uri), self.folder
        return path is not None and folder is not None and globs.matches(path, folder, patterns)
