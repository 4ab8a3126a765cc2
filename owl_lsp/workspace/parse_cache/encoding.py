"""Terms as plain lists of strings and numbers, which hold nothing that could be run.

Terms are written level by level from the axioms down, and those of one class in columns, so that
the loops over them run inside `map` and `zip`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import attrgetter
from typing import Any

from owl_lsp.model import axioms, expressions
from owl_lsp.model.terms import Term

TERM_CLASSES: dict[str, type[Term]] = {
    name: value
    for module in (expressions, axioms)
    for name, value in vars(module).items()
    if isinstance(value, type) and issubclass(value, Term)
}

_Group = tuple[str, list[Any]]
"""A class's name with its columns, "tuple" with its rows, or "" with strings and numbers."""


def encode(terms: Sequence[Term]) -> list[Any]:
    levels: list[list[_Group]] = []
    by_class = _by_class(terms)
    order = _numbers(by_class)
    top = list(map(order.__getitem__, terms))
    while by_class:
        rows = {
            kind: values if kind is tuple else list(map(_fields, values))
            for kind, values in by_class.items()
            if kind is tuple or issubclass(kind, Term)
        }
        below = _by_class(chain.from_iterable(chain.from_iterable(rows.values())))
        number = _numbers(below).__getitem__
        level: list[_Group] = []
        for kind, values in by_class.items():
            if kind not in rows:
                level.append(("", values))
            else:
                lines = rows[kind] if kind is tuple else zip(*rows[kind], strict=True)
                level.append((kind.__name__, [list(map(number, line)) for line in lines]))
        levels.append(level)
        by_class = below
    return [top, levels[::-1]]


def decode(encoded: Any) -> list[Any]:
    """Anything but the result of `encode` may raise any of the built-in errors."""
    top, levels = encoded
    below: list[Any] = []
    for level in levels:
        value, made = below.__getitem__, list[Any]()
        for name, data in level:
            if not name:
                made += data
            elif name == "tuple":
                made += [tuple(map(value, row)) for row in data]
            else:
                made += map(TERM_CLASSES[name], *(map(value, column) for column in data))
        below = made
    return list(map(below.__getitem__, top))


_fields = attrgetter("fields")


def _by_class(values: Iterable[Any]) -> dict[type, list[Any]]:
    found: dict[type, list[Any]] = {}
    for value in dict.fromkeys(values):
        found.setdefault(type(value), []).append(value)
    return found


def _numbers(by_class: dict[type, list[Any]]) -> dict[Any, int]:
    return {value: n for n, value in enumerate(chain.from_iterable(by_class.values()))}
