"""Gives an entity another IRI in every file that names it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import starmap
from typing import NamedTuple

from owl_lsp.ide.editing.settings_files import settings_edits
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES, local_name
from owl_lsp.syntax.editable import LOCAL_NAME, EditableSource
from owl_lsp.syntax.formats import MAPPING_FORMATS, TEXT_SYNTAXES, Format, detect
from owl_lsp.syntax.source import Name, Source, Span, TextEdit, UnreadableError
from owl_lsp.workspace.config.lookup import Configs, read_metadata
from owl_lsp.workspace.config.settings import CONFIG_NAME
from owl_lsp.workspace.files import File, read_from_disk
from owl_lsp.workspace.imports.discovery import (
    MAX_SCANNED_ENTRIES,
    TABLE_SUFFIXES,
    files_below,
    has_ontology_suffix,
    unpacked_name,
)
from owl_lsp.workspace.ownership import is_upstream, lies_in_upstream_folder
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

_IMPORTS = re.compile(r"[:#]imports\b|<(?:\w+:)?Import>|\nimport:")
_IRI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:[^\s<>\"{}|\\^`]+")


class RenameError(Exception):
    """A rename is refused, and no file is changed. The message tells the user why."""


class Renamed(NamedTuple):
    """What becomes of one file that has the name."""

    uri: str
    edits: list[TextEdit] | None
    """None for a file that is independent of those that change, such as a release."""


def renamable_part(name: Name) -> tuple[Span, str]:
    """The text that the editor offers for changing: the local name, wherever that is written."""
    if name.iri.startswith(RESERVED_NAMESPACES):
        raise RenameError(f"{local_name(name.iri)} belongs to OWL itself and cannot be renamed.")
    local, (start, end) = local_name(name.iri), name.span
    offset = name.written.rfind(local)
    if name.written.startswith("'"):
        return name.span, local
    if offset < 0:
        return name.span, name.written if ":" in name.written else local
    start = start._replace(column=start.column + offset)
    return Span(start, end._replace(column=start.column + len(local))), local


def renamed(
    projects: Sequence[Project],
    source: Source,
    name: Name,
    wanted: str,
    folders: Iterable[str] = (),
    texts: Callable[[str], str | None] = lambda uri: None,
) -> Iterator[list[Renamed]]:
    """The files of the projects, their settings, and the files in the folders that nobody opened.

    The rename is whole, or else `RenameError` says why not; edits come only with the last batch.
    `wanted` is a local name, which keeps the namespace, a prefixed name, or a full IRI. `texts`
    gives the unsaved text of a settings file.
    """
    renamable_part(name)
    old, new = name.iri, _new_iri(source, name.iri, wanted.strip())
    if new == old:
        return
    if new.startswith(RESERVED_NAMESPACES):
        raise RenameError(f"<{new}> lies in a namespace that OWL reserves.")
    if any(project.entities(new) or project.annotations(new) for project in projects):
        raise _clash(new)
    configs, users = Configs(), dict[str, _User]()
    for project in projects:
        for file in project.files:
            if file.uri not in users and any(file.source.mentions(old)):
                obstacle = _obstacle(file.source, configs) or _obstacle_in(project, file.source)
                users[file.uri] = _User(file.source, obstacle)
            yield []
    loaded = {file.uri for project in projects for file in project.files}
    independent = []
    for uri in _files_in(folders):
        if uri not in loaded and (text := _text_that_may_have(old, uri, configs)):
            if _is_copy(uri, text, source.uri):
                independent += [uri] * _has_namespace(old, uri, text)
            elif any((other := _read(uri, text)).mentions(old)):
                users[uri] = _User(other, _obstacle(other, configs))
        yield []
    independent += _of_projects_that_cannot_follow(users, projects[0], configs)
    found = [_edited(user, old, new) for uri, user in users.items() if uri not in independent]
    settings = {configs.of(each.uri).uri: configs.of(each.uri) for each in found}
    for config in settings.values():
        project = next((each for each in projects if each.config.uri == config.uri), projects[0])
        found += starmap(Renamed, settings_edits(project, config, old, new, texts))
    yield [each for each in found if each.edits] + [Renamed(uri, None) for uri in independent]


class _User(NamedTuple):
    """A file that has the name, and why it may not be changed, if it may not."""

    source: Source
    obstacle: str | None


def _new_iri(source: Source, old: str, wanted: str) -> str:
    prefix, colon, local = wanted.partition(":")
    if not colon and LOCAL_NAME.fullmatch(wanted):
        return old.removesuffix(local_name(old)) + wanted
    is_prefixed = colon and LOCAL_NAME.fullmatch(local)
    if is_prefixed and isinstance(source, EditableSource) and (expanded := source.iri_of(wanted)):
        return expanded
    iri = wanted.removeprefix("<").removesuffix(">")
    if _IRI.fullmatch(iri) and (wanted.startswith("<") or local.startswith("//")):
        return iri
    if is_prefixed:
        raise RenameError(f"The prefix '{prefix}:' is not declared.")
    raise RenameError(
        f"'{wanted}' is not a name. Use letters, digits, _ and -, a prefixed name, or a full <IRI>."
    )


def _clash(iri: str, where: str = "") -> RenameError:
    return RenameError(f"<{iri}> is already in use{where}, and renaming would merge the two.")


def _obstacle(source: Source, configs: Configs) -> str | None:
    """By the settings nearest to the file, whichever project imports it."""
    config = configs.of(source.uri)
    if config.is_protected(source.uri):
        return f"which `protect` covers in {CONFIG_NAME}"
    return None if source.editable else "which cannot be edited"


def _obstacle_in(project: Project, source: Source) -> str | None:
    if project.config.is_protected(source.uri):
        return f"which `protect` covers in {CONFIG_NAME}"
    if source.uri in project.sources and is_upstream(project, source.uri):
        return f"which is maintained elsewhere (if not, list it under `own` in {CONFIG_NAME})"
    return None


def _of_projects_that_cannot_follow(
    users: Mapping[str, _User], own: Project, configs: Configs
) -> list[str]:
    """The files under other settings, of which one may not change, and none imports ours."""
    ours = {iri.rstrip("#/") for file in own.files for iri in file.header if iri}
    by_settings: dict[str | None, list[str]] = {}
    for uri in users:
        by_settings.setdefault(configs.of(uri).uri, []).append(uri)
    by_settings.pop(own.config.uri, None)
    return [
        uri
        for group in by_settings.values()
        if any(users[uri].obstacle for uri in group) and own.sources.keys().isdisjoint(group)
        if not any(i.iri.rstrip("#/") in ours for uri in group for i in users[uri].source.imports)
        for uri in group
    ]


def _edited(user: _User, old: str, new: str) -> Renamed:
    source, obstacle = user
    if any(source.mentions(new)):
        raise _clash(new, f" in {uris.file_name(source.uri)}")
    if obstacle is None and isinstance(source, EditableSource):
        if (edits := source.rename_edits(old, new)) is not None:
            return Renamed(source.uri, edits)
        obstacle = f"whose format cannot say <{new}> there"
    raise RenameError(
        f"Nothing is renamed: {local_name(old)} is also in {uris.file_name(source.uri)}, "
        f"{obstacle}."
    )


def _files_in(folders: Iterable[str]) -> Iterator[str]:
    paths = (
        path
        for folder in filter(None, map(uris.to_path, folders))
        for path in files_below(folder, MAX_SCANNED_ENTRIES)
        if has_ontology_suffix(path) or path.name.lower().endswith(TABLE_SUFFIXES)
    )
    yield from dict.fromkeys(map(uris.from_path, paths))


def _text_that_may_have(iri: str, uri: str, configs: Configs) -> str | None:
    try:
        text = "" if configs.of(uri).is_excluded(uri) else read_from_disk(uri, lenient=True)
    except UnreadableError:
        return None
    # Other characters may be escaped, so only the last run of letters is sure to be there.
    ending = re.split(r"[\W_]", local_name(iri))[-1]
    return text if ending in text and re.search(rf"{ending}(?![\w-])", text) else None


def _has_namespace(iri: str, uri: str, text: str) -> bool:
    """Judged without parsing. OBO format writes an identifier in place of most IRIs."""
    if detect(text, uri) is Format.OBO and local_name(iri).replace("_", ":", 1) in text:
        return True
    return iri.rpartition("#" if "#" in iri else "/")[0] in text


def _is_copy(uri: str, text: str, root: str) -> bool:
    """A mirror, or a release, which imports nothing. Those are often huge, and are not parsed."""
    is_release = detect(text, uri) not in (*TEXT_SYNTAXES, *MAPPING_FORMATS)
    return (is_release and not _IMPORTS.search(text)) or lies_in_upstream_folder(uri, root)


def _read(uri: str, text: str) -> Source:
    source = File(uri, text).source
    if source.metadata_files():
        with suppress(UnreadableError):
            source.configure(read_metadata(uri), skos=True)
    source.editable &= unpacked_name(uri) == uri
    return source
