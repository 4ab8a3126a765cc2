"""Where a broken statement ends, and what is wrong with it."""

from __future__ import annotations

import re

from owl_lsp.syntax.rdf.graph import Blank
from owl_lsp.syntax.text import grammars
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.text.wording import either, quoted
from owl_lsp.syntax.turtle.fast_path import read_statement
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.tokens import DIRECTIVES, TOKEN, start_of, text_of, token_at

_INDENTATION = re.compile(r"[\r\n]([^\S\r\n]*+)\Z")
_LINE_END = re.compile(r"[\r\n]|\Z")
_MARKS = {"COMMA": "`,`", "SEMICOLON": "`;`", "DOT": "`.`", "RSQB": "`]`", "RPAR": "`)`"}


def end_of_broken(text: str, start: int, rejected_at: int, scope: Scope) -> int:
    """The end of the last token of a statement that the grammar rejects at an offset.

    The next statement begins after a `.`, or on a line that is indented no deeper than this one's
    first. Where only one of the two holds, it must also be well formed.
    """
    token = token_at(text, start)
    margin = _indentation(token) or 0
    floor = rejected_at
    while True:
        end, was_dot = _end_of(token), token["mark"] == "." and start_of(token) >= floor
        floor = end if end < token.end() else floor
        token = token_at(text, end)
        if token.lastgroup == "end":
            return end
        depth = _indentation(token)
        is_at_margin = depth is not None and depth <= margin
        if was_dot and is_at_margin:
            return end
        if was_dot or (is_at_margin and _end_of_line(text, token.end()) >= floor):
            attempt = read_statement(text, end, len(text), scope, Blank)
            if attempt.rejected_at is None:
                return end
            floor = max(floor, attempt.rejected_at)


def syntax_error(statement: str) -> ParseError:
    """For the text of one broken statement, with offsets into that text."""
    outcome = grammars.parse("turtle", "statement", statement)
    offset = outcome.offset if isinstance(outcome, grammars.Rejection) else len(statement)
    before = token = token_at(statement, 0)
    while token.lastgroup != "end":
        if _end_of(token) < token.end() or (token["unclosed"] and token.end() > offset):
            return _unclosed(token)
        if token.end() > offset:
            break
        before, token = token, token_at(statement, token.end())
    expected = _expected(statement[: start_of(token)])
    found, last = text_of(token), text_of(before)
    if not found:
        message = f"Expected {expected} after {quoted(last)}."
        return ParseError(message, start_of(before), before.end())
    message = f"Expected {expected}, but found {quoted(found)}.{_hint(token, before, expected)}"
    return ParseError(message, start_of(token), token.end())


def _indentation(token: re.Match[str]) -> int | None:
    """None unless the token is the first on its line."""
    found = _INDENTATION.search(token.string, token.start(), start_of(token))
    if found:
        return len(found[1])
    return start_of(token) if token.start() == 0 else None


def _end_of_line(text: str, offset: int) -> int:
    found = _LINE_END.search(text, offset)
    return found.start() if found else offset


def _end_of(token: re.Match[str]) -> int:
    """A long string that runs into a word was closed by the quotes that open another."""
    if token["literal"] and token["literal"] == token["string"]:
        text, line_end = token.string, _end_of_line(token.string, start_of(token))
        if line_end < token.end() and text[token.end() : token.end() + 1].isalnum():
            return line_end
    return token.end()


def _unclosed(token: re.Match[str]) -> ParseError:
    written = text_of(token)
    if token.string.startswith("<" * 7, start_of(token)):
        message = "This line marks a merge conflict that is not resolved."
    elif token.string.startswith("<<", start_of(token)):
        message = "Quoted triples of RDF-star are not read."
    elif written[0] == "<":
        message = "This IRI is not closed: expected a `>` at its end."
    else:
        quotes = written[:3] if written[:3] == 3 * written[0] else written[0]
        message = f"This string is not closed: expected {quoted(quotes)} at its end."
    return ParseError(message, start_of(token), _end_of(token))


def _expected(beginning: str) -> str:
    terminals = grammars.terminals_after("turtle", "statement", beginning)
    choices = [mark for terminal, mark in _MARKS.items() if terminal in terminals]
    for terminal, description in (
        ("AT_PREFIX", "a subject or a directive"),
        ("STRING", "an object"),
        ("A", "a predicate"),
        ("PREFIXED_NAME", "a datatype"),
        ("PREFIX_NAME", "a prefix name and its colon"),
        ("FULL_IRI", "an IRI in `<>`"),
    ):
        if terminal in terminals:
            return either([description, *(each for each in choices if each != "`;`")])
    return either(choices or ["the next statement"])


def _hint(token: re.Match[str], before: re.Match[str], expected: str) -> str:
    found, text = text_of(token), token.string
    if found[0] in "“”„‘’":
        return ' Curly quotes do not delimit a string: use straight quotes (").'
    if found == "/" and before["name"] and before.end() == start_of(token):
        if text_of(before).endswith(":") and text.startswith("/", token.end()):
            return " A full IRI needs angle brackets: write it between `<` and `>`."
        return " In a prefixed name, write it as `\\/`."
    if found in ("{", "}"):
        return " The graphs of TriG and N3 are not read."
    if token["word"] and found.lower() not in (*DIRECTIVES, "a") and expected.startswith("a"):
        return " A name needs a prefix, and a string needs quotes."
    first = token_at(text, 0)
    if _indentation(first) and sum(1 for _ in TOKEN.finditer(text, 0, start_of(token))) <= 4:
        return " If this goes on with the statement before, that must end with `;` and not `.`."
    return ""
