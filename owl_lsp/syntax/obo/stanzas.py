"""Cuts a text into stanzas, and a stanza into clauses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from owl_lsp.syntax.obo.clauses import Clause, Kind, LineProblem
from owl_lsp.syntax.obo.parsing import fast_path
from owl_lsp.syntax.obo.tags import DEFINING_TAGS
from owl_lsp.syntax.source import Position, Span
from owl_lsp.syntax.text.lexicon import LINE_END

if TYPE_CHECKING:
    from owl_lsp.model.axioms import Axiom

STANZA_START = re.compile(r"(?:\r\n?|\n)(?=[ \t]*\[)")
_FIRST_LINE = re.compile(r"[ \t]*\[(?:(Term|Typedef|Instance)\])?")
_HEADS = ("[Term]", "[Typedef]", "[Instance]")


class Stanza:
    """The header, or the lines from one `[` to the next. Its text never changes.

    Each but the last ends with a line end. The fields after `first_line` hold its meaning.
    """

    __slots__ = ("axioms", "first_line", "id", "kind", "line_ends", "prefixes", "problems", "text")

    def __init__(self, text: str) -> None:
        self.text = text
        head = _FIRST_LINE.match(text)
        self.kind = Kind.HEADER if head is None else Kind(head[1]) if head[1] else None
        """None for a type that is not known."""
        self.line_ends = text.count("\n")
        if "\r" in text:
            self.line_ends += text.count("\r") - text.count("\r\n")
        self.first_line = 0
        self.id: str | None = None
        self.axioms: tuple[Axiom, ...] = ()
        self.prefixes: tuple[str, ...] = ()
        self.problems: tuple[LineProblem, ...] = ()

    @property
    def lines(self) -> list[str]:
        """After a final line end there is one more, empty line."""
        return LINE_END.split(self.text) if "\r" in self.text else self.text.split("\n")

    def span(self, line: int, start: int, end: int) -> Span:
        number = self.first_line + line
        return Span(Position(number, start), Position(number, end))


class Content(NamedTuple):
    """The clauses of a stanza that can be used. Without an `id`, only a header has any."""

    id: Clause | None
    clauses: list[Clause]
    problems: list[LineProblem]
    broken_tags: frozenset[str] = frozenset()
    """The defining tags of which a line is broken. The rest would say too much or too little."""


def cut(text: str) -> Iterator[Stanza]:
    start = 0
    for boundary in STANZA_START.finditer(text):
        yield Stanza(text[start : boundary.end()])
        start = boundary.end()
    yield Stanza(text[start:])


def content_of(stanza: Stanza) -> Content:
    kind, lines = stanza.kind, stanza.lines
    problems: list[LineProblem] = []
    if kind is not Kind.HEADER and lines[0] not in _HEADS:
        from owl_lsp.syntax.obo.parsing.grammar import head_problem

        problems += filter(None, [head_problem(lines[0])])
    if kind is None:
        return Content(None, [], problems)
    clauses: list[Clause] = []
    broken: list[str] = []
    for number in range(kind is not Kind.HEADER, len(lines)):
        if line := lines[number]:
            found = fast_path.read_clause(line, number, kind) or _read_slowly(line, number, kind)
            if isinstance(found, Clause) and found.qualifiers:
                found = _qualifier_problem(found) or found
            if isinstance(found, Clause):
                clauses.append(found)
            elif found:
                problems.append(found)
                broken.append(line.lstrip())
    if kind is Kind.HEADER:
        return Content(None, clauses, problems)
    ids = [clause for clause in clauses if clause.tag == "id"]
    if not ids:
        if not any(line.startswith("id") for line in broken):
            message = "This stanza is left out, since it has no `id:` line."
            problems.append(LineProblem(0, 0, len(lines[0]), message))
        return Content(None, [], problems)
    for second in ids[1:2]:
        message = (
            "A stanza has one `id:`, so the lines from here to the next stanza are left out. "
            f"Is `[{kind.value}]` missing before this line?"
        )
        problems.append(LineProblem(second.line, second.start, second.end, message))
        clauses = clauses[: clauses.index(second)]
    tags = (tag for line in broken for tag in DEFINING_TAGS if line.startswith(tag[:2]))
    return Content(ids[0], clauses, problems, frozenset(tags))


def _read_slowly(line: str, number: int, kind: Kind) -> Clause | LineProblem | None:
    if not line.strip() or line.lstrip().startswith("!"):
        return None
    from owl_lsp.syntax.obo.parsing.grammar import parse_clause

    return parse_clause(line, number, kind)


_COUNTS = ("cardinality", "minCardinality", "maxCardinality")
_COUNT = re.compile(r"\+?[0-9]{1,9}")
_GCI = ("gci_relation", "gci_filler")


def _qualifier_problem(clause: Clause) -> LineProblem | None:
    """Without the qualifier the line would mean something else, so all of it is left out."""
    for key, value, extent, _ in clause.qualifiers:
        if key in _COUNTS and not _COUNT.fullmatch(value):
            return LineProblem(clause.line, *extent, f"`{key}` must be a whole number.")
        if key in _GCI and not all((q := clause.qualifier(each)) and q.value for each in _GCI):
            message = "`gci_relation` and `gci_filler` go together, and each needs an id."
            return LineProblem(clause.line, *extent, message)
    return None
