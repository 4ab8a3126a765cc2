"""The editor's settings under `owl-lsp`."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, get_args

from owl_lsp.ide.options import Options
from owl_lsp.reasoning.fallback import EngineName
from owl_lsp.workspace.config.settings import Config

SECTION = "owl-lsp"
DEFAULT_TIMEOUT = 60.0


@dataclass(frozen=True)
class Settings:
    """The editor's settings. Where one is None or empty, owl-lsp.toml decides."""

    engine: EngineName | None = None
    timeout: float | None = None
    java: str | None = None
    languages: tuple[str, ...] = ()
    max_problems: int = 100
    inlay_hints: bool = True
    code_lens: bool = True
    id_range_owner: str | None = None

    def options(self, config: Config) -> Options:
        advice = f"The limit was {self.seconds(config):g} s; raise it with {SECTION}.timeout"
        return Options(
            self.engine,
            self.java,
            self.languages,
            limit=self.max_problems,
            more_time=advice,
            follows_edits=True,
        )

    def seconds(self, config: Config) -> float:
        return self.timeout or config.timeout or DEFAULT_TIMEOUT


def read_settings(section: object) -> tuple[Settings, list[str]]:
    """With a complaint for each value that is wrong, and that keeps its default."""
    values: dict[str, Any] = {}
    complaints = []
    for key, (field, is_valid, expected) in _RULES.items():
        value = section.get(key) if isinstance(section, dict) else None
        # Lua cannot tell an empty list from an empty object.
        if value in (None, "", {}):
            continue
        if is_valid(value):
            values[field] = tuple(value) if isinstance(value, list) else value
        else:
            complaints.append(f"The setting {SECTION}.{key} is ignored: it must be {expected}.")
    return Settings(**values), complaints


def _is_seconds(value: Any) -> bool:
    return type(value) in (int, float) and 0 < value < math.inf


def _is_texts(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)


_RULES: dict[str, tuple[str, Callable[[Any], bool], str]] = {
    "engine": ("engine", get_args(EngineName).__contains__, "auto, native or hermit"),
    "timeout": ("timeout", _is_seconds, "a number of seconds above 0"),
    "java": ("java", lambda value: isinstance(value, str), "a path"),
    "idRangeOwner": ("id_range_owner", lambda value: isinstance(value, str), "a name"),
    "languages": ("languages", _is_texts, "a list of language tags"),
    "maxProblems": ("max_problems", lambda n: type(n) is int and n > 0, "a whole number above 0"),
    "inlayHints": ("inlay_hints", lambda value: isinstance(value, bool), "true or false"),
    "codeLens": ("code_lens", lambda value: isinstance(value, bool), "true or false"),
}
