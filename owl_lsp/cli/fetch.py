"""`owl-lsp fetch`, the only command that uses the network."""

from __future__ import annotations

from argparse import Namespace

from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.cli.status import ExitStatus
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.imports.fetch import fetch_imports
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    workspace = Workspace()
    return ExitStatus.gravest([_fetch(workspace, file, terminal) for file in arguments.files])


def _fetch(workspace: Workspace, file: str, terminal: Terminal) -> ExitStatus:
    try:
        results = fetch_imports(workspace, uris.from_path(file), terminal.progress)
    except UnreadableError as error:
        terminal.tell(f"error: {error}")
        return ExitStatus.UNUSABLE
    lines = [
        f"Could not fetch <{iri}>: {error}" if error else f"Fetched <{iri}> into {path}"
        for iri, path, error in results
    ]
    terminal.print(map(terminal.paint, lines or [f"{file}: no import is missing"]))
    return ExitStatus.of(not any(each.error for each in results))
