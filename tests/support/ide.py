"""A short inline ontology, with a `$0` cursor, open in a workspace."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from textwrap import dedent

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.analysis import Analysis
from owl_lsp.ide.batch.job import in_order
from owl_lsp.ide.diagnostics.report import Diagnostic, Report
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import Location, Position, TextEdit
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace

NAMESPACE = "http://example.org/t#"


def functional(body: str) -> str:
    """The body starts on line 3."""
    return f"Prefix(:=<{NAMESPACE}>)\nOntology(\n{dedent(body).strip()}\n)\n"


def manchester(body: str) -> str:
    """The body starts on line 3."""
    return f"Prefix: : <{NAMESPACE}>\nOntology:\n{dedent(body).strip()}\n"


def cursor(text: str) -> tuple[str, Position | None]:
    before, mark, after = text.partition("$0")
    position = Position(before.count("\n"), len(before) - before.rfind("\n") - 1)
    return before + after, position if mark else None


class Fixture:
    """Other files are written to `folder`. Without one, the text is a buffer with no file."""

    def __init__(self, text: str, folder: Path | None = None, **files: str) -> None:
        text, self.position = cursor(text)
        name = "main.omn" if text.startswith("Prefix:") else "main.ofn"
        self.uri = uris.from_path(folder / name) if folder else f"untitled:{name}"
        if folder:
            for file, content in {name: text, **files}.items():
                (folder / file).write_text(content, encoding="utf-8")
        self.workspace = Workspace()
        self.workspace.open(self.uri, text)

    @property
    def project(self):
        return self.workspace.project(self.uri)

    @cached_property
    def analysis(self):
        return Analysis(self.project)

    @property
    def text(self) -> str:
        return self.workspace.text(self.uri)

    def text_at(self, location: Location) -> str:
        """Only the first line of a longer span."""
        start, end = location.span
        line = self.workspace.source(location.uri).line(start.line)
        return line[start.column : end.column if end.line == start.line else None]

    def replace(self, old: str, new: str) -> None:
        assert old in self.text
        self.workspace.replace(self.uri, self.text.replace(old, new, 1))

    def apply(self, edits: dict[str, list[TextEdit]]) -> None:
        for uri, own in edits.items():
            self.workspace.open(uri, apply_edits(self.workspace.text(uri), own))

    def reports(self) -> list[Report]:
        return list(self.analysis.reports(Budget(30)))

    def describe(self, report: Report, related: bool = False) -> str:
        """A line for each diagnostic: its code, the text that it marks, and its message."""
        lines = []
        for each in in_order(report):
            lines.append(f"{each.code} [{self.text_at(each.location)}] {each.headline}")
            lines += [f"  [{self.text_at(at)}] {text}" for at, text in each.related if related]
        return "\n".join(lines)

    def at_cursor(self, report: Report) -> Diagnostic:
        [found] = [
            each
            for each in report.diagnostics[self.uri]
            if each.location.span.start <= self.position <= each.location.span.end
        ]
        return found


def check(text: str, expected: str, folder: Path | None = None, **files: str) -> None:
    """Compares the hover of the diagnostic at the cursor, or without a cursor all diagnostics."""
    fixture = Fixture(text, folder, **files)
    report = fixture.reports()[-1]
    actual = (
        fixture.at_cursor(report).hover.to_plain() if fixture.position else fixture.describe(report)
    )
    assert actual == dedent(expected).strip(), "\n" + actual
