"""Gives an entity another IRI in every file that names it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from owl_lsp.model.vocabulary import RESERVED_NAMESPACES, local_name
from owl_lsp.syntax.editable import LOCAL_NAME, EditableSource
from owl_lsp.syntax.formats import MAPPING_FORMATS, TEXT_SYNTAXES, detect
from owl_lsp.syntax.source import Name, Source, Span, TextEdit, UnreadableError
from owl_lsp.workspace.config.lookup import read_metadata
from owl_lsp.workspace.files import File, read_from_disk
from owl_lsp.workspace.imports.discovery import (
    MAX_SCANNED_ENTRIES,
    TABLE_SUFFIXES,
    files_below,
    has_ontology_suffix,
)
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

_IRI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:[^\s<>\"{}|\\^`]+")


class RenameError(Exception):
    """A rename is refused, and no file is changed. The message tells the user why."""


class Renamed(NamedTuple):
    """What becomes of one file that has the name."""

    uri: str
    edits: list[TextEdit] | None
    """None if the file cannot be changed, and so keeps the old name."""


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
) -> Iterator[list[Renamed]]:
    """File by file: those of the projects, and those in the folders that nobody has opened.

    `wanted` is a local name, which keeps the namespace, a prefixed name, or a full IRI.
    """
    renamable_part(name)
    old, new = name.iri, _new_iri(source, name.iri, wanted.strip())
    if new == old:
        return
    if new.startswith(RESERVED_NAMESPACES):
        raise RenameError(f"<{new}> lies in a namespace that OWL reserves.")
    if any(project.entities(new) or project.annotations(new) for project in projects):
        raise _clash(new)
    owners = {uri: project for project in projects for uri in project.sources}
    for uri, project in owners.items():
        other = project.sources[uri]
        if editable := project.editable_source(uri):
            yield _edited(editable, old, new)
        elif any(other.definition(entity) for entity in project.entities(old)):
            yield [Renamed(uri, None)]
    for uri in _files_in(folders):
        yield [] if uri in owners else _in_unopened_file(projects[0], uri, old, new)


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


def _edited(source: EditableSource, old: str, new: str) -> list[Renamed]:
    edits = source.rename_edits(old, new)
    return [] if edits == [] else [Renamed(source.uri, edits)]


def _files_in(folders: Iterable[str]) -> Iterator[str]:
    paths = (
        path
        for folder in filter(None, map(uris.to_path, folders))
        for path in files_below(folder, MAX_SCANNED_ENTRIES)
        if has_ontology_suffix(path) or path.name.lower().endswith(TABLE_SUFFIXES)
    )
    yield from dict.fromkeys(map(uris.from_path, paths))


def _in_unopened_file(project: Project, uri: str, old: str, new: str) -> list[Renamed]:
    """Only a file that can be edited is parsed: the others are often huge, generated releases."""
    try:
        text = "" if project.config.is_excluded(uri) else read_from_disk(uri, lenient=True)
    except UnreadableError:
        return []
    local = local_name(old)
    if re.split(r"[\W_]", local)[-1] not in text:
        return []
    if detect(text, uri) not in (*TEXT_SYNTAXES, *MAPPING_FORMATS):
        has_name = re.search(rf"[#/:;]{re.escape(local)}(?![\w-])", text)
        return [Renamed(uri, None)] if has_name and old.removesuffix(local)[:-1] in text else []
    source = File(uri, text).source
    if source.metadata_files():
        with suppress(UnreadableError):
            source.configure(read_metadata(uri), skos=True)
    found = _edited(source, old, new) if isinstance(source, EditableSource) else []
    if found and any(source.mentions(new)):
        raise _clash(new, f" in {uris.file_name(uri)}")
    return [Renamed(uri, None)] if found and project.config.is_protected(uri) else found
