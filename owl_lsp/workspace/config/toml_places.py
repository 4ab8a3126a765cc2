"""Finds where the keys and values of a valid TOML text stand, which tomllib does not tell."""

from __future__ import annotations

import re
import tomllib
from collections import Counter

from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import START, Span

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''\#[^\n]*|"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'
    |[\[\]{}=,.\n]|[^\s\[\]{}=,.\#"']+''',
    re.DOTALL | re.VERBOSE,
)


class TomlPlaces:
    """The spans of the keys and values in a TOML text, which must be valid."""

    def __init__(self, text: str) -> None:
        self._lines = LineIndex(text)
        self._tokens = [token for token in _TOKEN.finditer(text + "\n") if token[0][0] != "#"]
        self._next = 0
        self._keys: dict[KeyPath, Span] = {}
        self._values: dict[KeyPath, Span] = {}
        self._read_document()

    def key(self, path: KeyPath) -> Span:
        while path and path not in self._keys:
            path = path[:-1]
        return self._keys.get(path, START)

    def value(self, path: KeyPath) -> Span:
        return self._values.get(path) or self.key(path)

    def _read_document(self) -> None:
        table: KeyPath = ()
        repeats: Counter[KeyPath] = Counter()
        while self._next < len(self._tokens):
            if self._take("["):
                is_repeated = self._take("[")
                table = self._read_key(())
                if is_repeated:
                    repeats[table] += 1
                    table = (*table, repeats[table] - 1)
                    self._keys[table] = self._span_from(self._next - 1)
            elif not (self._take("\n") or self._take("]")):
                self._read_pair(table)

    def _read_key(self, path: KeyPath) -> KeyPath:
        while True:
            path = (*path, *tomllib.loads(self._tokens[self._next][0] + "=0"))
            self._next += 1
            self._keys.setdefault(path, self._span_from(self._next - 1))
            if not self._take("."):
                return path

    def _read_pair(self, table: KeyPath) -> None:
        path = self._read_key(table)
        self._take("=")
        self._read_value(path)

    def _read_value(self, path: KeyPath) -> None:
        first = self._next
        if self._take("["):
            index = 0
            while not self._take("]"):
                if not (self._take(",") or self._take("\n")):
                    self._read_value((*path, index))
                    index += 1
        elif self._take("{"):
            while not self._take("}"):
                if not (self._take(",") or self._take("\n")):
                    self._read_pair(path)
        else:
            while self._tokens[self._next][0] not in (",", "]", "}", "\n"):
                self._next += 1
        self._values[path] = self._span_from(first)

    def _take(self, text: str) -> bool:
        found = self._tokens[self._next][0] == text
        self._next += found
        return found

    def _span_from(self, first: int) -> Span:
        return self._lines.span(self._tokens[first].start(), self._tokens[self._next - 1].end())
