"""Adds strings to an array in a TOML text, and leaves all else as it is written."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Sequence

from owl_lsp.syntax.lines import LineIndex
from owl_lsp.workspace.config.toml_places import TomlPlaces

_INDENT = "    "


def appended(text: str, table: str, key: str, values: Sequence[str]) -> str:
    """The table and the array are made if need be.

    Raises `ValueError` if the text is no TOML, or has something else under those names.
    """
    if not values:
        return text
    expected = tomllib.loads(text)
    section = expected.get(table, {})
    old = section.get(key, []) if isinstance(section, dict) else None
    if not isinstance(old, list):
        raise ValueError(f"`{key}` under [{table}] is not a list")
    newline = "\r\n" if "\r\n" in text else "\n"
    items = "".join(f"{newline}{_INDENT}{_string(value)}," for value in values)
    if key in section:
        result = _into_array(text, (table, key), len(old), items, newline)
    else:
        pair = f"{key} = [{items}{newline}]"
        result = _into_table(text, table, pair, newline, exists=table in expected)
    expected[table] = {**section, key: [*old, *values]}
    if tomllib.loads(result) != expected:
        raise ValueError(f"`{key}` under [{table}] is written in a way that cannot be added to")
    return result


def _into_array(text: str, path: tuple[str, str], length: int, items: str, newline: str) -> str:
    places, lines = TomlPlaces(text), LineIndex(text)
    closing = lines.offset(places.value(path).end) - 1
    head = text[:closing].rstrip()
    gap = text[len(head) : closing]
    if length:
        last = lines.offset(places.value((*path, length - 1)).end)
        if "," not in re.sub(r"#[^\n]*", "", text[last:closing]):
            head = f"{head[:last]},{head[last:]}"
    return head + items + (gap if "\n" in gap else newline) + text[closing:]


def _into_table(text: str, table: str, pair: str, newline: str, *, exists: bool) -> str:
    if not exists:
        gap = newline * (2 - text.endswith("\n")) if text.strip() else ""
        return f"{text}{gap}[{table}]{newline}{pair}{newline}"
    places, lines = TomlPlaces(text), LineIndex(text)
    start, end = map(lines.offset, places.key((table,)))
    following = text[end:].lstrip(" \t")[:1]
    if following == "]":
        at = end + len(re.split(r"\r?\n", text[end:], maxsplit=1)[0])
        return f"{text[:at]}{newline}{pair}{text[at:]}"
    if following == ".":
        return f"{text[:start]}{table}.{pair}{newline}{text[start:]}"
    at = lines.offset(places.value((table,)).start) + 1
    separator = "" if text[at:].lstrip().startswith("}") else ","
    return f"{text[:at]} {pair}{separator}{text[at:]}"


def _string(value: str) -> str:
    """JSON's escapes are TOML's, but JSON leaves the delete character bare."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
