"""The problems of a settings file whose text is not saved yet."""

from __future__ import annotations

from owl_lsp.ide.diagnostics import Diagnostic, Severity
from owl_lsp.workspace import uris
from owl_lsp.workspace.config import CONFIG_NAME
from owl_lsp.workspace.config_reading import parse_config


def settings_diagnostics(uri: str, text: str) -> list[Diagnostic]:
    if uris.file_name(uri) != CONFIG_NAME:
        return []
    return [
        Diagnostic(code, Severity.ERROR, message, location, f"{code} {message}")
        for code, message, location in parse_config(uri, text).problems
    ]
