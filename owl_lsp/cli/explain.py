"""`owl-lsp explain`. Text and Markdown are printed as the justifications are found."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields

from owl_lsp.cli.common import open_job
from owl_lsp.cli.output import markdown
from owl_lsp.cli.output.excerpts import Excerpts
from owl_lsp.cli.output.proofs import proof_lines
from owl_lsp.cli.output.terminal import Style, Terminal
from owl_lsp.cli.output.why_not import why_not_markdown, why_not_text
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.question import Question
from owl_lsp.ide.batch.results.explain import ExplainResult
from owl_lsp.ide.presentation.markup import Run, escape_markdown, runs_to_markdown
from owl_lsp.ide.presentation.views import AxiomView, Explanation, Outcome
from owl_lsp.ide.presentation.words import counted


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    question = Question(**{each.name: getattr(arguments, each.name) for each in fields(Question)})
    job = open_job(arguments, terminal)
    stream = job.explain(question, verbalize=arguments.format != "json" and not question.proof)
    if arguments.format == "json":
        result = ExplainResult.of(job, stream)
        terminal.print_json(result)
        return ExitStatus.of(result.entailed)
    layout = _Markdown(job) if arguments.format == "markdown" else _Text(job, terminal)
    heading = ""
    for found, item in enumerate(stream):
        if isinstance(item, Outcome):
            if not found or (question.axioms_from and item.heading != heading):
                terminal.print(layout.heading(item.heading))
            if item.why_not and arguments.format == "markdown":
                terminal.print(why_not_markdown(job, item.why_not))
            elif item.why_not:
                terminal.print(why_not_text(job, item.why_not, terminal))
            terminal.print(_ending(layout, question, item, found))
            return ExitStatus.of(item.entailed)
        if item.heading != heading:
            heading = item.heading
            terminal.print(layout.heading(heading))
        title = f"{'MIPS' if question.mips else 'Justification'} {found + 1}"
        terminal.print(layout.explanation(f"{title} ({counted(len(item.steps), 'axiom')})", item))
    raise AssertionError("the stream ends with an outcome")


class _Text:
    def __init__(self, job: Job, terminal: Terminal) -> None:
        self._paint = terminal.paint
        self._excerpts = Excerpts(job, terminal)
        self._job, self._terminal = job, terminal

    def heading(self, text: str) -> Iterable[str]:
        # A line must not start with a label, which could pose as a workflow command.
        return self._paint("==> ", Style.BLUE) + self._paint(text, Style.BOLD), ""

    def sentence(self, text: str) -> Iterable[str]:
        return (self._paint(text),)

    def explanation(self, title: str, explanation: Explanation) -> Iterable[str]:
        lines = (
            proof_lines(self._job, self._terminal, explanation.proof)
            if explanation.proof
            else self._excerpts.explanation(explanation)
        )
        return self._paint(title, Style.BOLD), *lines, ""

    def axioms(self, title: str, views: Sequence[AxiomView]) -> Iterable[str]:
        return title, *self._excerpts.axioms(views, ["  - "] * len(views)), ""

    def counts(self, title: str, shared: Sequence[tuple[AxiomView, int]]) -> Iterable[str]:
        leads = [f"{count:>6}  " for _, count in shared]
        return title, *self._excerpts.axioms([view for view, _ in shared], leads), ""


class _Markdown:
    def __init__(self, job: Job) -> None:
        self._job = job

    def heading(self, text: str) -> Iterable[str]:
        return (f"## {escape_markdown(text)}\n",)

    def sentence(self, text: str) -> Iterable[str]:
        return (escape_markdown(text),)

    def explanation(self, title: str, explanation: Explanation) -> Iterable[str]:
        if explanation.proof:
            tree = explanation.proof.citing(lambda at: Run(self._job.place_of(at)))
            return f"### {title}\n", tree.to_markdown() + "\n"
        return f"### {title}\n", markdown.explanation_text(self._job, explanation)

    def axioms(self, title: str, views: Sequence[AxiomView]) -> Iterable[str]:
        return title, "", markdown.axiom_list(self._job, views).to_markdown(), ""

    def counts(self, title: str, shared: Sequence[tuple[AxiomView, int]]) -> Iterable[str]:
        rows = [
            (count, runs_to_markdown(view.runs), markdown.place(self._job, view.location))
            for view, count in shared
        ]
        return title, "", *markdown.table(("Count", "Axiom", "Where"), rows)


def _ending(
    layout: _Text | _Markdown, question: Question, outcome: Outcome, found: int
) -> Iterator[str]:
    if outcome.shared and (question.mips or outcome.shared[0][1] > 1):
        shared = [pair for pair in outcome.shared if question.mips or pair[1] > 1]
        yield from layout.counts("The axioms that occur in the most of these:", shared)
    if outcome.missing and question.axioms_from:
        yield from layout.axioms("Not entailed:", outcome.missing)
    if outcome.suggestions:
        yield from layout.axioms("Adding any one of these would entail it:", outcome.suggestions)
    if outcome.repair:
        yield from layout.axioms("The fewest axioms to remove:", outcome.repair)
    total = f"{found:,} MIPS" if question.mips else counted(found, "justification")
    if outcome.reason:
        yield from layout.sentence(f"Incomplete after {total}: {outcome.reason}.")
    elif found and outcome.complete:
        yield from layout.sentence(f"{total} in all.")
    elif found:
        yield from layout.sentence(f"{total} shown. There may be more: --all lists them all.")
