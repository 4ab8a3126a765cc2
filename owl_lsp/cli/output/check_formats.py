"""The formats in which `check` prints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from owl_lsp.cli.output.excerpts import Excerpts
from owl_lsp.cli.output.terminal import Style, Terminal, harmless
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.batch.job import Job, in_order
from owl_lsp.ide.batch.results.check_fields import check_fields
from owl_lsp.ide.diagnostics.report import Diagnostic, Report, Severity, Verdict
from owl_lsp.ide.presentation.markup import runs_to_plain
from owl_lsp.ide.presentation.views import AxiomView
from owl_lsp.ide.presentation.words import counted
from owl_lsp.syntax.source import Location

_MOST_DERIVED = 10
SAME_CAUSE = "same-cause"
_DERIVED = "derived-unsatisfiable"


def format_named(name: str, terminal: Terminal) -> Format:
    if name == "sarif":
        from owl_lsp.cli.output.sarif import Sarif

        return Sarif(terminal)
    if name == "markdown":
        from owl_lsp.cli.output.markdown import Markdown

        return Markdown(terminal)
    return {"text": Text, "json": Json, "github": GitHub}[name](terminal)


class Format:
    """One way to print the reports of `check`.

    A problem that several checked files share is printed once, unless the format has a whole result
    for each file.
    """

    def __init__(self, terminal: Terminal) -> None:
        self.terminal = terminal
        self._seen: set[tuple[str, Location]] = set()

    def add(self, job: Job, report: Report) -> None:
        raise NotImplementedError

    def abandon(self, file: str, reason: str) -> None:
        """In place of `add`, for a file of which nothing was decided in time."""
        self.terminal.tell(f"{file}: undecided: {reason}")

    def finish(self, errors: list[str]) -> None:
        """`errors` tell of the files that could not be read, or not in time."""

    def fresh(self, report: Report) -> list[Diagnostic]:
        """Less those that were reported for an earlier file, as when both import a third."""
        found = [d for d in in_order(report) if (d.fingerprint, d.location) not in self._seen]
        self._seen.update((each.fingerprint, each.location) for each in found)
        return found


class Json(Format):
    """One JSON object on one line for each file."""

    def add(self, job: Job, report: Report) -> None:
        self.terminal.print_json(check_fields(job, report))

    def abandon(self, file: str, reason: str) -> None:
        from owl_lsp.ide.batch.results.abandoned import abandoned_check

        self.terminal.print_json(abandoned_check(file, reason))


class Text(Format):
    """Diagnostics with excerpts of the source, as a compiler prints them."""

    def add(self, job: Job, report: Report) -> None:
        self.terminal.print(self._lines(job, report))

    def abandon(self, file: str, reason: str) -> None:
        self.terminal.print([self.terminal.paint(f"{file}: undecided: {reason}", Style.BOLD)])

    def _lines(self, job: Job, report: Report) -> Iterator[str]:
        paint, excerpts = self.terminal.paint, Excerpts(job, self.terminal)
        found = [each for each in self.fresh(report) if not each.accepted]
        for diagnostic in found:
            if diagnostic.is_echo or diagnostic.code not in (_DERIVED, SAME_CAUSE):
                yield from (*excerpts.diagnostic(diagnostic), "")
        derived = [each for each in found if each.status is Status.DERIVED and not each.is_echo]
        for diagnostic in derived[:_MOST_DERIVED]:
            yield from excerpts.diagnostic(diagnostic, brief=True)
        if derived[_MOST_DERIVED:]:
            rest = report.summary.derived - _MOST_DERIVED
            yield f"... and {rest:,} more derived; --format json lists them all"
        if derived:
            yield ""
        yield paint(f"{job.file}: {verdict_of(report)}", Style.BOLD)


class GitHub(Format):
    """Workflow commands, which GitHub Actions shows on the lines of a pull request."""

    def add(self, job: Job, report: Report) -> None:
        found = [each for each in self.fresh(report) if not each.accepted]
        self.terminal.print(line for each in found for line in self._commands(job, each))
        self.terminal.print([harmless(f"owl-lsp: {job.file}: {verdict_of(report)}")])

    def finish(self, errors: list[str]) -> None:
        self.terminal.print(f"::error title=owl-lsp::{_data(harmless(each))}" for each in errors)

    def _commands(self, job: Job, diagnostic: Diagnostic) -> Iterator[str]:
        """The axioms of a problem get notices, since the line that a change touched is theirs."""
        is_grave = diagnostic.severity in (Severity.ERROR, Severity.WARNING)
        shown = diagnostic.explanations[:1] if is_grave else ()
        steps = [step for explanation in shown for step in explanation.steps]
        chain = [f"{'  ' * step.depth}{runs_to_plain(step.runs)}{step.remark}" for step in steps]
        level, code = diagnostic.severity if is_grave else "notice", diagnostic.code
        yield _command(job, level, code, diagnostic.location, [diagnostic.message, *chain])
        for step in () if diagnostic.is_echo else steps:
            if (
                step.guilty
                and step.guilty != diagnostic.location
                and not _is_marked(step, diagnostic)
            ):
                lines = [f"Part of the reason: {diagnostic.headline}", runs_to_plain(step.runs)]
                yield _command(job, "notice", code, step.guilty, lines)


def verdict_of(report: Report) -> str:
    """Such as "incoherent (2 roots, 1 derived); 2 errors"."""
    summary, found = report.summary, [each for each in in_order(report) if not each.is_echo]
    text = summary.text
    if summary.verdict is Verdict.INCOHERENT:
        text = f"{summary.verdict} ({text})"
    if summary.verdict is not Verdict.COHERENT:
        text += summary.limitation
    counts = Counter(each.severity for each in found)
    parts = [counted(n, kind) for kind in (Severity.ERROR, Severity.WARNING) if (n := counts[kind])]
    errors = [each for each in found if each.severity is Severity.ERROR]
    if any(each.is_new is not None for each in errors):
        parts[0] += f" ({sum(bool(each.is_new) for each in errors):,} new)"
    if accepted := sum(each.accepted for each in found):
        parts.append(f"{accepted:,} accepted")
    if not report.complete and summary.verdict is not Verdict.UNDECIDED:
        parts.append("incomplete")
    return f"{text}; {', '.join(parts)}" if parts else text


def _is_marked(step: AxiomView, diagnostic: Diagnostic) -> bool:
    """A new axiom of a new fault has an error of its own."""
    return step.is_new and bool(diagnostic.is_new)


def _command(job: Job, level: str, code: str, at: Location, lines: list[str]) -> str:
    start, end = at.span
    path = PurePath(job.path_of(at.uri, as_given=False)).as_posix()
    file = _data(harmless(path)).replace(":", "%3A").replace(",", "%2C")
    place = f"line={start.line + 1},endLine={end.line + 1}"
    if start.line == end.line:
        place += f",col={start.column + 1},endColumn={end.column + 1}"
    message = "%0A".join(_data(harmless(line)) for line in lines)
    return f"::{level} title=owl-lsp ({code}),file={file},{place}::{message}"


def _data(text: str) -> str:
    return text.replace("%", "%25")
