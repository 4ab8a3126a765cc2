"""Diagnostics and explanations as text, with the source lines that they are about."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.cli.output.terminal import Style, Terminal, harmless, width_of
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.diagnostics.report import Diagnostic, Severity
from owl_lsp.ide.presentation.markup import runs_to_plain
from owl_lsp.ide.presentation.views import AxiomView, Explanation
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.source import Location, Span

_STYLES = {
    Severity.ERROR: Style.RED,
    Severity.WARNING: Style.YELLOW,
    Severity.INFORMATION: Style.CYAN,
    Severity.HINT: Style.CYAN,
}
_WIDEST_EXCERPT = 110
_CONTEXT_BEFORE = 30
_MOST_LINES = 4
_MOST_OPERANDS = 20
_WIDEST_ALIGNED = 76
_DEEPEST_INDENT = 8


class Excerpts:
    """Lays out diagnostics and explanations for a terminal.

    The axioms of one justification are printed once, and later diagnostics refer back to them.
    """

    def __init__(self, job: Job, terminal: Terminal) -> None:
        self._job = job
        self._terminal = terminal
        self._paint = terminal.paint
        self._shown: dict[frozenset[LogicalAxiom], Location] = {}

    def diagnostic(self, diagnostic: Diagnostic, *, brief: bool = False) -> Iterator[str]:
        paint, style, at = self._paint, _STYLES[diagnostic.severity], diagnostic.location
        explanation = diagnostic.explanations[0] if diagnostic.explanations else None
        steps = explanation.steps if explanation else ()
        gutter = _gutter([at, *(step.guilty for step in steps)])
        label = paint(f"{diagnostic.severity}[{diagnostic.code}]", style)
        yield label + paint(f": {diagnostic.headline}", Style.BOLD)
        yield self._pointer("-->", at, gutter)
        if brief:
            return
        if at.span != ((0, 0), (0, 0)):
            yield self._bar("", gutter)
            yield from self._marked([(self._marked_part(at, steps), "")], gutter, "^", style)
        for location, message in diagnostic.notes:
            place = "" if location == at else f" ({self._job.place_of(location)})"
            yield from self._sentences([message + place], gutter)
        if explanation:
            axioms = frozenset(step.axiom for step in explanation.steps)
            if earlier := self._shown.get(axioms):
                sentence = f"The axioms are the same as for {self._job.place_of(earlier)}."
                yield from self._sentences([explanation.clash, sentence], gutter)
            else:
                self._shown[axioms] = at
                yield from self.explanation(explanation, at.uri, gutter)

    def explanation(
        self, explanation: Explanation, uri: str = "", gutter: int = 0
    ) -> Iterator[str]:
        """The chain of axioms, numbered, and then each in its source. `uri` needs no heading."""
        steps = explanation.steps
        gutter = gutter or _gutter(step.guilty for step in steps)
        yield from self._sentences([explanation.clash, *explanation.lemmas], gutter)
        digits = len(str(len(steps)))
        numbers = [f"{' ' * gutter}   {n:>{digits}}. " for n in range(1, len(steps) + 1)]
        yield from self.axioms(steps, numbers)
        yield from self._sentences([explanation.omission], gutter)
        marks = [
            (self._marked_part(step.guilty, [step]), str(n))
            for n, step in enumerate(steps, 1)
            if step.guilty
        ]
        marks.sort(key=lambda mark: (mark[0].uri != uri, mark[0]))
        for file in dict.fromkeys(location.uri for location, _ in marks):
            own = [mark for mark in marks if mark[0].uri == file]
            if file != uri:
                yield self._pointer(":::", own[0][0], gutter)
            yield self._bar("", gutter)
            yield from self._marked(own, gutter, "-", Style.BLUE)

    def axioms(self, views: Sequence[AxiomView], leads: Sequence[str] = ()) -> Iterator[str]:
        """One line each, with the places in a column of their own."""
        leads = [
            lead + "  " * min(view.depth, _DEEPEST_INDENT)
            for lead, view in zip(leads or ["    "] * len(views), views, strict=True)
        ]
        texts = (
            view.text if self._terminal.has_colour else runs_to_plain(view.runs) for view in views
        )
        widths = [width_of(lead + harmless(text)) for lead, text in zip(leads, texts, strict=True)]
        column = max((width for width in widths if width <= _WIDEST_ALIGNED), default=0)
        for lead, view, width in zip(leads, views, widths, strict=True):
            line = lead + self._terminal.runs(view.runs)
            if view.location:
                place = self._paint(self._job.place_of(view.location), Style.BLUE)
                line += " " * (max(0, column - width) + 3) + place
            yield line + self._paint(view.remark, Style.YELLOW if view.is_new else None)

    def _marked_part(self, at: Location, steps: Iterable[AxiomView]) -> Location:
        """A whole statement is marked from its first operand on, if annotations come before."""
        context, (uri, (start, end)) = self._job.analysis.context, at
        axiom = next((step.axiom for step in steps if step.location == at), None)
        stated = context.project.occurrences_of(axiom) if axiom else ()
        if axiom is None or not any(each.annotations and each.span == at.span for each in stated):
            return at
        numbers = range(min(len(axiom.parts), _MOST_OPERANDS))
        parts = filter(None, (context.places.of(axiom, (number,)) for number in numbers))
        first = min(
            (each.span.start for each in parts if start <= each.span.start < end), default=start
        )
        return Location(uri, Span(first, end))

    def _sentences(self, texts: Iterable[str], gutter: int) -> Iterator[str]:
        for text in filter(None, texts):
            yield f"{' ' * gutter} {self._paint('=', Style.BLUE)} {self._paint(text)}"

    def _pointer(self, arrow: str, at: Location, gutter: int) -> str:
        place = self._paint(f"{self._job.place_of(at)}:{at.span.start.column + 1}")
        return f"{' ' * gutter}{self._paint(arrow, Style.BLUE)} {place}"

    def _bar(self, number: str, gutter: int, text: str = "") -> str:
        return f"{self._paint(f'{number:>{gutter}} |', Style.BLUE)} {text}".rstrip()

    def _marked(
        self, marks: Iterable[tuple[Location, str]], gutter: int, symbol: str, style: Style
    ) -> Iterator[str]:
        """Of a span of many lines, the first few are shown. The label is on the last of those."""
        printed = None
        for (uri, (start, end)), label in marks:
            last = max(start.line, min(end.line - (end.column == 0), start.line + _MOST_LINES - 1))
            for number in range(start.line, last + 1):
                line = self._job.line(uri, number)
                begin = start.column if number == start.line else len(line) - len(line.lstrip())
                before, inside, after = _window(
                    line, begin, end.column if number == end.line else len(line)
                )
                shown = str(number + 1), gutter, before + inside + after
                if shown != printed:
                    yield self._bar(*shown)
                    printed = shown
                underline = (
                    f"{symbol * max(1, width_of(inside))} {label * (number == last)}".rstrip()
                )
                yield self._bar("", gutter, " " * width_of(before) + self._paint(underline, style))


def _gutter(locations: Iterable[Location | None]) -> int:
    return max((len(str(at.span.end.line + 1)) for at in locations if at), default=1)


def _window(line: str, start: int, stop: int) -> tuple[str, str, str]:
    """The text before, in and after the span, cut to the width of a screen."""
    first = 0 if stop <= _WIDEST_EXCERPT else max(0, start - _CONTEXT_BEFORE)
    last = first + _WIDEST_EXCERPT
    before, inside, after = (
        harmless(part.replace("\t", "    "))
        for part in (line[first:start], line[start : min(stop, last)], line[stop:last])
    )
    return "..." * (first > 0) + before, inside, after + "..." * (len(line) > last)
