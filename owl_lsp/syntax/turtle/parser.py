"""Turtle to triples. Literals stay as they are written, and every triple has its offset."""

from __future__ import annotations

import re
from collections.abc import Generator
from sys import intern
from typing import Any

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import XSD
from owl_lsp.syntax.file_text import MAX_NESTING, FileText, resolve_iri
from owl_lsp.syntax.rdf.graph import TYPE, Graph, Node, Resource
from owl_lsp.syntax.read_only import literal_of
from owl_lsp.syntax.source import UnreadableError

# Repeats are possessive, so that no input makes the expression backtrack.
_TOKEN = re.compile(
    rb"""(?:\s++|\xc2\xa0|\#[^\r\n]*+)*+(?:
      (?P<blank>   _:LETTER++(?:\.++LETTER++)*+ )
    | (?P<name>    (?:[A-Za-z\x80-\xff]LETTER*+(?:\.++LETTER++)*+)?+:(?:LOCAL(?:\.*+LOCAL)*+)?+ )
    | (?P<iri>     <[^<>"\r\n]*+> )
    | (?P<long>    "{3}(?:[^"\\]++|\\.|"(?!""))*+"{3} | '{3}(?:[^'\\]++|\\.|'(?!''))*+'{3} )
    | (?P<string>  "(?!"")(?:[^"\\\r\n]++|\\.)*+" | '(?!'')(?:[^'\\\r\n]++|\\.)*+' )
    | (?P<double>  [+-]?(?:\d++\.?+\d*+|\.\d++)[eE][+-]?\d++ )
    | (?P<decimal> [+-]?\d*+\.\d++ )
    | (?P<integer> [+-]?\d++ )
    | (?P<tag>     @[A-Za-z]++(?:-[A-Za-z0-9]++)*+ )
    | (?P<word>    LETTER++ )
    | (?P<mark>    \^\^|.|\Z )
    )""".replace(b"LOCAL", rb"(?:LETTER++|:|%[0-9A-Fa-f]{2}|\\[-_~.!$&'()*+,;=/?\#@%])").replace(
        b"LETTER", rb"(?:[-\w\x80-\xc1\xc3-\xff]++|\xc2(?!\xa0))"
    ),
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.?)", re.DOTALL)
_ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))

_Parse = Generator["_Parse", Any, Any]
"""A rule of the grammar. It yields a rule to call it, so that nesting needs no Python stack."""


def parse_turtle(text: FileText) -> Graph[int]:
    return _Parser(text).parse()


