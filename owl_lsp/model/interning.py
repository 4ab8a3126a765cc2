"""The tables that make structurally equal terms one object, and the order of operands in them."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Final

if TYPE_CHECKING:
    from owl_lsp.model.terms import Term

Fields = tuple[Any, ...]

_allocate: Final[Any] = object.__new__


class Table:
    """The terms of one class, by their fields."""

    def __init__(self, kind: type, unordered: int | None, repeats_matter: bool) -> None:
        self.terms: dict[Fields, Any] = {}
        self._kind = kind
        self._unordered = -1 if unordered is None else unordered
        self._repeats_matter = repeats_matter

    def term(self, fields: Fields) -> Any:
        """What calling the class gives, but quicker."""
        position = self._unordered
        if position >= 0:
            operands = _in_order(fields[position], self._repeats_matter)
            fields = (
                (operands,)
                if len(fields) == 1
                else (*fields[:position], operands, *fields[position + 1 :])
            )
        term = self.terms.get(fields)
        if term is None:
            term = _allocate(self._kind)
            term.fields = fields
            # Last, so that an interruption leaves no half-made term in the table.
            self.terms[fields] = term
        return term


TABLES: Final[dict[type, Table]] = {}


def construct(kind: type, /, *fields: Any) -> Any:
    """The `__new__` of every term."""
    return TABLES[kind].term(fields)


def first_field(term: Any, /) -> Any:
    fields: Fields = term.fields
    return fields[0]


def second_field(term: Any, /) -> Any:
    fields: Fields = term.fields
    return fields[1]


def third_field(term: Any, /) -> Any:
    fields: Fields = term.fields
    return fields[2]


def is_term(field: object) -> bool:
    """For a field, which is otherwise a tuple of terms, a text, a number or None."""
    return not (isinstance(field, (str, tuple, int)) or field is None)


def sort_key(term: Term) -> str:
    """Orders terms by their structure alone: entities by IRI, then all others by kind and parts.

    Different terms have different keys, and a term has the same key in every process.
    """
    if term._is_entity:
        iri: str = term.fields[0]
        return f"{iri} {type(term).__name__}"
    return _compound_key(term)


@lru_cache(maxsize=32768)
def _compound_key(term: Term) -> str:
    words = ["~", type(term).__name__]
    pending: list[Any] = []
    _push(term.fields, pending)
    while pending:
        field = pending.pop()
        if isinstance(field, tuple):
            pending.append(None)
            _push(field, pending)
        elif not is_term(field):
            words.append("!" if field is None else repr(field))
        else:
            words.append(field.fields[0] if field._is_entity else "~")
            words.append(type(field).__name__)
            if not field._is_entity:
                _push(field.fields, pending)
    return " ".join(words)


def walk(term: Term) -> list[Any]:
    """The term and everything inside it, outermost first, once for each occurrence."""
    found = []
    pending: list[Any] = [term]
    while pending:
        field = pending.pop()
        if isinstance(field, tuple):
            _push(field, pending)
        elif is_term(field):
            found.append(field)
            _push(field.fields, pending)
    return found


def entities_in(term: Term) -> list[Any]:
    """Each once, in the order of their first mention."""
    return list({part: None for part in walk(term) if part._is_entity})


def _push(fields: Fields, stack: list[Any]) -> None:
    for field in reversed(fields):
        stack.append(field)


def _in_order(operands: Collection[Term], repeats_matter: bool) -> Fields:
    if isinstance(operands, tuple) and len(operands) < 3:
        if len(operands) < 2:
            return operands
        # Most pairs have a name in them, and need no keys.
        first, second = operands
        if first._is_entity != second._is_entity:
            return operands if first._is_entity else (second, first)
        if first._is_entity and (iri := first.fields[0]) != second.fields[0]:
            return operands if iri < second.fields[0] else (second, first)
    return tuple(sorted(operands if repeats_matter else set(operands), key=sort_key))
