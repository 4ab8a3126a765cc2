"""What names and literals stand for at one place in a Turtle file."""

from __future__ import annotations

import re
from functools import cached_property
from itertools import islice
from sys import intern

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import STANDARD_PREFIXES, XSD
from owl_lsp.syntax.file_text import MAX_NAMESPACE_LENGTH, resolve_iri
from owl_lsp.syntax.statements import literal_of
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.text.wording import quoted
from owl_lsp.syntax.turtle.tokens import NUMBERS, unescaped

_Table = dict[str, tuple[int, str]]
"""For each prefix, how many were declared before it, and its namespace."""


class Scope:
    """The base and the prefixes that the directives before a statement have declared.

    Invariant: a scope never changes. Later scopes extend the same table, of which this one sees
    only the beginning, so that a directive takes constant time.
    """

    def __init__(self, base: str, table: _Table | None = None, redefinitions: int = 0) -> None:
        self.base = base
        self.redefinitions = redefinitions
        """How many directives have given a written name another meaning."""
        self.iris: dict[str, str] = {}
        """The names that were resolved so far, as written."""
        self._table = table or {}
        self._size = len(self._table)

    @cached_property
    def declared(self) -> dict[str, str]:
        return {name: iri for name, (_, iri) in islice(self._table.items(), self._size)}

    def is_like(self, other: Scope) -> bool:
        """Whether every statement reads the same in both."""
        return self is other or (
            (self.base, self.redefinitions, self._size)
            == (other.base, other.redefinitions, other._size)
            and self.declared == other.declared
        )

    def with_base(self, written: str) -> Scope:
        base = self._namespace_from(written)
        return self if base == self.base else Scope(base, self._own(), self.redefinitions + 1)

    def with_prefix(self, name: str, written: str) -> Scope:
        iri, table = self._namespace_from(written), self._own()
        if name not in table:
            is_new = STANDARD_PREFIXES.get(name, iri) == iri
            table[name] = len(table), iri
            return Scope(self.base, table, self.redefinitions + (not is_new))
        if table[name][1] == iri:
            return self
        return Scope(self.base, {**table, name: (table[name][0], iri)}, self.redefinitions + 1)

    def iri(self, written: str) -> str:
        """A `ParseError` from here has no position yet."""
        iri = self.iris.get(written)
        if iri is None:
            if written[0] == "<":
                iri = resolve_iri(self.base, unescaped(written[1:-1]))
            else:
                prefix, _, local = written.partition(":")
                iri = self._namespace_of(prefix) + local.replace("\\", "")
            iri = self.iris[written] = intern(iri)
        return iri

    def literal(self, token: re.Match[str]) -> Literal:
        """Of a string, a number or a boolean. Its lexical form stays as it is written."""
        kind = token.lastgroup or ""
        if kind != "literal":
            return Literal(token[kind], XSD + (kind if kind in NUMBERS else "boolean"), "")
        string, language, datatype = token.group("string", "language", "datatype")
        lexical = unescaped(string[3:-3] if string.startswith(('"""', "'''")) else string[1:-1])
        return literal_of(lexical, datatype and self.iri(datatype), (language or "")[1:])

    def _own(self) -> _Table:
        """A table that ends where this scope does."""
        if len(self._table) == self._size:
            return self._table
        return dict(islice(self._table.items(), self._size))

    def _namespace_of(self, prefix: str) -> str:
        number, namespace = self._table.get(prefix, (self._size, ""))
        if number < self._size:
            return namespace
        if prefix in STANDARD_PREFIXES:
            return STANDARD_PREFIXES[prefix]
        raise ParseError(f"The prefix {quoted(prefix + ':')} is not declared.", prefix=prefix)

    def _namespace_from(self, written: str) -> str:
        iri = self.iri(written)
        if len(iri) > MAX_NAMESPACE_LENGTH:
            raise ParseError(f"A namespace may have at most {MAX_NAMESPACE_LENGTH:,} characters.")
        return iri
