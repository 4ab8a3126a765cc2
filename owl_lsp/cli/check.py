"""`owl-lsp check`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path

from owl_lsp.cli.common import inputs_of
from owl_lsp.cli.output.check_formats import format_named
from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.job import Inputs, Job, in_order
from owl_lsp.ide.diagnostics.policy import accepted_text, read_accepted
from owl_lsp.ide.diagnostics.report import Report, Severity
from owl_lsp.ide.errors import AbandonedError, OwlLspError
from owl_lsp.ide.options import Options
from owl_lsp.ide.presentation.words import counted
from owl_lsp.workspace.workspace import Workspace

_NEVER_ACCEPTED = ("syntax", "configuration", "undecided")


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    options = Options(
        exact_roots=arguments.exact_roots,
        limit=None if arguments.accept else Options().limit,
        explain_derived=arguments.format == "sarif" and not arguments.accept,
        notes_guards=arguments.format != "json" and not arguments.accept,
        places_parts=arguments.format != "json" and not arguments.accept,
        expects_edits=False,
    )
    output = format_named(arguments.format, terminal)
    checks = _Checks(
        arguments.files, inputs_of(arguments, terminal, options), terminal, output.abandon
    )
    if arguments.accept:
        return ExitStatus.gravest([*_accept(checks, terminal), *checks.failures])
    statuses = []
    for job, report in checks:
        output.add(job, report)
        statuses.append(_status(report, is_strict=arguments.strict))
    output.finish(checks.errors)
    return ExitStatus.gravest([*statuses, *checks.failures])


class _Checks:
    """Goes on after a file that cannot be read. Files of one project share its check."""

    def __init__(
        self,
        paths: list[str],
        inputs: Inputs,
        terminal: Terminal,
        on_abandoned: Callable[[str, str], None],
    ) -> None:
        self.errors: list[str] = []
        self.failures: list[ExitStatus] = []
        self._on_abandoned = on_abandoned
        self._paths = paths
        self._inputs = inputs
        self._terminal = terminal
        self._workspace = Workspace(caches_imports=True)

    def __iter__(self) -> Iterator[tuple[Job, Report]]:
        job = None
        for file in self._files():
            try:
                job = Job(file, self._inputs, self._workspace, job)
                report = job.check()
            except OwlLspError as error:
                self._fail(str(error))
            except AbandonedError as error:
                job, self._workspace = None, Workspace(caches_imports=True)
                self.errors.append(f"{file}: nothing is decided: {error}")
                self.failures.append(ExitStatus.UNDECIDED)
                self._on_abandoned(file, str(error))
            else:
                yield job, report

    def _files(self) -> Iterator[str]:
        for path in self._paths:
            if not (path and Path(path).is_dir()):
                yield path
                continue
            from owl_lsp.workspace.imports.discovery import ontology_files

            files = ontology_files(Path(path), self._workspace.config)
            if not files:
                self._fail(f"{path}: the folder holds no ontology")
            yield from map(str, files)

    def _fail(self, message: str) -> None:
        self.errors.append(message)
        self.failures.append(ExitStatus.UNUSABLE)
        self._terminal.tell(f"error: {message}")


def _status(report: Report, *, is_strict: bool) -> ExitStatus:
    if any(each.severity is Severity.ERROR for each in in_order(report)):
        return ExitStatus.FAILED
    is_whole = report.complete and not (is_strict and report.summary.left_out)
    return ExitStatus.FINE if is_whole else ExitStatus.UNDECIDED


def _accept(checks: _Checks, terminal: Terminal) -> list[ExitStatus]:
    """Problems that are gone are struck off, but only after a check that was whole."""
    from owl_lsp.workspace.vfs.replacing import WriteError, write_file

    known: dict[Path, set[str]] = {}
    statuses = []
    for job, report in checks:
        path = job.project.config.accepted
        if path is None:
            terminal.tell(
                f"error: {job.file}: --accept needs a file to write. Name one in owl-lsp.toml, "
                'as in: accepted = "accepted-problems.txt"'
            )
            return [ExitStatus.UNUSABLE]
        found = in_order(report)
        known.setdefault(path, set()).update(
            each.fingerprint for each in found if each.code not in _NEVER_ACCEPTED
        )
        for each in (each for each in found if each.code in _NEVER_ACCEPTED):
            terminal.tell(f"cannot be accepted: {job.place_of(each.location)}: {each.message}")
            statuses.append(ExitStatus.of(None if each.code == "undecided" else False))
    for path, fingerprints in known.items():
        if statuses or checks.errors:
            fingerprints |= read_accepted(path)
        try:
            write_file(path, accepted_text(fingerprints).encode())
        except WriteError as error:
            raise OwlLspError(str(error)) from None
        terminal.print(
            [terminal.paint(f"{counted(len(fingerprints), 'problem')} accepted in {path}")]
        )
    return statuses
