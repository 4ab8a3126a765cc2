"""The base of every entity, expression and axiom: an immutable, interned tree node."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any, ClassVar, TypeVar, dataclass_transform

Path = tuple[int, ...]
"""Names one occurrence of a subterm: an index into `Term.parts` for each level."""

T = TypeVar("T", bound="Term")

_tables: list[dict[tuple[Any, ...], Any]] = []


def _field_at(position: int) -> property:
    return property(lambda term: term.fields[position])


@dataclass_transform(eq_default=False)
class _Interning(type):
    """Turns a class's annotations into read-only fields, and its calls into table look-ups."""

    _table: dict[tuple[Any, ...], Any]
    _unordered: int | None
    _repeats_matter: bool

    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> _Interning:
        if bases:
            hints = body.get("__annotations__", {})
            fields = tuple(field for field in hints if not field.startswith("_"))
            body["__slots__"] = ()
            for position, field in enumerate(fields):
                body[field] = _field_at(position)
            if fields:
                body["__match_args__"] = fields
        body["_table"] = {}
        _tables.append(body["_table"])
        return super().__new__(cls, name, bases, body)

    def __call__(cls, *fields: Any) -> Any:
        position = cls._unordered
        if position is not None:
            given = fields[position] if cls._repeats_matter else set(fields[position])
            fields = (*fields[:position], _in_order(given), *fields[position + 1 :])
        term = cls._table.get(fields)
        if term is None:
            term = _allocate(cls)
            term.fields = fields
            # Last, so that an interruption leaves no half-made term in the table.
            cls._table[fields] = term
        return term


_allocate: Any = object.__new__


class _Node:
    __slots__ = ("fields",)
    fields: tuple[Any, ...]


class Term(_Node, metaclass=_Interning):
    """An entity, expression or axiom: an immutable tree node.

    Invariant: structurally equal terms are one object, so `is`, `==` and hashing cost nothing.

    Construct terms with positional arguments. Operands that OWL treats as a set are given as a
    tuple in any order, and read back in the order of `sort_key`.
    """

    _unordered: ClassVar[int | None] = None
    """Which field, if any, holds unordered operands."""
    _repeats_matter: ClassVar[bool] = False
    _is_entity: ClassVar[bool] = False

    @property
    def parts(self) -> tuple[Term, ...]:
        """The direct subterms, in field order, with tuples of operands flattened."""
        found: list[Term] = []
        for field in self.fields:
            if type(field) is tuple:
                found += field
            elif isinstance(field, Term):
                found.append(field)
        return tuple(found)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.fields

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.fields))})"


def clear_tables() -> None:
    """Forgets every term. Those still in use must be given to `reintern` before any is made."""
    for table in _tables:
        table.clear()


def reintern(term: Term) -> None:
    type(term)._table[term.fields] = term


def interned_count() -> int:
    return sum(map(len, _tables))


def sort_key(term: Term) -> str:
    """Orders terms by their structure alone: entities by IRI, then all others by kind and parts.

    Different terms have different keys, and a term has the same key in every process.
    """
    return f"{term.fields[0]} {type(term).__name__}" if term._is_entity else _compound_key(term)


@lru_cache(maxsize=32768)
def _compound_key(term: Term) -> str:
    words = ["~", type(term).__name__]
    pending = list(reversed(term.fields))
    while pending:
        field = pending.pop()
        if type(field) is tuple:
            pending += (None, *reversed(field))
        elif not isinstance(field, Term):
            words.append("!" if field is None else repr(field))
        elif field._is_entity:
            words += field.fields[0], type(field).__name__
        else:
            words += "~", type(field).__name__
            pending += reversed(field.fields)
    return " ".join(words)


def _in_order(operands: Collection[Term]) -> tuple[Term, ...]:
    if len(operands) == 2:
        # Most pairs have a name in them, and need no keys.
        first, second = operands
        if first._is_entity != second._is_entity:
            return (first, second) if first._is_entity else (second, first)
        if first._is_entity and (iri := first.fields[0]) != second.fields[0]:
            return (first, second) if iri < second.fields[0] else (second, first)
    return tuple(sorted(operands, key=sort_key))


def subterms(term: Term) -> Iterator[Term]:
    """The term and everything inside it, outermost first, once for each occurrence."""
    pending = [term]
    while pending:
        current = pending.pop()
        yield current
        for field in reversed(current.fields):
            if type(field) is tuple:
                pending += reversed(field)
            elif isinstance(field, Term):
                pending.append(field)


def subterm_at(term: Term, path: Path) -> Term:
    for index in path:
        term = term.parts[index]
    return term


def with_parts(term: T, parts: list[Term | None]) -> T:
    """The term with each of its `parts` replaced. `None` drops an operand from a tuple."""
    remaining = iter(parts)
    fields: list[Any] = []
    for field in term.fields:
        if type(field) is tuple:
            operands = [next(remaining) for _ in field]
            fields.append(tuple(operand for operand in operands if operand is not None))
        else:
            fields.append(next(remaining) if isinstance(field, Term) else field)
    return type(term)(*fields)


def replace_at(term: T, path: Path, new: Term | None) -> T:
    """The term with the subterm at a non-empty path replaced, or dropped from its tuple."""
    parts: list[Term | None] = list(term.parts)
    index = path[0]
    parts[index] = replace_at(term.parts[index], path[1:], new) if path[1:] else new
    return with_parts(term, parts)
