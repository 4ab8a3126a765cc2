"""The base of every entity, expression and axiom: an immutable, interned tree node."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, ClassVar, TypeVar, dataclass_transform

from owl_lsp.model.interning import (
    TABLES,
    Table,
    construct,
    first_field,
    second_field,
    third_field,
    walk,
)
from owl_lsp.model.interning import sort_key as sort_key

Path = tuple[int, ...]
"""Names one occurrence of a subterm: an index into `Term.parts` for each level."""

T = TypeVar("T", bound="Term")

_FIELDS = property(first_field), property(second_field), property(third_field)


@dataclass_transform(eq_default=False)
class _Interning(type):
    """Turns a class's annotations into read-only fields, and its calls into table look-ups."""

    _unordered: int | None
    _repeats_matter: bool

    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> _Interning:
        hints = body.get("__annotations__", {})
        fields = tuple(field for field in hints if not field.startswith("_"))
        body |= {"__slots__": (), "__new__": staticmethod(construct)}
        for position, field in enumerate(fields):
            body[field] = _FIELDS[position]
        if fields:
            body["__match_args__"] = fields
        kind = super().__new__(cls, name, bases, body)
        TABLES[kind] = Table(kind, kind._unordered, kind._repeats_matter)
        return kind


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
    for table in TABLES.values():
        table.terms.clear()


def reintern(term: Term) -> None:
    TABLES[type(term)].terms[term.fields] = term


def interned_count() -> int:
    return sum(len(table.terms) for table in TABLES.values())


def subterms(term: Term) -> Iterator[Term]:
    """The term and everything inside it, outermost first, once for each occurrence."""
    return iter(walk(term))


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
