"""The IRI for a new term: the next free id, or else a name in the pattern of the file's others."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from uuid import uuid4

from owl_lsp.ide.curation.errors import CurationError, IdRange
from owl_lsp.ide.curation.id_ranges import id_policy
from owl_lsp.model.expressions import Class, Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.imports.discovery import (
    MAX_SCANNED_ENTRIES,
    TABLE_SUFFIXES,
    files_below,
    has_ontology_suffix,
)
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import read_text

_OBO = "http://purl.obolibrary.org/obo/"
_NUMBERED = re.compile(r"(.*[^0-9])([0-9]{3,18})")
_UUID = re.compile(r"(.*?)[0-9a-f]{8}([-_])(?:[0-9a-f]{4}[-_]){3}[0-9a-f]{12}")
_LARGEST_SEARCHED_BYTES = 64 * 1024**2
_OBO_DIGITS = 7


def new_iri(
    project: Project,
    source: EditableSource,
    models: Sequence[Entity],
    kind: type[Entity],
    label: str,
    owner: str | None,
) -> str:
    """`models` are the entities that the file describes. `owner` picks a range of ids."""
    iris = [each.iri for each in models]
    numbered = Counter((m[1], len(m[2])) for m in map(_NUMBERED.fullmatch, iris) if m)
    prefix, digits = max(numbered, key=numbered.__getitem__, default=("", _OBO_DIGITS))
    uuids = Counter(m.groups() for m in map(_UUID.fullmatch, iris) if m)
    if policy := id_policy(source.uri):
        prefix, digits = policy.prefix or prefix, policy.digits or digits
        if not prefix:
            raise CurationError(f"{policy.file_name} does not give the prefix of the ids.")
        return _next_id(project, source, prefix, digits, policy.ranges_of(owner))
    if 2 * uuids.total() > len(iris):
        (prefix, separator), _ = uuids.most_common(1)[0]
        return prefix + str(uuid4()).replace("-", separator)
    if not iris and source.format is Format.OBO:
        name = local_name(source.ontology_iri or "").partition(".")[0]
        prefix = f"{_OBO}{re.sub('[^A-Za-z]', '', name).upper() or 'TERM'}_"
    elif 2 * numbered.total() <= len(iris):
        return _name_from_label(source, models, kind, label)
    return _next_id(project, source, prefix, digits, [IdRange("", 1, 10**digits - 1)])


def _next_id(
    project: Project, source: EditableSource, prefix: str, digits: int, ranges: Sequence[IdRange]
) -> str:
    """After the highest in use, since a gap may be the id of a deleted term."""
    used = _used_numbers(project, source, prefix, digits)
    for _, first, last in ranges:
        highest = max((each for each in used if first <= each <= last), default=first - 1)
        if highest < last:
            return f"{prefix}{highest + 1:0{digits}}"
    # Projects mark placeholders with the very last id.
    for _, first, last in ranges:
        if free := [n + 1 for n in used if first <= n < last and n + 1 not in used]:
            return f"{prefix}{max(free):0{digits}}"
    raise CurationError(f"No id from {ranges[0].first} to {ranges[-1].last} is free.")


def _used_numbers(project: Project, source: EditableSource, prefix: str, digits: int) -> set[int]:
    """Also in alternative ids, and in modules and templates that the file does not import."""
    head = local_name(prefix + "0")[:-1]
    written = re.escape(head[:-1]) + "[_:]" if head.endswith("_") else re.escape(head or prefix[-1])
    pattern = re.compile(rf"{written}([0-9]{{{digits}}})(?![0-9])" if head else "(?!)")
    texts = [each.text for each in project.sources.values() if isinstance(each, EditableSource)]
    used = {
        int(n) for text in (*texts, *_texts_beside(project, source)) for n in pattern.findall(text)
    }
    numbers = (e.iri.removeprefix(prefix) for e in project.all_entities if e.iri.startswith(prefix))
    return used.union(int(each) for each in numbers if each.isdecimal() and len(each) < 30)


def _texts_beside(project: Project, source: EditableSource) -> Iterator[str]:
    paths = filter(None, map(uris.to_path, (source.uri, project.root)))
    seen = set(project.sources)
    for folder in dict.fromkeys(each.parent for each in paths):
        for path in files_below(folder, MAX_SCANNED_ENTRIES):
            uri = uris.from_path(path)
            is_candidate = has_ontology_suffix(path) or path.name.lower().endswith(TABLE_SUFFIXES)
            if is_candidate and uri not in seen:
                seen.add(uri)
                with suppress(OSError, UnreadableError):
                    if path.stat().st_size <= _LARGEST_SEARCHED_BYTES:
                        yield read_text(path, lenient=True).text


def _name_from_label(
    source: EditableSource, models: Sequence[Entity], kind: type[Entity], label: str
) -> str:
    words = re.findall(r"[^\W_]+", label.replace("'", ""))
    if not words:
        raise CurationError("A label needs a letter or a digit, since the name is made from it.")
    namespaces = Counter(each.iri.removesuffix(local_name(each.iri)) for each in models)
    base = source.ontology_iri or "http://example.org/ontology"
    default = source.prefixes.get("") or base + "#" * (base[-1] not in "#/")
    namespace = max(namespaces, key=namespaces.__getitem__, default=default)
    names = [local_name(each.iri) for each in models if type(each) is kind]
    joints = Counter(
        m[0] if m[0] in "-_" else "" for n in names if (m := re.search("[-_A-Z]", n[1:]))
    )
    joint = max(joints, key=joints.__getitem__, default="")
    capitals = sum(each[0].isupper() for each in names)
    is_capital = 2 * capitals > len(names) if names else kind is Class
    name = joint.join(words if joint else [word[0].upper() + word[1:] for word in words])
    return namespace + (name[0].upper() if is_capital else name[0].lower()) + name[1:]
