"""Keeps diagnostics in LSP's form: converting a hundred takes longer than checking an edit."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.server.protocol import lsp
from owl_lsp.server.protocol.to_lsp import ToLsp
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.lexicon import LINE_END


class _Entry(NamedTuple):
    diagnostic: Diagnostic
    """Holding it keeps its `id` from being used again."""
    converted: lsp.Diagnostic
    lines: set[tuple[str, int]]
    """Those whose text its columns were counted in."""


class DiagnosticCache:
    """The published diagnostics of each file, in LSP's form.

    Invariant: no entry outlives an edit of a line that it has a position in.
    """

    def __init__(self) -> None:
        self._by_file: dict[str, dict[int, _Entry]] = {}

    def converted(
        self, uri: str, diagnostics: list[Diagnostic], to_lsp: ToLsp
    ) -> list[lsp.Diagnostic]:
        """They take the place of the file's earlier diagnostics."""
        before = self._by_file.pop(uri, {})
        entries = [before.get(id(each)) or _entry(each, to_lsp) for each in diagnostics]
        if entries:
            self._by_file[uri] = {id(each.diagnostic): each for each in entries}
        return [each.converted for each in entries]

    def edited(self, uri: str, edit: TextEdit) -> None:
        first, last = (each.line for each in edit.span)
        is_one_line = first == last and not LINE_END.search(edit.text)
        for entries in self._by_file.values():
            for key, (_, _, lines) in list(entries.items()):
                if (uri, first) in lines or (
                    not is_one_line and any(at == uri and line > first for at, line in lines)
                ):
                    del entries[key]

    def clear(self) -> None:
        self._by_file.clear()


def _entry(diagnostic: Diagnostic, to_lsp: ToLsp) -> _Entry:
    steps = (step.guilty for each in diagnostic.explanations[:1] for step in each.steps)
    places = (diagnostic.location, *filter(None, steps), *(n.location for n in diagnostic.notes))
    lines = {(uri, position.line) for uri, span in places for position in span}
    return _Entry(diagnostic, to_lsp.diagnostic(diagnostic), lines)
