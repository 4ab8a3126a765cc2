"""`typing.NamedTuple` for the modules that every check imports.

The standard one compiles code for each class and each field, which a short check would notice.
To a type checker the two are the same.
"""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Iterable
from functools import cache
from types import FunctionType
from typing import TYPE_CHECKING, Any, ClassVar

__all__ = ["NamedTuple"]


class _Fields(tuple[Any, ...]):
    __slots__ = ()
    _fields: ClassVar[tuple[str, ...]]

    @classmethod
    def _make(cls, values: Iterable[Any]) -> Any:
        return cls(*values)

    def _replace(self, **changes: Any) -> Any:
        changed = tuple.__new__(type(self), map(changes.pop, self._fields, self))
        if changes:
            raise ValueError(f"Got unexpected field names: {list(changes)}")
        return changed

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def __getnewargs__(self) -> tuple[Any, ...]:
        return tuple(self)

    def __repr__(self) -> str:
        fields = (f"{name}={value!r}" for name, value in self._asdict().items())
        return f"{type(self).__name__}({', '.join(fields)})"


@cache
def _template(length: int) -> Any:
    """It lends its constructor and its getters to all named tuples of this length."""
    return namedtuple("Template", [f"field{number}" for number in range(length)])


class _Definition(type):
    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        if not bases:
            return super().__new__(cls, name, bases, body)
        fields = tuple(body["__annotations__"])
        template = _template(len(fields))
        code = template.__new__.__code__.replace(co_varnames=("_cls", *fields))
        defaults = tuple(body[field] for field in fields if field in body)
        body["__new__"] = FunctionType(code, template.__new__.__globals__, name, defaults)
        for field, position in zip(fields, template._fields, strict=True):
            body[field] = getattr(template, position)
        body |= {"__slots__": (), "_fields": fields, "__match_args__": fields}
        return type(name, (_Fields,), body)


if TYPE_CHECKING:
    from typing import NamedTuple
else:
    NamedTuple = _Definition("NamedTuple", (), {})
