"""Reads the usual clauses without Lark. What it declines is left to the grammar."""

from __future__ import annotations

import re

from owl_lsp.syntax.obo.clauses import Clause, Kind, Qualifier, unescape
from owl_lsp.syntax.obo.tags import RENAMED, SHAPES, Shape


def read_clause(text: str, number: int, kind: Kind) -> Clause | None:
    tag, colon, _ = text.partition(":")
    form = _FORMS[kind].get(tag) or (_OTHER if _TAG.fullmatch(tag) else None)
    match = form(text, len(tag) + 1) if form and colon else None
    if match is None:
        return None
    *values, xref_list, braces = match.groups()
    extents = match.regs[1:-2]
    while values[-1] is None:
        del values[-1]
        extents = extents[:-1]
    xrefs = _XREF_IN_LIST.findall(xref_list) if xref_list else ()
    if "\\" in text:
        values, xrefs = list(map(unescape, values)), list(map(unescape, xrefs))
    qualifiers: tuple[Qualifier, ...] = ()
    if braces:
        qualifiers = tuple(map(_qualifier, _QUALIFIER.finditer(text, *match.span(match.re.groups))))
    tag = RENAMED.get(tag, tag)
    return Clause(number, 0, match.end(), tag, tuple(values), extents, tuple(xrefs), qualifiers)


def _qualifier(match: re.Match[str]) -> Qualifier:
    return Qualifier(match[1], unescape(match[2]), match.span(), match.span(2))


def _words(excluded: str) -> str:
    """Words without the excluded characters, and the spaces between them."""
    word = rf"(?:[^\s\\{excluded}]++|\\\S)++"
    return rf"{word}(?: ++{word})*+"


_TAG = re.compile(r"[\w.-]+")
_ID = r'((?!["\[])(?:[^\s\\!{]++|\\.)++)'
_WORD = r"([\w:-]++)"
_STRING = r'(?:[^\\"]++|\\.)*+'
_QUOTED = f'"({_STRING})"'
_QUOTED_OR_BARE = rf'"?+((?<="){_STRING}(?=")|(?<!")(?:[^\s\\!{{"\[]++|\\.)++(?!"))"?+'
_XREF = _words(r'!{,"\]')
_LISTED = f'{_XREF}(?: "{_STRING}")?'
_XREF_IN_LIST = re.compile(f'({_XREF})(?: "{_STRING}")?')
_XREFS = rf" \[((?:{_LISTED}(?:, {_LISTED})*+)?)\]"
_NO_XREFS = "()"
_KEY = r'[^\s={},"]++'
_QUALIFIER = re.compile(f"({_KEY})={_QUOTED}")
_PAIR = f'{_KEY}="{_STRING}"'
_TAIL = rf"(?: \{{({_PAIR}(?:, ?{_PAIR})*+)\}})?(?=[ \t]*+(?:!|\Z))"
_VALUES = {
    Shape.TEXT: f"({_words('!{')}){_NO_XREFS}",
    Shape.IMPORT: f"({_words('!{')}){_NO_XREFS}",
    Shape.ID: _ID + _NO_XREFS,
    Shape.TWO_IDS: f"{_ID} {_ID}{_NO_XREFS}",
    Shape.ONE_OR_TWO_IDS: f"{_ID}(?: {_ID})?{_NO_XREFS}",
    Shape.BOOLEAN: "(true|false)" + _NO_XREFS,
    Shape.DEFINITION: _QUOTED + _XREFS,
    Shape.SYNONYM: f"{_QUOTED}(?: {_WORD}(?: {_WORD})?)?{_XREFS}",
    Shape.XREF: "(" + _words('!{"') + f")(?: {_QUOTED})?{_NO_XREFS}",
    Shape.PROPERTY_VALUE: f"{_ID} {_QUOTED_OR_BARE}(?: {_ID})?{_NO_XREFS}",
    Shape.SUBSETDEF: f"{_ID} {_QUOTED}{_NO_XREFS}",
    Shape.SYNONYMTYPEDEF: f"{_ID} {_QUOTED}(?: {_ID})?{_NO_XREFS}",
    Shape.IDSPACE: f"{_ID} {_ID}(?: {_QUOTED})?{_NO_XREFS}",
}
_MATCHERS = {shape: re.compile(f" {values}{_TAIL}").match for shape, values in _VALUES.items()}
_FORMS = {
    kind: {tag: _MATCHERS[shape] for tag, shape in shapes.items()}
    for kind, shapes in SHAPES.items()
}
_OTHER = _MATCHERS[Shape.TEXT]
