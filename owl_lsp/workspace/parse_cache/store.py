"""The files of the cache: one for each imported file, in the user's own cache folder.

An entry is JSON after a line that names all that it depends on, and its own checksum. One that is
stale, damaged or foreign is passed over, and the cache never makes a command fail.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Header, Import, Location, Position, Problem, Source, Span
from owl_lsp.syntax.user_cache import user_cache
from owl_lsp.workspace.imports_closure import Names
from owl_lsp.workspace.parse_cache.encoding import TERM_CLASSES, decode, encode
from owl_lsp.workspace.parse_cache.source import Answers, CachedSource, Entry

MOST_BYTES = 256 * 1024**2
_READING_PACKAGES = ("model", "syntax", "workspace/parse_cache")
_DAMAGE = (OSError, ValueError, TypeError, LookupError, AttributeError, RecursionError)


class ParseCache:
    """The cache as one run uses it.

    Invariant: an entry is used only for the same text, address, format and code of the parsers.
    The folder holds at most `MOST_BYTES`, and the entries that were used longest ago go first.
    """

    def __init__(self) -> None:
        self._folder = user_cache() / "axioms"
        self._keys: dict[str, tuple[bytes, str]] = {}
        """The key and the text of each file that was looked up, and is not saved yet."""

    def load(self, uri: str, text: str, found: Format, base: str | None) -> Source | None:
        # A relative path would let a project bring its own entries.
        if not self._folder.is_absolute():
            return None
        facts = json.dumps([_version_of_code(), uri, base, found.value]).encode()
        key = _digest(facts + text.encode("utf-8", "surrogatepass"))
        self._keys[uri] = key, text
        with suppress(*_DAMAGE), open(self._path(uri), "rb") as file:
            if file.read(len(key)) == key:
                checksum, _, data = file.read(MOST_BYTES).partition(b"\n")
                if checksum == _digest(data):
                    source = CachedSource(uri, text, found, base, _entry(uri, json.loads(data)))
                    with suppress(OSError):
                        os.utime(self._path(uri))
                    return source
        return None

    def save(self, source: Source, names: Names) -> None:
        """For a source whose context is complete. `names` is that context."""
        key, text = self._keys.pop(source.uri, (b"", None))
        is_cached = isinstance(source, CachedSource) and source.is_current
        if not key or is_cached or not isinstance(source, EditableSource) or source.text != text:
            return
        data = json.dumps(_plain(source, Answers(*names.answers)), separators=(",", ":")).encode()
        if len(data) > MOST_BYTES // 2:
            return
        path = self._path(source.uri)
        temporary = path.with_suffix(f".{os.getpid()}")
        with suppress(OSError):
            os.makedirs(self._folder, mode=0o700, exist_ok=True)
            try:
                temporary.write_bytes(key + _digest(data) + b"\n" + data)
                os.replace(temporary, path)
            finally:
                temporary.unlink(missing_ok=True)
            self._evict()

    def _path(self, uri: str) -> Path:
        return self._folder / _digest(uri.encode("utf-8", "surrogatepass"))[:32].decode()

    def _evict(self) -> None:
        with os.scandir(self._folder) as scan:
            files = [(each.stat(), each.path) for each in scan if each.is_file()]
        total = 0
        for status, path in sorted(files, key=lambda each: -each[0].st_mtime_ns):
            # Each entry counts as a block at least, so that their number is bounded too.
            total += max(status.st_size, MOST_BYTES // 2_000)
            if total > MOST_BYTES:
                os.unlink(path)


def _digest(data: bytes) -> bytes:
    return sha256(data).hexdigest().encode()


@cache
def _version_of_code() -> list[Any]:
    """The number of a release would not change while its parsers are being worked on."""

    def files(folder: str) -> Iterator[tuple[str, int, int]]:
        with os.scandir(folder) as scan:
            for each in scan:
                if each.is_file():
                    yield each.path, each.stat().st_size, each.stat().st_mtime_ns
                elif each.name != "__pycache__":
                    yield from files(each.path)

    root = Path(__file__).parents[2]
    found = sorted(each for package in _READING_PACKAGES for each in files(str(root / package)))
    return [sys.version, _digest(repr(found).encode()).decode()]


def _plain(source: Source, answers: Answers) -> dict[str, Any]:
    def names(kinds: Mapping[str, frozenset[type[Entity]]]) -> dict[str, list[str]]:
        return {iri: [kind.__name__ for kind in some] for iri, some in kinds.items()}

    return {
        "header": [source.ontology_iri, source.version_iri],
        "prefixes": dict(source.prefixes),
        "imports": list(source.imports),
        "problems": [(code, message, place.span) for code, message, place in source.problems],
        "answers": [names(answers.kinds), names(answers.kinds_by_use), dict(answers.labelled)],
        "axioms": encode(list(source.axioms)),
    }


def _entry(uri: str, plain: Any) -> Entry:
    def span(ends: Any) -> Span:
        return Span(*(Position(*each) for each in ends))

    def kinds(names: Any) -> dict[str, Any]:
        return {iri: frozenset(map(TERM_CLASSES.__getitem__, some)) for iri, some in names.items()}

    declared, used, labelled = plain["answers"]
    axioms: list[Axiom] = decode(plain["axioms"])
    return Entry(
        Header(*plain["header"]),
        plain["prefixes"],
        [Import(iri, span(ends)) for iri, ends in plain["imports"]],
        [Problem(code, text, Location(uri, span(ends))) for code, text, ends in plain["problems"]],
        axioms,
        Answers(kinds(declared), kinds(used), labelled),
    )
