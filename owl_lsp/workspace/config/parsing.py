"""Reads owl-lsp.toml. A wrong setting is a problem at its line, and the rest is used."""

from __future__ import annotations

import difflib
import math
import re
import tomllib
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from owl_lsp.model import axioms
from owl_lsp.syntax.source import Location, Position, Problem, Span
from owl_lsp.workspace.config.settings import CONFIG_NAME, Config, Network, Setting
from owl_lsp.workspace.config.toml_places import KeyPath, TomlPlaces
from owl_lsp.workspace.vfs import uris

ENGINES = ("auto", "native", "hermit")
SEVERITIES = ("error", "warning", "information", "hint", "off")
WEIGHTS = ("frequency", "impact", "usage", "tests")
DIAGNOSTIC_CODES = (
    "syntax",
    "configuration",
    "inconsistent-ontology",
    "unsatisfiable-class",
    "unsatisfiable-property",
    "same-cause",
    "derived-unsatisfiable",
    "incoherent-mapping",
    "failed-test",
    "undecided",
    "unresolved-import",
    "not-owl2-dl",
    "unsupported-datatype",
    "unsupported-axiom",
    "undeclared-entity",
    "legacy-encoding",
    "obo-instance",
    "substituted-import",
    "equivalent-to-thing",
    "subsumption-cycle",
    "unintended-equivalence",
    "redundant-parent",
    "deprecated-reference",
    "duplicate-label",
    "multiple-labels",
    "missing-label",
    "missing-definition",
    "duplicate-definition",
    "label-whitespace",
    "duplicate-label-synonym",
)


def parse_config(uri: str, text: str) -> Config:
    text = re.sub(r"\r\n?", "\n", text)
    try:
        values = tomllib.loads(text)
        reader = _Reader(uri, TomlPlaces(text))
    except tomllib.TOMLDecodeError as error:
        return _invalid(uri, text, str(error))
    except (RecursionError, ValueError):
        return unusable_config(uri, "a value is nested too deeply or is too long")
    return reader.read(values)


def unusable_config(uri: str, cause: str, at: Position | None = None) -> Config:
    at = at or Position(0, 0)
    message = f"None of {CONFIG_NAME} is used: {cause}"
    return Config(uri, problems=(Problem("configuration", message, Location(uri, Span(at, at))),))


_T = TypeVar("_T")
_AXIOM_TYPES = [
    name
    for name, kind in vars(axioms).items()
    if isinstance(kind, type) and issubclass(kind, axioms.LogicalAxiom)
    if not kind.__subclasses__()
]
_KEYS: dict[str, Collection[str]] = {
    "": (
        *("entry-points", "network", "mappings", "languages", "reasoning"),
        *("tests", "repair", "severity", "accepted", "exclude", "lint"),
    ),
    "network": ("ontologies", "mappings"),
    "mappings": ("skos", "confidence-annotation"),
    "reasoning": ("engine", "timeout"),
    "tests": ("entailed", "not-entailed", "entailed-files", "not-entailed-files"),
    "repair": ("keep", "remove", "protect", "own", "weights"),
    "repair.weights": (*WEIGHTS, "axiom-types"),
    "repair.weights.axiom-types": _AXIOM_TYPES,
    "severity": DIAGNOSTIC_CODES,
    "lint": ("profile",),
}
_PASTED = {"\u00a0": "a non-breaking space"} | dict.fromkeys("“”‘’", "a curly quote")


