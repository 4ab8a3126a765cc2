"""The syntax errors of a whole text: those of its statements, and those of its header."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Location, Problem
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.lexicon import skip_gap
from owl_lsp.syntax.text.parsed_text import ParsedText
from owl_lsp.syntax.text.reading import Mark, ParseError


def problems_of(parsed: ParsedText) -> dict[Problem, str | None]:
    """Each problem in the order of the file, with the undeclared prefix that causes it."""
    errors = [(block, error) for block in parsed.with_errors for error in block.reading.errors]
    errors += _header_errors(parsed)
    found = [
        (Problem("syntax", f.message, Location(parsed.scope.uri, b.span(f.start, f.end))), f.prefix)
        for b, f in errors
    ]
    return dict(sorted(found, key=lambda pair: pair[0].location))


def final_parenthesis(parsed: ParsedText) -> Mark | None:
    """The `)` in the last block that ends the ontology."""
    block = parsed.blocks.last
    for mark in block.reading.marks[-1:]:
        if mark.keyword == ")" and skip_gap(block.text, mark.end) == len(block.text):
            return mark
    return None


def _header_errors(parsed: ParsedText) -> Iterator[tuple[Block, ParseError]]:
    marks = list(parsed.marks())
    headers = [(block, mark) for block, mark in marks if mark.keyword == "Ontology"]
    closers = [(block, mark) for block, mark in marks if mark.keyword == ")"]
    for block, mark in headers[1:]:
        yield (
            block,
            ParseError("A file holds one ontology, and this is a second.", mark.start, mark.end),
        )
    for block, mark in closers[:-1] if final_parenthesis(parsed) else closers:
        message = "This `)` is one too many: only the last in the file ends the ontology."
        yield block, ParseError(message, mark.start, mark.end)
    if parsed.syntax is Format.FUNCTIONAL and headers and not closers:
        last = parsed.blocks.last
        # A broken last statement may have taken the parenthesis, and has an error of its own.
        if not any(skip_gap(last.text, end) == len(last.text) for _, end in last.reading.broken):
            end = len(last.text.rstrip())
            yield last, ParseError("Expected a `)` at the end, to close `Ontology(`.", end - 1, end)
