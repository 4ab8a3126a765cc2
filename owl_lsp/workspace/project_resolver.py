"""Decides which project a file is checked in, and which files a project has."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.source import Header, Problem
from owl_lsp.workspace.config.lookup import Configs
from owl_lsp.workspace.config.settings import Config, Setting
from owl_lsp.workspace.files import File
from owl_lsp.workspace.imports.resolver import ImportResolver, Scope, Unresolved
from owl_lsp.workspace.layout import Layout, add_tests, follow_imports
from owl_lsp.workspace.vfs import uris


class ProjectKey(NamedTuple):
    """What identifies a project."""

    roots: tuple[str, ...]
    config_uri: str | None


class ProjectResolver:
    """Assigns files to projects. Its answers are cached until `forget_keys`."""

    def __init__(
        self, load: Callable[[str], File], open_headers: Callable[[], Mapping[str, Header]]
    ) -> None:
        self.folders: list[str] = []
        self.configs = Configs()
        self.resolver = ImportResolver(open_headers)
        self._load = load
        self._keys: dict[tuple[str, tuple[str, ...]], ProjectKey] = {}
        self._reached: dict[tuple[str, ...], frozenset[str]] = {}

    def key_of(self, uri: str, extra: tuple[str, ...]) -> ProjectKey:
        if (uri, extra) not in self._keys:
            config = self.configs.of(uri)
            roots = self._configured_roots(uri, config)
            if roots is None:
                roots = (uri,) if extra else (*self._aligned_ontologies(uri, config), uri)
            self._keys[uri, extra] = ProjectKey(tuple(dict.fromkeys(roots + extra)), config.uri)
        return self._keys[uri, extra]

    def lay_out(self, key: ProjectKey) -> tuple[Layout, Config]:
        config = self.configs.of(key.config_uri or "")
        layout = self._follow(key.roots, config)
        groups = list(_groups(config))
        for uri, location in (setting for group in groups for setting in group):
            if not uris.exists(uri):
                message = f"There is no file {uris.to_path(uri) or uri}."
                layout.problems.append(Problem("configuration", message, location))
        if not groups or any(setting.value == key.roots[0] for g in groups for setting in g):
            add_tests(layout, config, self._load)
        return layout, config

    def forget_keys(self) -> None:
        self._keys.clear()
        self._reached.clear()

    def _configured_roots(self, uri: str, config: Config) -> tuple[str, ...] | None:
        """Being named beats being imported, and needs no other file to be read."""
        groups = [
            roots
            for group in _groups(config)
            if (roots := tuple(name for name, _ in group if name == uri or uris.exists(name)))
        ]
        for roots in groups:
            if uri in roots:
                return roots
        for roots in () if self._load(uri).is_mapping else groups:
            if roots not in self._reached:
                self._reached[roots] = frozenset(self._follow(roots, config).files)
            if uri in self._reached[roots]:
                return roots
        return None

    def _aligned_ontologies(self, uri: str, config: Config) -> Iterator[str]:
        scope = Scope(uri, {}, self._folders_for(uri, config))
        for names in self._load(uri).source.mapped_ontologies():
            beside = [uris.file_name(name) for name in names if uris.is_file(name)]
            for name in filter(None, (*names, *beside)):
                found = self.resolver.resolve(name, uri, scope)
                if not isinstance(found, Unresolved) and not self._load(found).error:
                    yield found
                    break

    def _follow(self, roots: Sequence[str], config: Config) -> Layout:
        folders = self._folders_for(roots[0], config)
        return follow_imports(roots, folders, self._load, self.resolver)

    def _folders_for(self, root: str, config: Config) -> list[str]:
        """A file outside the workspace's folders brings along its own."""
        if root.startswith(tuple(self.folders)):
            return self.folders
        own = next(uris.folders_above(config.uri or root), None)
        return [*self.folders, own] if own else self.folders


def _groups(config: Config) -> Iterator[tuple[Setting, ...]]:
    yield from ((entry_point,) for entry_point in config.entry_points)
    yield from (network.ontologies + network.mappings for network in config.networks)