class _Reader:
    def __init__(self, uri: str, places: TomlPlaces) -> None:
        self._uri = uri
        self._places = places
        self._values: dict[KeyPath, Any] = {}
        self._problems: list[Problem] = []

    def read(self, values: dict[str, Any]) -> Config:
        self._collect((), values)
        accepted = self._text("accepted")
        return Config(
            uri=self._uri,
            entry_points=self._files("entry-points"),
            networks=self._networks(),
            skos=self._get(("mappings", "skos"), "true or false", _is_boolean) is not False,
            confidence_annotation=self._text("mappings", "confidence-annotation"),
            languages=tuple(tag.lower() for tag in self._texts("languages")),
            engine=self._choice(("reasoning", "engine"), ENGINES),
            timeout=self._get(("reasoning", "timeout"), "a number of seconds above 0", _is_time),
            entailed=self._settings("tests", "entailed"),
            not_entailed=self._settings("tests", "not-entailed"),
            entailed_files=self._settings("tests", "entailed-files"),
            not_entailed_files=self._settings("tests", "not-entailed-files"),
            keep=self._settings("repair", "keep"),
            remove=self._settings("repair", "remove"),
            protect=self._texts("repair", "protect"),
            own=self._texts("repair", "own"),
            weights=self._each(("repair", "weights"), WEIGHTS, self._weight),
            axiom_type_weights=self._each(
                ("repair", "weights", "axiom-types"), _AXIOM_TYPES, self._weight
            ),
            severities=self._each(
                ("severity",), DIAGNOSTIC_CODES, lambda path: self._choice(path, SEVERITIES)
            ),
            accepted=uris.to_path(self._file_uri(accepted)) if accepted else None,
            exclude=self._texts("exclude"),
            lint_profile=self._choice(("lint", "profile"), ("obo",)),
            problems=tuple(sorted(self._problems, key=lambda problem: problem.location)),
        )

    def _collect(self, path: KeyPath, value: Any) -> None:
        """Files each value under its path, and reports the keys that mean nothing."""
        self._values[path] = value
        table = _dotted(path)
        if path == ("network",):
            for index, network in enumerate(value if isinstance(value, list) else [value]):
                self._collect((*path, index), network)
        elif table in _KEYS and not isinstance(value, dict):
            self._report_value(path, f"a table, begun with [{table}]")
        elif table in _KEYS:
            for key, inner in value.items():
                if key in _KEYS[table]:
                    self._collect((*path, key), inner)
                else:
                    self._report(_unknown_key(table, key), self._places.key((*path, key)))

    def _networks(self) -> tuple[Network, ...]:
        networks = []
        for path in self._values:
            if len(path) == 2 and path[0] == "network":
                network = Network(self._files(*path, "ontologies"), self._files(*path, "mappings"))
                if network.ontologies:
                    networks.append(network)
                else:
                    self._report("This network lists no `ontologies`.", self._places.key(path))
        return tuple(networks)

    def _files(self, *path: str | int) -> tuple[Setting, ...]:
        return tuple(Setting(self._file_uri(name), at) for name, at in self._settings(*path))

    def _file_uri(self, name: str) -> str:
        return uris.resolve(self._uri, name.replace("%", "%25"))

    def _texts(self, *path: str) -> tuple[str, ...]:
        return tuple(setting.value for setting in self._settings(*path))

    def _settings(self, *path: str | int) -> tuple[Setting, ...]:
        """A list of strings. One string alone counts as a list of one."""
        value = self._values.get(path, [])
        items = enumerate(value if isinstance(value, list) else [value])
        settings = []
        for index, item in items:
            at = (*path, index) if isinstance(value, list) else path
            if _is_text(item):
                settings.append(Setting(item.strip(), Location(self._uri, self._places.value(at))))
            else:
                self._report_value(at, "a list of strings, none of them empty")
        return tuple(settings)

    def _each(
        self, table: KeyPath, keys: Collection[str], read: Callable[[KeyPath], _T | None]
    ) -> dict[str, _T]:
        return {key: value for key in keys if (value := read((*table, key))) is not None}

    def _text(self, *path: str) -> str | None:
        text: str | None = self._get(path, "a string in quotes", _is_text)
        return text

    def _weight(self, path: KeyPath) -> float | None:
        weight = self._get(path, "a number, 0 or more", _is_weight)
        return None if weight is None else float(weight)

    def _choice(self, path: KeyPath, choices: tuple[str, ...]) -> str | None:
        expected = "one of " + ", ".join(f'"{choice}"' for choice in choices)
        choice: str | None = self._get(path, expected, choices.__contains__)
        return choice

    def _get(self, path: KeyPath, expected: str, is_valid: Callable[[Any], bool]) -> Any:
        value = self._values.get(path)
        if value is None or is_valid(value):
            return value
        self._report_value(path, expected)
        return None

    def _report_value(self, path: KeyPath, expected: str) -> None:
        message = f"`{_dotted(path)}` must be {expected}. This value is ignored."
        self._report(message, self._places.value(path))

    def _report(self, message: str, span: Span) -> None:
        self._problems.append(Problem("configuration", message, Location(self._uri, span)))


def _unknown_key(table: str, key: str) -> str:
    message = f"Unknown key `{key}`" + (f" in [{table}]." if table else ".")
    homes = {
        known: f"in [{other}]" if other else "at the top of the file, before any table"
        for other, keys in reversed(_KEYS.items())
        for known in keys
    }
    if key in homes:
        return f"{message} It belongs {homes[key]}."
    for candidates in (_KEYS[table], homes):
        by_spelling = {known.lower(): known for known in candidates}
        for close in difflib.get_close_matches(key.lower().replace("_", "-"), by_spelling, n=1):
            known = by_spelling[close]
            where = "" if known in _KEYS[table] else f" {homes[known]}"
            return f"{message} Did you mean `{known}`{where}?"
    return f"{message} The keys here are: {', '.join(_KEYS[table])}."


def _invalid(uri: str, text: str, error: str) -> Config:
    lines = text.split("\n")
    place = re.search(r"\(at line (\d+), column (\d+)\)", error)
    line, column = (int(place[1]) - 1, int(place[2]) - 1) if place else (len(lines) - 1, 0)
    cause = f"it is not valid TOML. {error.partition(' (at ')[0]}."
    if pasted := _PASTED.get(lines[line][column : column + 1]):
        cause += f" There is {pasted} here; type a plain one."
    elif "\\" in lines[line]:
        cause += " Write paths with / instead of \\."
    return unusable_config(uri, cause, Position(line, column))


def _dotted(path: KeyPath) -> str:
    return ".".join(key for key in path if isinstance(key, str))


def _is_boolean(value: Any) -> bool:
    return isinstance(value, bool)


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip()) and "\0" not in value


def _is_weight(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < math.pow(2, 1000)


def _is_time(value: Any) -> bool:
    return _is_weight(value) and value > 0
