"""The diff of inferences as text for a terminal, and as Markdown for a pull request."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.cli.inferences import inconsistency_advice
from owl_lsp.cli.output.excerpts import Excerpts
from owl_lsp.cli.output.markdown import axiom_list
from owl_lsp.cli.output.terminal import Style, Terminal, harmless
from owl_lsp.ide.batch.inferences import Comparison
from owl_lsp.ide.batch.results.query import UNEXPLAINED
from owl_lsp.ide.inferences.views import Cause, DiffEntry
from owl_lsp.ide.presentation.markup import escape_markdown
from owl_lsp.ide.presentation.views import AxiomView
from owl_lsp.ide.presentation.words import counted

_MOST_BYTES = 60_000
"""A comment on GitHub holds 65,536 characters."""
_MOST_CAUSES, _MOST_ENTRIES, _MOST_STEPS = 30, 15, 20
_LONGEST_TEXT = 400


class _Report:
    """The wording that both formats share. Its texts are not yet escaped."""

    def __init__(self, comparison: Comparison, terminal: Terminal, *, explain: bool) -> None:
        self.is_explained = True
        """Whether every justification that `lines` looked for was found."""
        self._comparison = comparison
        self._terminal = terminal
        self._explains = explain
        self._job = comparison.job
        self._view = comparison.view
        self._relation = f"{'against' if comparison.old_job else 'since'} {self._view.since}"

    def _summary(self) -> str:
        view = self._view
        if view.consistent is False:
            return inconsistency_advice(self._job)
        if view.was_consistent is False:
            return f"Nothing can be compared {self._relation}: that version is inconsistent."
        if not (view.gained or view.lost):
            verb = "is" if view.complete else "was found to be"
            return f"No inference {verb} gained or lost {self._relation}."
        implied = sum(each.implied for each in (*view.gained, *view.lost))
        more = f", and {counted(implied, 'more change')} as a result" if implied else ""
        counts = f"{len(view.gained):,} gained, {len(view.lost):,} lost"
        return f"Inferences {self._relation}: {counts}{more}."

    def _remarks(self) -> Iterator[str]:
        if not self._view.complete:
            yield self._view.reason
        if not self.is_explained:
            yield UNEXPLAINED

    def _headline(self, cause: Cause) -> str:
        if cause.added is None and cause.removed is None:
            return f"An edit that was not identified {cause.effect}"
        axiom = cause.added or cause.removed
        place = self._job.place_of(axiom.location) if axiom and axiom.location else "an axiom"
        if cause.added:
            return f"{place} {cause.effect}" if cause.location else f"An axiom {cause.effect}"
        return f"Removing {place} {cause.effect}"

    def _edit(self, cause: Cause) -> Iterator[tuple[str, AxiomView]]:
        if cause.removed:
            yield "was" if cause.added else "removed", cause.removed
        if cause.added:
            yield "now" if cause.removed else "added", cause.added

    def _entries(self, cause: Cause) -> list[tuple[bool, DiffEntry]]:
        return [*((True, e) for e in cause.gained), *((False, e) for e in cause.lost)]

    def _note(self, entry: DiffEntry) -> str:
        notes = ["stated"] * entry.is_stated
        if entry.followers:
            notes.append(f"with {entry.followers:,} below")
        if len(entry.because) > 1:
            notes.append(f"also due to {counted(len(entry.because) - 1, 'other change')}")
        return f" ({', '.join(notes)})" if notes else ""

    def _steps(self, entry: DiffEntry, is_gain: bool) -> tuple[AxiomView, ...]:
        """A stated entry is its own justification."""
        if not self._explains or entry.is_stated:
            return ()
        explanation = self._comparison.explanation(entry, is_gain=is_gain)
        self.is_explained &= explanation is not None
        return explanation.steps if explanation else ()


class TextDiff(_Report):
    """Lists every direct change under each of its causes."""

    def lines(self) -> Iterator[str]:
        paint, excerpts = self._terminal.paint, Excerpts(self._job, self._terminal)
        for cause in self._view.causes:
            # A line must not start with a file's name, which could pose as a workflow command.
            yield paint("==> ", Style.BLUE) + paint(self._headline(cause), Style.BOLD)
            for word, axiom in self._edit(cause):
                yield f"  {word + ':':<8} {paint(axiom.text)}"
            for is_gain, entry in self._entries(cause):
                word = paint("gained: ", Style.GREEN) if is_gain else paint("lost:   ", Style.RED)
                yield f"  {word} {paint(entry.text + self._note(entry))}"
                steps = self._steps(entry, is_gain)
                yield from excerpts.axioms(steps, [" " * 11 + "- "] * len(steps))
            yield ""
        yield from map(paint, (self._summary(), *self._remarks()))


class MarkdownDiff(_Report):
    """Fits in a comment on a pull request, and counts what it leaves out to do so."""

    def lines(self) -> Iterator[str]:
        opening = f"## {_escaped(self._job.file)}\n\n{_escaped(self._summary())}\n"
        yield opening
        room, shown = _MOST_BYTES - len(opening.encode()), 0
        for cause in self._view.causes[:_MOST_CAUSES]:
            section = self._section(cause, room)
            room -= len(section.encode()) + 1
            if room < 0:
                break
            shown += 1
            yield section
        if rest := len(self._view.causes) - shown:
            yield f"Not shown: {counted(rest, 'smaller change')}. `--format text` lists all.\n"
        yield from (f"{_escaped(each)}\n" for each in self._remarks())

    def _section(self, cause: Cause, room: int) -> str:
        text = f"### {_escaped(self._headline(cause))}\n\n"
        for word, axiom in self._edit(cause):
            text += f"{word.capitalize()}: {_escaped(axiom.text)}\n\n"
        entries = self._entries(cause)
        gained, lost = entries[: len(cause.gained)], entries[len(cause.gained) :]
        shown = 0
        for is_gain, entry in (*gained[:_MOST_ENTRIES], *lost[:_MOST_ENTRIES]):
            item = f"- **{'Gained' if is_gain else 'Lost'}:** {_escaped(entry.text)}"
            item += f"{_escaped(self._note(entry))}\n{self._justification(entry, is_gain)}"
            if len((text + item).encode()) > room - _LONGEST_TEXT:
                break
            text, shown = text + item, shown + 1
        return text + f"- and {len(entries) - shown:,} more\n" * (shown < len(entries))

    def _justification(self, entry: DiffEntry, is_gain: bool) -> str:
        steps = [step._replace(depth=0) for step in self._steps(entry, is_gain)]
        lines = axiom_list(self._job, steps[:_MOST_STEPS]).to_markdown().splitlines()
        if rest := len(steps[_MOST_STEPS:]):
            lines.append(f"- and {counted(rest, 'more axiom')}")
        return "".join(f"  {harmless(line)}\n" for line in lines)


def _escaped(text: str) -> str:
    cut = text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + " ..."
    return escape_markdown(cut)
