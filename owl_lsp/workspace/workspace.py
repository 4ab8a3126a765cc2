"""The files that an editor or a command works on, and the projects that they form."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from owl_lsp.syntax.formats import sniff
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import (
    START,
    Delta,
    Header,
    Location,
    Problem,
    Source,
    TextEdit,
    UnreadableError,
)
from owl_lsp.workspace import membership
from owl_lsp.workspace.config.lookup import read_metadata
from owl_lsp.workspace.config.settings import CONFIG_NAME, Config
from owl_lsp.workspace.files import File, read_from_disk
from owl_lsp.workspace.layout import Layout
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.project_resolver import ProjectKey, ProjectResolver
from owl_lsp.workspace.vfs import uris

if TYPE_CHECKING:
    from owl_lsp.workspace.parse_cache.store import ParseCache


class Workspace:
    """The open buffers, the files that they lead to, and their projects.

    An open buffer wins over the file on disk. Any spelling of a URI is accepted.
    """

    def __init__(self, folders: Iterable[str] = (), *, caches_imports: bool = False) -> None:
        """`caches_imports` keeps the axioms of imported files on disk, for the next run."""
        self._caches_imports = caches_imports
        self._files: dict[str, File] = {}
        self._open: dict[str, str | None] = {}
        """From the URI of each open file to the editor's language id."""
        self._projects: dict[ProjectKey, Project] = {}
        self._wanted: dict[str | None, ProjectKey] = {}
        """The project of each open file, and under None the last one that was asked for."""
        self._project_resolver = ProjectResolver(self._file, self._open_headers)
        self.set_folders(folders)

    @property
    def open_uris(self) -> Collection[str]:
        return self._open.keys()

    @property
    def projects(self) -> Collection[Project]:
        return self._projects.values()

    def project(
        self, uri: str, with_files: Iterable[str] = (), mappings: Iterable[str] = ()
    ) -> Project:
        """The closure that a file is checked in: ask again after a change, as it may be another.

        Raises `UnreadableError` if one of the files named is not open and cannot be read.
        """
        uri, mappings = uris.normalise(uri), tuple(map(uris.normalise, mappings))
        extra = (*map(uris.normalise, with_files), *mappings)
        for named in (uri, *extra):
            if not self._readable(named).is_mapping and named in mappings:
                where = uris.to_path(named) or named
                raise UnreadableError(f"{where}: this is neither an SSSOM table nor an alignment")
        key = self._project_resolver.key_of(uri, extra)
        self._wanted[None] = key
        if uri in self._open:
            self._wanted[uri] = key
        if key not in self._projects:
            self._drop_unwanted_projects()
            self._projects[key] = Project(key.roots)
            self._arrange([key])
            self._drop_unused_files()
            for file in self._files.values() if "_cache" in vars(self) else ():
                self._cache.save(file.source, file.names)
        elif self._drop_unwanted_projects():
            self._drop_unused_files()
        return self._projects[key]

    def source(self, uri: str) -> Source:
        """Raises `UnreadableError` as `project` does."""
        return self._readable(uris.normalise(uri)).source

    def text(self, uri: str) -> str:
        return self._readable(uris.normalise(uri)).text

    def config(self, uri: str) -> Config:
        return self._project_resolver.configs.of(uris.normalise(uri))

    def open(self, uri: str, text: str, language_hint: str | None = None) -> None:
        uri = uris.normalise(uri)
        self._open[uri] = language_hint
        self._set_text(uri, text.removeprefix("\ufeff"))
        if not uris.exists(uri):
            self._rearrange()

    def change(self, uri: str, edit: TextEdit) -> None:
        file = self._file(uris.normalise(uri))
        source, links = file.editable_source, file.links
        if source is None:
            self._set_text(file.uri, apply_edits(file.text, [edit]))
            return
        self._publish(file, source.apply(edit), links)
        if file.has_turned_into_another_format():
            self._set_text(file.uri, file.text)

    def replace(self, uri: str, text: str) -> None:
        self._set_text(uris.normalise(uri), text.removeprefix("\ufeff"))

    def close(self, uri: str) -> None:
        uri = uris.normalise(uri)
        self._open.pop(uri, None)
        if self._wanted.pop(uri, None) == self._wanted.get(None):
            self._wanted.pop(None, None)
        self._drop_unwanted_projects()
        self._drop_unused_files()
        self.file_changed(uri)

    def file_changed(self, uri: str) -> None:
        """A file or a whole folder was written, created or deleted on disk."""
        uri = uris.normalise(uri).rstrip("/")
        inside = [each for each in self._files if each.startswith(uri + "/")]
        is_folder = bool(inside) or uris.is_folder(uri)
        if is_folder:
            self._project_resolver.resolver.forget()
        if is_folder or uris.file_name(uri) == CONFIG_NAME:
            self._project_resolver.configs.forget()
        self._project_resolver.resolver.file_changed(uri)
        for each in (uri, *inside):
            if each in self._files and each not in self._open:
                self._reload(each)
        if uri not in self._open or not uris.exists(uri):
            self._rearrange()

    def set_folders(self, folders: Iterable[str]) -> None:
        self._project_resolver.folders = [
            uris.normalise(each).rstrip("/") + "/" for each in folders
        ]
        self._project_resolver.resolver.forget()
        self._rearrange()

    @cached_property
    def _cache(self) -> ParseCache:
        from owl_lsp.workspace.parse_cache.store import ParseCache

        return ParseCache()

    def _file(self, uri: str, *, is_named: bool = False) -> File:
        """A file that the user names is the one being edited, and is not worth caching."""
        if uri not in self._files:
            base = self._project_resolver.resolver.address_of(uri)
            cache = self._cache if self._caches_imports and not is_named else None
            self._files[uri] = File(uri, base=base, cache=cache)
        return self._files[uri]

    def _readable(self, uri: str) -> File:
        file = self._file(uri, is_named=True)
        if file.error and uri not in self._open:
            if not file.names.closures:
                del self._files[uri]
            raise file.error.with_traceback(None)
        return file

    def _open_headers(self) -> dict[str, Header]:
        return {uri: self._files[uri].header for uri in self._open}

    def _reload(self, uri: str) -> None:
        file = self._files[uri]
        if file.editable_source and file.names.closures:
            try:
                if self._update_in_place(file, read_from_disk(uri)):
                    return
            except UnreadableError:
                pass  # Reading it afresh, if it is still wanted, reports the cause.
        del self._files[uri]

    def _set_text(self, uri: str, text: str) -> None:
        file = self._files.get(uri)
        if file is None or not self._update_in_place(file, text):
            base = self._project_resolver.resolver.address_of(uri)
            self._files[uri] = File(uri, text, self._open.get(uri), base)
            self._rearrange()

    def _update_in_place(self, file: File, text: str) -> bool:
        source, links = file.editable_source, file.links
        if source is None or sniff(text) not in (None, file.format):
            return False
        file.encoding_problem = None
        if text != source.text:
            self._publish(file, source.replace_text(text), links)
        return True

    def _publish(self, file: File, delta: Delta, links_before: object) -> None:
        membership.publish(file, delta)
        if not file.is_mapping:
            membership.settle(self._files.values(), delta)
        if file.links != links_before:
            self._rearrange()

    def _rearrange(self) -> None:
        self._project_resolver.forget_keys()
        self._arrange(list(self._projects))

    def _arrange(self, keys: Iterable[ProjectKey]) -> None:
        has_moved = False
        for key in keys:
            layout, config = self._project_resolver.lay_out(key)
            configure_tables(layout, config)
            has_moved |= self._projects[key].arrange(layout, config)
        if has_moved:
            membership.settle(self._files.values())

    def _drop_unwanted_projects(self) -> bool:
        unwanted = self._projects.keys() - self._wanted.values()
        for key in unwanted:
            self._projects.pop(key).release()
        if unwanted:
            membership.settle(self._files.values())
        return bool(unwanted)

    def _drop_unused_files(self) -> None:
        self._files = {
            uri: file
            for uri, file in self._files.items()
            if file.names.closures or uri in self._open
        }


def configure_tables(layout: Layout, config: Config) -> None:
    for file in layout.files.values():
        if file.source.metadata_files():
            try:
                metadata = read_metadata(file.uri)
            except UnreadableError as error:
                metadata = None
                message = f"The table's metadata is not used: {error}"
                layout.problems.append(Problem("syntax", message, Location(file.uri, START)))
            membership.publish(file, file.source.configure(metadata, skos=config.skos))
