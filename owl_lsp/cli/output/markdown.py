"""Markdown for a pull request. It has no links, since paths on a CI machine lead nowhere."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.cli.output.check_formats import SAME_CAUSE, Format, verdict_of
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.diagnostics.report import Diagnostic, Report
from owl_lsp.ide.presentation.markup import Markup, Run, escape_markdown, runs_to_markdown
from owl_lsp.ide.presentation.views import AxiomView, Explanation, Scope
from owl_lsp.syntax.source import Location

_MOST_EXPLAINED = 10
_MOST_LISTED = 20
_MOST_CULPRITS = 5
_SECONDS_FOR_CULPRITS = 10.0


class Markdown(Format):
    """A summary for a pull request, whose length is bounded however many problems there are."""

    def add(self, job: Job, report: Report) -> None:
        self.terminal.print(self._lines(job, report))

    def finish(self, errors: list[str]) -> None:
        self.terminal.print(f"**Not checked:** {escape_markdown(each)}\n" for each in errors)

    def _lines(self, job: Job, report: Report) -> Iterator[str]:
        yield f"## {escape_markdown(f'{job.file}: {verdict_of(report)}')}\n"
        found = [each for each in self.fresh(report) if not each.accepted]
        found = [
            each for each in found if each.status is not Status.DERIVED and each.code != SAME_CAUSE
        ]
        explained = [each for each in found if each.explanations][:_MOST_EXPLAINED]
        for diagnostic in explained:
            yield from _explained(job, diagnostic)
        if explained and (report.entities or report.summary.consistent is False):
            yield from _culprits(job)
        if others := [each for each in found if each not in explained]:
            yield "### Other problems\n" if explained else "### Problems\n"
            yield from table(
                ("Severity", "Problem", "Where"),
                (
                    (each.severity, escape_markdown(each.message), place(job, each.location))
                    for each in others[:_MOST_LISTED]
                ),
            )
            if rest := len(others[_MOST_LISTED:]):
                yield f"And {rest:,} more.\n"


def explanation_text(job: Job, explanation: Explanation) -> str:
    return explanation.citing(lambda at: Run(job.place_of(at))).to_markdown() + "\n"


def axiom_list(job: Job, views: Iterable[AxiomView]) -> Markup:
    return Markup(tuple(view.line(lambda at: Run(job.place_of(at))) for view in views))


def place(job: Job, location: Location | None) -> str:
    return escape_markdown(job.place_of(location)) if location else ""


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """The cells are Markdown already."""
    for row in (headings, ["---"] * len(headings), *rows):
        yield f"| {' | '.join(map(str, row))} |"
    yield ""


def _explained(job: Job, diagnostic: Diagnostic) -> Iterator[str]:
    yield f"### {escape_markdown(diagnostic.headline)}\n"
    iri = f", {escape_markdown(diagnostic.iri)}" if diagnostic.iri else ""
    yield f"`{diagnostic.code}` at {place(job, diagnostic.location)}{iri}\n"
    yield explanation_text(job, diagnostic.explanations[0])
    for location, text in diagnostic.notes:
        yield f"{escape_markdown(text)} ({place(job, location)})\n"


def _culprits(job: Job) -> Iterator[str]:
    with suppress(UndecidedError):
        budget = job.budget.within(_SECONDS_FOR_CULPRITS)
        if rows := job.analysis.repair_table(Scope.EVERYTHING, budget)[:_MOST_CULPRITS]:
            yield "### Likeliest culprits\n"
            yield from table(
                ("Axiom", "Where", "Conflicts", "Entailments lost without it"),
                (
                    (
                        runs_to_markdown(row.axiom.runs) + escape_markdown(row.axiom.remark),
                        place(job, row.axiom.location),
                        row.frequency,
                        row.impact,
                    )
                    for row in rows
                ),
            )
