"""Finds the file that an import means. It never uses the network."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.source import Header, Problem
from owl_lsp.workspace.imports.cache import cache_path, is_fetched
from owl_lsp.workspace.imports.catalogs import CATALOG_NAME, Catalog, read_catalog
from owl_lsp.workspace.imports.discovery import HeaderIndex
from owl_lsp.workspace.vfs import uris


class Unresolved(NamedTuple):
    """An import that leads to no readable file. The message says why."""

    importer: str
    iri: str
    message: str
    download_from: str | None = None
    """The address that a fetch should try, if one could help."""
    targets: Sequence[str] = ()
    """Where the file would be found, if it were there."""


class Scope(NamedTuple):
    """Where one project looks for its imports."""

    root: str
    given: Mapping[str, Header]
    """The files that the user named, which win over others with the same IRI."""
    folders: Sequence[str]


class ImportResolver:
    """Finds the file for an import. It caches catalogs and headers until `file_changed`."""

    def __init__(self, open_headers: Callable[[], Mapping[str, Header]]) -> None:
        self._open_headers = open_headers
        self._catalogs: dict[str, Catalog | None] = {}
        self._indexes: dict[str, HeaderIndex] = {}
        self._addresses: dict[str, str] = {}

    def resolve(self, iri: str, importer: str, scope: Scope) -> str | Unresolved:
        """The URI of the file."""
        catalogs = self._catalogs_for(importer, scope.root)
        targets = [target for catalog in catalogs for target in catalog.targets(iri)]
        targets.append(uris.resolve(importer, iri))
        # What was downloaded has no business naming the user's own files.
        for target in targets[:-1] if is_fetched(importer) else targets:
            if self._is_available(target, importer):
                return self._as_opened(target)
        if found := self.find_by_iri(iri, importer, scope):
            return found
        if uris.exists(cached := uris.from_path(cache_path(iri))):
            self._addresses[cached] = iri
            return cached
        address = next((target for target in targets if _is_web_address(target)), None)
        local = [target for target in targets if uris.host(target) in ("", uris.host(importer))]
        return Unresolved(importer, iri, _explain(iri, targets, address), address, local)

    def find_by_iri(self, iri: str, importer: str, scope: Scope) -> str | None:
        """A closing `#` or `/` is overlooked, unless some file has the very IRI."""
        if given := _best(iri, importer, scope.given):
            return given
        headers: dict[str, Header] = {}
        for folder in scope.folders:
            if folder not in self._indexes:
                self._indexes[folder] = HeaderIndex(folder)
            headers |= self._indexes[folder].headers
        opened = self._open_headers()
        headers |= opened
        best = _best(iri, importer, headers)
        late = {u: self._indexes[f] for f in scope.folders for u in self._indexes[f].unfinished}
        # Only a file that could still be the best is worth reading on in.
        for uri in sorted(late.keys() - opened.keys(), key=lambda uri: _distance(uri, importer)):
            is_found = best is not None and iri in headers[best]
            if best and is_found and _distance(best, importer) < _distance(uri, importer):
                break
            headers[uri] = late[uri].finish(uri)
            best = _best(iri, importer, {each: headers[each] for each in (uri, best or uri)})
        return best

    def missing_entry(self, iri: str, importer: str, root: str, found: str) -> str | None:
        """The absent file that a catalog names for an import, if `found` is none that it names."""
        targets = [t for each in self._catalogs_for(importer, root) for t in each.targets(iri)]
        local = [each for each in targets if uris.is_file(each) and not uris.host(each)]
        is_missing = not (is_fetched(found) or any(self._is_available(t, importer) for t in local))
        return local[0] if local and is_missing else None

    def catalog_problems(self, importer: str, root: str) -> list[Problem]:
        catalogs = self._catalogs_for(importer, root)
        return [catalog.problem for catalog in catalogs if catalog.problem]

    def file_changed(self, uri: str) -> None:
        self._catalogs.pop(uri, None)
        for index in self._indexes.values():
            index.file_changed(uri)

    def forget(self) -> None:
        self._catalogs.clear()
        self._indexes.clear()

    def exists(self, uri: str) -> bool:
        return uris.exists(uri)

    def read_catalog(self, uri: str) -> Catalog | None:
        return read_catalog(uri)

    def address_of(self, uri: str) -> str | None:
        """The IRI that a file in the cache was fetched for, once an import has led to it."""
        return self._addresses.get(uri)

    def _is_available(self, target: str, importer: str) -> bool:
        # Merely opening a file on another machine's share would send it the user's credentials.
        if uris.host(target) not in ("", uris.host(importer)):
            return False
        return target in self._open_headers() or self.exists(target)

    def _as_opened(self, target: str) -> str:
        """An open buffer wins also where a link leads to its file."""
        opened = self._open_headers()
        if not opened or target in opened:
            return target
        real = _real_path(target)
        return next((uri for uri in opened if _real_path(uri) == real), target)

    def _catalogs_for(self, importer: str, root: str) -> list[Catalog]:
        """The root's catalog comes first, as in Protégé; then the importer's; then those above."""
        of_root, of_importer = (list(_folders_in_repository(uri)) for uri in (root, importer))
        folders = of_root[:1] + of_importer + of_root[1:]
        pending = [folder + CATALOG_NAME for folder in reversed(folders)]
        found: dict[str, Catalog | None] = {}
        while pending and len(found) < _MOST_CATALOGS:
            uri = pending.pop()
            if uri not in found and uris.host(uri) in ("", uris.host(root)):
                if uri not in self._catalogs:
                    self._catalogs[uri] = self.read_catalog(uri)
                catalog = found[uri] = self._catalogs[uri]
                pending += reversed(catalog.next_catalogs) if catalog else ()
        return [catalog for catalog in found.values() if catalog]


_MOST_CATALOGS = 200


def _folders_in_repository(uri: str) -> Iterator[str]:
    for folder in uris.folders_above(uri):
        yield folder
        path = uris.to_path(folder + ".git")
        if path and os.path.lexists(path):
            return


def _best(iri: str, importer: str, headers: Mapping[str, Header]) -> str | None:
    """Of several copies, the one nearest to the importer, and then one that can be edited."""
    bare = iri.rstrip("#/")

    matching = [
        uri
        for uri, header in headers.items()
        if any(name and name.rstrip("#/") == bare for name in header)
    ]
    return min(
        matching, key=lambda uri: (iri not in headers[uri], _distance(uri, importer)), default=None
    )


def _distance(uri: str, importer: str) -> tuple[int, int, bool, str]:
    shared = sum(map(uri.startswith, uris.folders_above(importer)))
    return -shared, uri.count("/"), not uri.endswith((".ofn", ".omn")), uri


def _real_path(uri: str) -> str:
    path = uris.to_path(uri)
    return os.path.realpath(path) if path else uri


def _is_web_address(target: str) -> bool:
    return target.lower().startswith(("http://", "https://"))


def _explain(iri: str, targets: list[str], address: str | None) -> str:
    missing = next(filter(None, map(uris.to_path, targets)), None)
    if missing is None:
        cause = "no catalog maps it to a file, and no file in the workspace has this IRI"
        remedy = f"Map it to a file in {CATALOG_NAME}"
    elif any(map(uris.is_file, targets[:-1])):
        cause, remedy = f"the catalog maps it to {missing}, which is missing", "Restore that file"
    else:
        cause, remedy = f"there is no file {missing}", "Correct the path"
    remedy += ", or download it with `owl-lsp fetch`" if address else ""
    return f"The import <{iri}> is left out: {cause}. {remedy}."
