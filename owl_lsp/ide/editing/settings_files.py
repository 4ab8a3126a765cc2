"""The problems of a settings file whose text is not saved yet."""

from __future__ import annotations

from owl_lsp.ide.diagnostics.report import Diagnostic, Severity
from owl_lsp.workspace.config.parsing import parse_config
from owl_lsp.workspace.config.settings import CONFIG_NAME
from owl_lsp.workspace.vfs import uris


def settings_diagnostics(uri: str, text: str) -> list[Diagnostic]:
    if uris.file_name(uri) != CONFIG_NAME:
        return []
    return [
        Diagnostic(code, Severity.ERROR, message, location, f"{code} {message}")
        for code, message, location in parse_config(uri, text).problems
    ]
