"""What may be typed at a position, also in a half-typed line."""

from __future__ import annotations

import re

from owl_lsp.model.expressions import (
    AnnotationProperty,
    Class,
    Entity,
    NamedIndividual,
    ObjectProperty,
)
from owl_lsp.syntax.editable import CompletionContext
from owl_lsp.syntax.obo.clauses import Kind
from owl_lsp.syntax.obo.names import kinds_of
from owl_lsp.syntax.obo.scope import Scope
from owl_lsp.syntax.obo.tags import ORDER, SCOPES, SHAPES, Shape
from owl_lsp.syntax.source import Position, Span


def expected_at(line: str, position: Position, kind: Kind, scope: Scope) -> CompletionContext:
    """The span of a last value takes in the old `! label`, since a new one replaces it."""
    column = min(position.column, len(line))

    def context(
        start: int, end: int, keywords: tuple[str, ...] = (), kinds: tuple[type[Entity], ...] = ()
    ) -> CompletionContext:
        span = Span(Position(position.line, start), Position(position.line, end))
        return CompletionContext(span, line[start:column], keywords, kinds)

    nothing = context(column, column)
    tag = _TAG.match(line)
    assert tag is not None
    if tag.start(1) <= column <= tag.end(1):
        heads = (f"[{each.value}]" for each in Kind if each is not Kind.HEADER)
        tags = (*(f"{each}:" for each in ORDER[kind]), *heads)
        return context(tag.start(1), tag.end(), tags)
    if not tag[2] or column < tag.start(1):
        return nothing
    start = _skip_spaces(line, tag.end(), column)
    shape = SHAPES[kind].get(tag[1])
    if shape is Shape.SYNONYM and (synonym := _SYNONYM.fullmatch(line, start, column)):
        end = _end_of_word(line, column)
        if synonym[1] is None:
            return context(synonym.start(2), end, SCOPES)
        return context(synonym.start(2), end, kinds=(AnnotationProperty,))
    if start == tag.end() or _ENDS_VALUES.search(line, start, column):
        return nothing
    if tag[1] in _NEW_IDS:
        return nothing._replace(is_declaring=True)
    end = _end_of_word(line, column)
    if shape is Shape.BOOLEAN:
        return context(start, end, ("true", "false"))
    takes_two = shape in (Shape.TWO_IDS, Shape.ONE_OR_TWO_IDS, Shape.PROPERTY_VALUE)
    first = _FIRST_ID.match(line, start, column) if takes_two else None
    is_second = first is not None and (":" in first[1] or first[1] in scope.typedefs)
    kinds = kinds_of(tag[1], _SUBJECTS.get(kind), 1 + takes_two)[is_second:]
    if not kinds or kinds[0] is None:
        return nothing
    expected: tuple[type[Entity], ...] = (kinds[0],)
    if is_second and first:
        start = first.end()
    elif shape is Shape.ONE_OR_TWO_IDS:
        expected = Class, ObjectProperty
    if ":" in line[start:column] and " " in line[start:column]:
        return nothing
    return context(start, len(line) if _ONLY_A_COMMENT.match(line, end) else end, kinds=expected)


def takes_label(line: str, context: CompletionContext) -> bool:
    """Whether a value at the span would end its clause, in a tag that usually shows a label."""
    tag = _TAG.match(line)
    assert tag is not None
    if context.span.end.column < len(line) or tag[1] in _WITHOUT_LABELS:
        return False
    is_first = not line[tag.end() : context.span.start.column].strip()
    return not (is_first and tag[1] in ("relationship", "holds_over_chain", "equivalent_to_chain"))


_TAG = re.compile(r"[ \t]*(\[?[\w.-]*\]?)(:?)")
_SYNONYM = re.compile(r'"(?:[^\\"]++|\\.)*+" +(\w+ +)?([\w:]*)')
_FIRST_ID = re.compile(r"(\S+) +")
_ENDS_VALUES = re.compile(r'[!{"]')
_WORD = re.compile(r"[^\s!{\[]*")
_ONLY_A_COMMENT = re.compile(r"\s*(?:!|\Z)")
_NEW_IDS = ("id", "alt_id", "subsetdef", "synonymtypedef")
_WITHOUT_LABELS = ("subset", "synonym", "property_value", "replaced_by", "consider")
_SUBJECTS: dict[Kind, type[Entity]] = {
    Kind.TERM: Class,
    Kind.TYPEDEF: ObjectProperty,
    Kind.INSTANCE: NamedIndividual,
}


def _skip_spaces(line: str, start: int, limit: int) -> int:
    return limit - len(line[start:limit].lstrip(" \t"))


def _end_of_word(line: str, column: int) -> int:
    word = _WORD.match(line, column)
    return word.end() if word else column
