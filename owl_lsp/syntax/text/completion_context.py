"""What may be typed at a position, also in the middle of a half-typed statement."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owl_lsp.model.expressions import Datatype
from owl_lsp.syntax.editable import CompletionContext
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.functional import completion_context as functional
from owl_lsp.syntax.functional import tokens as functional_tokens
from owl_lsp.syntax.manchester import completion_context as manchester
from owl_lsp.syntax.manchester.keywords import ENTITY_FRAMES, OPERATORS
from owl_lsp.syntax.source import Position, Span
from owl_lsp.syntax.text.parsed_text import ParsedText
from owl_lsp.syntax.text.wording import Next

_UNFINISHED = re.compile(r"<(?![\s=\d+-])[^<>\s]*|'[^'\r\n]*")
_BARE_WORDS = re.compile(r"(?<=[({, \t])(?:[^\W\d][\w-]* +)+\Z")
_OPERATOR = re.compile(rf"(?<![\w-])(?:{'|'.join(OPERATORS)}) +")
_DECLARING = re.compile(rf"(?:\b(?:{'|'.join(ENTITY_FRAMES)}):|Declaration\s*\(\s*\w+\s*\()\s*\Z")
_LONGEST_LABEL = 200
_FIRST_WORD = re.compile(r"[ \t]*[A-Za-z]*:?")
_DATATYPES = Next((), (), (Datatype,))
_DATATYPE = re.compile(r'\^\^[^\s"]*\Z')


def expected_at(parsed: ParsedText, position: Position) -> CompletionContext:
    """Manchester keywords come with their colon, and functional ones without their parenthesis."""
    expected = _expected_for_word(parsed, position)
    start, end = expected.span
    block, offset = parsed.blocks.locate(start)
    before = block.text[max(0, offset - _LONGEST_LABEL) : offset]
    if words := _earlier_words(before, expected, parsed.syntax):
        start = start._replace(column=start.column - len(words))
        if kinds := _expected_for_word(parsed, start).kinds:
            expected = CompletionContext(Span(start, end), words + expected.typed, (), kinds)
            before = before.removesuffix(words)
    return expected._replace(is_declaring=_DECLARING.search(before) is not None)


def _earlier_words(before: str, expected: CompletionContext, syntax: Format) -> str:
    """The start of a label that is being typed without quotes."""
    words = _BARE_WORDS.search(before)
    if words is None or ":" in expected.typed:
        return ""
    # Functional syntax has no bare names, so bare words in a row can only be a label.
    if syntax is Format.FUNCTIONAL:
        return words[0]
    typed = expected.typed.lower()
    is_keyword = any(each.lower().startswith(typed) for each in expected.keywords)
    return "" if is_keyword or not typed.isalnum() else _OPERATOR.split(words[0])[-1]


def _expected_for_word(parsed: ParsedText, position: Position) -> CompletionContext:
    block, offset = parsed.blocks.locate(position)
    text = block.text
    # The first word of a block may as well go on with the statement before it.
    if block.first_line and _FIRST_WORD.fullmatch(text, 0, offset):
        text = parsed.blocks.at_line(block.first_line - 1).text + text
    shift = len(text) - len(block.text)
    before, start, end, expected = _word_at(text, offset + shift, parsed.dialect.token)
    if expected is None:
        expected = _next_after(before, start, parsed)
    span = block.span(max(start - shift, 0), end - shift)
    typed = text[start : offset + shift]
    return CompletionContext(span, typed, tuple(expected.keywords), tuple(expected.kinds))


def _word_at(
    text: str, offset: int, pattern: re.Pattern[str]
) -> tuple[list[re.Match[str]], int, int, Next | None]:
    """The tokens before the word at an offset, its extent, and what follows from it alone."""
    before: list[re.Match[str]] = []
    start = end = offset
    for token in pattern.finditer(text):
        kind = token.lastgroup
        if token.start() > offset or (token.start() == offset and kind not in ("name", "word")):
            break
        unfinished = _UNFINISHED.match(text, token.start()) if kind in ("other", "word") else None
        if unfinished and offset <= unfinished.end():
            start = token.start()
            break
        if token.end() < offset or kind in ("other", "functional"):
            if kind != "comment":
                before.append(token)
        elif kind in ("literal", "unclosed", "comment"):
            datatype = _DATATYPE.search(token.group()) if kind == "literal" else None
            if datatype and token.start() + datatype.start() + 2 <= offset:
                return before, token.start() + datatype.start() + 2, token.end(), _DATATYPES
            return before, offset, offset, Next(())
        else:
            start, end = token.span()
            break
    if text.startswith("^^", start):
        start += 2
    return before, min(start, offset), end, _DATATYPES if text.endswith("^^", 0, start) else None


def _next_after(tokens: Sequence[re.Match[str]], offset: int, parsed: ParsedText) -> Next:
    if parsed.syntax is Format.FUNCTIONAL:
        return functional.next_after_statements([token.group() for token in tokens])
    openers = [token for token in tokens if token.lastgroup in ("keyword", "functional")]
    if openers and openers[-1].lastgroup == "functional":
        found = functional_tokens.TOKEN.finditer(openers[-1].string, openers[-1].start(), offset)
        words = [token.group() for token in found if token.lastgroup != "comment"]
        if words.count("(") > words.count(")"):
            return functional.next_after_statements(words)
        tokens = ()
    return manchester.next_after_frames(tokens, parsed.scope)