class _Parser:
    def __init__(self, text: FileText) -> None:
        self._text = text
        self._graph = Graph[int]()
        self._base = text.uri
        self._matches = _TOKEN.finditer(text.data)
        self._kind, self._token, self._offset = "", b"", 0
        self._advance()

    def parse(self) -> Graph[int]:
        while self._token:
            if not self._directive():
                self._run(self._statement())
        return self._graph

    def _run(self, rule: _Parse) -> None:
        stack, result = [rule], None
        while stack:
            try:
                stack.append(stack[-1].send(result))
                result = None
            except StopIteration as stop:
                stack.pop()
                result = stop.value
            if len(stack) > MAX_NESTING + 1:
                cause = f"brackets nest more than {MAX_NESTING:,} deep"
                raise self._text.error(self._offset, cause)

    def _directive(self) -> bool:
        keyword = self._token.lower()
        if keyword not in (b"@prefix", b"prefix", b"@base", b"base"):
            return False
        self._advance()
        if keyword.endswith(b"base"):
            self._base = self._namespace()
        elif self._kind == "name" and self._token.endswith(b":"):
            prefix = self._advance()[:-1].decode()
            self._graph.prefixes[prefix] = self._namespace()
        else:
            raise self._expected("a prefix name and its colon")
        if keyword.startswith(b"@"):
            self._expect(b".", "'.'")
        return True

    def _namespace(self) -> str:
        offset = self._offset
        if self._kind != "iri":
            raise self._expected("an IRI in <>")
        return self._text.checked_namespace(self._iri("an IRI"), offset)

    def _statement(self) -> _Parse:
        offset, bracketed = self._offset, self._token == b"["
        nested = self._nested()
        subject = (yield nested) if nested else self._resource("a subject")
        if not (bracketed and self._token == b"."):
            yield from self._predicates(subject, offset)
        self._expect(b".", "',', ';' or '.'")

    def _predicates(self, subject: Resource, start: int) -> _Parse:
        """A type that comes first is placed at the subject's `start`, as it reads like a header."""
        first = True
        while True:
            offset = self._offset
            predicate = TYPE if self._accept(b"a") else self._iri("a predicate")
            if first and predicate == TYPE:
                offset = start
            first = False
            while True:
                nested = self._nested()
                value = (yield nested) if nested else self._object()
                self._graph.add(subject, predicate, value, offset)
                if not self._accept(b","):
                    break
                offset = self._offset
            if self._token != b";":
                return
            while self._accept(b";"):
                pass
            if self._token in (b".", b"]"):
                return

    def _nested(self) -> _Parse | None:
        if self._token == b"[":
            return self._brackets()
        return self._collection() if self._token == b"(" else None

    def _brackets(self) -> _Parse:
        blank, offset = self._graph.fresh_blank(), self._offset
        self._advance()
        if self._token != b"]":
            yield from self._predicates(blank, offset)
        self._expect(b"]", "',', ';' or ']'")
        return blank

    def _collection(self) -> _Parse:
        self._advance()
        items: list[tuple[Node, int]] = []
        while not self._accept(b")"):
            offset, nested = self._offset, self._nested()
            items.append(((yield nested) if nested else self._object("a value or ')'"), offset))
        return self._graph.add_list(items)

    def _object(self, wanted: str = "an object") -> Node:
        kind = self._kind
        if kind in ("string", "long"):
            lexical = self._unescaped(3 if kind == "long" else 1)
            if self._kind == "tag":
                return literal_of(lexical, None, self._advance()[1:].decode())
            return literal_of(lexical, self._iri("a datatype") if self._accept(b"^^") else None, "")
        if kind in ("integer", "decimal", "double"):
            return Literal(self._advance().decode(), XSD + kind, "")
        if self._token in (b"true", b"false"):
            return Literal(self._advance().decode(), XSD + "boolean", "")
        return self._resource(wanted)

    def _resource(self, wanted: str) -> Resource:
        if self._kind == "blank":
            return self._graph.labelled_blank(self._advance()[2:].decode())
        return self._iri(wanted)

    def _iri(self, wanted: str) -> str:
        if self._kind == "iri":
            return intern(resolve_iri(self._base, self._unescaped(1)))
        if self._kind != "name":
            raise self._expected(wanted)
        prefix, _, local = self._token.decode().partition(":")
        if prefix not in self._graph.prefixes:
            raise self._text.error(self._offset, f"the prefix {prefix}: is not declared")
        self._advance()
        return intern(self._graph.prefixes[prefix] + local.replace("\\", ""))

    def _unescaped(self, delimiters: int) -> str:
        text = (
            self._token[delimiters:-delimiters].decode().replace("\r\n", "\n").replace("\r", "\n")
        )
        if "\\" in text:
            try:
                # The round trip joins the surrogate pairs that some writers use.
                text = (
                    _ESCAPE.sub(_character, text).encode("utf-16", "surrogatepass").decode("utf-16")
                )
            except (KeyError, ValueError, OverflowError):
                cause = "a backslash begins no valid escape; write \\\\ for the character itself"
                raise self._text.error(self._offset, cause) from None
        self._advance()
        return text

    def _advance(self) -> bytes:
        token, match = self._token, next(self._matches)
        self._kind = kind = match.lastgroup or ""
        self._token, self._offset = match[kind], match.start(kind)
        return token

    def _accept(self, token: bytes) -> bool:
        return self._token == token and bool(self._advance())

    def _expect(self, token: bytes, wanted: str) -> None:
        if not self._accept(token):
            raise self._expected(wanted)

    def _expected(self, wanted: str) -> UnreadableError:
        found = {
            b"": "the end of the file",
            b'"': "a string that is not closed",
            b"'": "a string that is not closed",
            b"<": "an IRI that is not closed",
        }.get(self._token) or repr(self._token[:60].decode("utf-8", "replace"))
        return self._text.error(self._offset, f"expected {wanted}, found {found}")


def _character(escape: re.Match[str]) -> str:
    code = escape[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED[code]
