"""Holds the parameters of our own requests and commands against their declared types.

LSP's messages are left alone: editors get those right, and they come with every key press.
"""

from __future__ import annotations

from types import UnionType
from typing import (
    Any,
    Literal,
    TypeVar,
    Union,
    cast,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from owl_lsp.server.protocol.errors import InvalidParamsError

_T = TypeVar("_T")
_NAMES = {str: "a string", int: "a whole number", bool: "true or false"}


def validated(value: object, expected: type[_T]) -> _T:
    """The value without its unknown and null fields. Raises `InvalidParamsError`."""
    return cast(_T, _validated(value, expected, ""))


def _validated(value: object, expected: Any, path: str) -> object:
    origin, arguments = get_origin(expected), get_args(expected)
    if is_typeddict(expected):
        if isinstance(value, dict):
            return _fields(value, expected, path)
        wanted = "an object"
    elif origin is list:
        # Lua cannot tell an empty list from an empty object.
        if isinstance(value, list) or value == {}:
            items = enumerate(cast(list[object], value))
            return [_validated(each, arguments[0], f"{path}[{number}]") for number, each in items]
        wanted = "a list"
    elif origin is Literal:
        if value in arguments:
            return value
        wanted = " or ".join(arguments)
    else:
        kinds = arguments if origin in (Union, UnionType) else (expected,)
        if type(value) in kinds:
            return value
        wanted = " or ".join(_NAMES[each] for each in kinds)
    raise InvalidParamsError(f"{f'`{path}`' if path else 'The parameters'} must be {wanted}.")


def _fields(value: dict[str, object], expected: Any, path: str) -> dict[str, object]:
    fields = {}
    for key, kind in get_type_hints(expected).items():
        place = f"{path}.{key}" if path else key
        if value.get(key) is not None:
            fields[key] = _validated(value[key], kind, place)
        elif key in expected.__required_keys__:
            raise InvalidParamsError(f"The parameters have no `{place}`.")
    return fields
