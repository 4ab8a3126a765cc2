"""Reads one statement without Lark. A property test holds it equal to grammar/turtle.lark."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple
from zlib import adler32, crc32

from owl_lsp.syntax.rdf.graph import FIRST, GENERATED, NIL, REST, TYPE, Blank, Node, Triple
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.tokens import DIRECTIVES, NUMBERS, TOKEN, start_of, text_of

# What may come next.
_SUBJECT, _VERB, _VERB_OR_END, _AFTER_SEMICOLON, _OBJECT, _ITEM, _PUNCTUATION = range(7)


class Reading(NamedTuple):
    """What one statement says. Offsets are those of the whole text."""

    end: int
    """Where the statement ends, unless it is rejected."""
    scope: Scope
    """The scope after the statement."""
    triples: Sequence[Triple] = ()
    """Of a broken statement, those of a named subject that are complete by `sound_end`."""
    blanks: Sequence[Blank] = ()
    """A node for each `[`, and for each item at a `)`, in that order, and without labels."""
    sound_end: int = 0
    """Where the `.` or `;` after the last of the triples ends."""
    rejected_at: int | None = None
    """The first token that the grammar does not allow."""
    error: ParseError | None = None
    """The first name or string that has no meaning."""


def read_statement(
    text: str, start: int, stop: int, scope: Scope, labelled: Callable[[str], Blank]
) -> Reading:
    """Reads from `start`, which is before the statement's first token, to `stop` at most."""
    triples: list[Triple] = []
    blanks: list[Blank] = []
    enclosing: list[tuple[int, Any, str, list[Node]]] = []
    state, predicate, iris = _SUBJECT, "", scope.iris
    subject: Any = None
    items: list[Node] = []
    value: Node
    error: ParseError | None = None
    sound_end, sound_count = start, 0
    tokens = TOKEN.finditer(text, start, stop)
    for token in tokens:
        kind = token.lastgroup
        if kind == "name":
            value = iris.get(token[kind]) or ""
            if not value:
                try:
                    value = scope.iri(token[kind])
                except ParseError as problem:
                    error = error or problem.at(*token.span(kind))
            if _VERB <= state <= _AFTER_SEMICOLON:
                state, predicate = _OBJECT, value
                continue
        elif kind == "mark":
            mark = token[kind]
            if mark == ";" and state in (_PUNCTUATION, _AFTER_SEMICOLON):
                state = _AFTER_SEMICOLON
                if not enclosing and not error and type(subject) is str:
                    sound_end, sound_count = token.end(), len(triples)
                continue
            if mark == "," and state == _PUNCTUATION:
                state = _OBJECT
                continue
            if mark in "[(" and state in (_SUBJECT, _OBJECT, _ITEM):
                enclosing.append((state, subject, predicate, items))
                if mark == "[":
                    state, subject = _VERB_OR_END, Blank("")
                    blanks.append(subject)
                else:
                    state, items = _ITEM, []
                continue
            can_end = state in (_VERB_OR_END, _AFTER_SEMICOLON, _PUNCTUATION)
            if mark == "." and can_end and not enclosing:
                end = token.end()
                if error:
                    sound = triples[:sound_count]
                    return Reading(end, scope, sound, blanks, sound_end, None, error)
                return Reading(end, scope, triples, blanks, end)
            if mark == "]" and can_end and enclosing:
                value = subject
            elif mark == ")" and state == _ITEM:
                value = _list(items, triples, blanks)
            else:
                break
            state, subject, predicate, items = enclosing.pop()
            if state == _SUBJECT and mark == "]":
                state, subject = _VERB_OR_END, value
                continue
        elif kind == "blank":
            value = labelled(token[kind][2:])
        elif kind == "literal" or kind in NUMBERS or token["word"] in ("true", "false"):
            if state == _SUBJECT:
                break
            try:
                value = scope.literal(token)
            except ParseError as problem:
                part = "string" if problem.prefix is None else "datatype"
                value, error = "", error or problem.at(*token.span(part))
        elif token["word"] == "a" and _VERB <= state <= _AFTER_SEMICOLON:
            state, predicate = _OBJECT, TYPE
            continue
        elif state == _SUBJECT and text_of(token).lower() in DIRECTIVES:
            return _directive(token, tokens, scope)
        else:
            break
        if state == _OBJECT:
            triples.append((subject, predicate, value))
            state = _PUNCTUATION
        elif state == _ITEM:
            items.append(value)
        elif state == _SUBJECT:
            state, subject = _VERB, value
        else:
            break
    return Reading(stop, scope, triples[:sound_count], blanks, sound_end, start_of(token), error)


def label_blanks(blanks: Sequence[Blank], statement: str, scope: Scope) -> None:
    """An anonymous individual stays the same while its own statement does, wherever that moves.

    Two statements with the same text share their labels, and so say no less and no more.
    """
    data = statement.encode("utf-8", "replace").replace(b"\r\n", b"\n")
    digest = f"{GENERATED}{crc32(data, scope.redefinitions):08x}{adler32(data) >> 16:04x}-"
    for number, blank in enumerate(blanks, 1):
        blank.label = f"{digest}{number}"


def _list(items: list[Node], triples: list[Triple], blanks: list[Blank]) -> Node:
    cells = [Blank("") for _ in items]
    blanks += cells
    following: list[Node] = [*cells, NIL]
    for cell, item, rest in zip(cells, items, following[1:], strict=True):
        triples += (cell, FIRST, item), (cell, REST, rest)
    return following[0]


def _directive(keyword: re.Match[str], tokens: Iterator[re.Match[str]], scope: Scope) -> Reading:
    word, start, prefix = keyword["word"].lower(), keyword.start(), None
    if word.endswith("prefix"):
        name = next(tokens)
        prefix, colon, local = (name["name"] or "").partition(":")
        if local or not colon or prefix.startswith("<"):
            return Reading(start, scope, rejected_at=start_of(name))
    last = iri = next(tokens)
    if not (iri["name"] or "").startswith("<"):
        return Reading(start, scope, rejected_at=start_of(iri))
    try:
        written = iri["name"]
        after = scope.with_base(written) if prefix is None else scope.with_prefix(prefix, written)
        error = None
    except ParseError as problem:
        after, error = scope, problem.at(*iri.span("name"))
    if word.startswith("@") and (last := next(tokens))["mark"] != ".":
        # The prefix holds all the same, or every statement that uses it would be an error too.
        return Reading(start, after, rejected_at=start_of(last), error=error)
    return Reading(last.end(), after, error=error)
