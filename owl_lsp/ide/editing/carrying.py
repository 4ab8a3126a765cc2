"""Carries the reasoner's diagnostics over edits, for the time until it has caught up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.presentation.views import AxiomView, Explanation
from owl_lsp.syntax.source import Location, Position, Span, TextEdit
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.workspace.project import Project


class Shift(NamedTuple):
    """A change to a file. Without an edit, no location in the file can be followed."""

    uri: str
    edit: TextEdit | None


def carried(
    diagnostics: Iterable[Diagnostic], shifts: Sequence[Shift], project: Project
) -> list[Diagnostic]:
    """Those that are sure to hold still, at their new places.

    More axioms never take an entailment away, so one holds while its justification is stated.
    One without a justification stays only if all that have one do.
    """
    diagnostics = list(diagnostics)
    holding = [each for each in diagnostics if _is_stated(each.explanations[:1], project)]
    if len(holding) < len(diagnostics):
        holding = [each for each in holding if each.explanations]
    mover = _Mover(shifts)
    return [
        each._replace(
            location=location,
            explanations=tuple(
                mover.explanation(one) for one in each.explanations if _is_stated([one], project)
            ),
            notes=tuple(
                n._replace(location=at) for n in each.notes if (at := mover.of(n.location))
            ),
        )
        for each in holding
        if (location := mover.of(each.location))
    ]


def _is_stated(explanations: Iterable[Explanation], project: Project) -> bool:
    steps = (step for each in explanations for step in each.steps if step.location)
    return all(step.axiom in project.logical_axioms for step in steps)


class _Mover:
    def __init__(self, shifts: Sequence[Shift]) -> None:
        self._lost = {uri for uri, edit in shifts if edit is None}
        self._edits: dict[str, list[tuple[Position, Position, Position]]] = {}
        for uri, edit in shifts:
            if edit:
                self._edits.setdefault(uri, []).append((*edit.span, _end_after(edit)))

    def explanation(self, explanation: Explanation) -> Explanation:
        return explanation._replace(steps=tuple(map(self._step, explanation.steps)))

    def of(self, location: Location | None) -> Location | None:
        """None if an edit took away the text at either end."""
        if location is None or location.uri in self._lost:
            return None
        start, end = location.span
        for first, old_end, new_end in self._edits.get(location.uri, ()):
            if first >= end:
                continue
            if old_end <= start:
                start = _moved(start, old_end, new_end)
            elif first <= start or old_end >= end:
                return None
            end = _moved(end, old_end, new_end)
        return Location(location.uri, Span(start, end))

    def _step(self, step: AxiomView) -> AxiomView:
        return step._replace(location=self.of(step.location), guilty=self.of(step.guilty))


def _end_after(edit: TextEdit) -> Position:
    *above, last = LINE_END.split(edit.text)
    line, column = edit.span.start
    return Position(line + len(above), len(last) + (0 if above else column))


def _moved(position: Position, old_end: Position, new_end: Position) -> Position:
    if position.line == old_end.line:
        return Position(new_end.line, new_end.column + position.column - old_end.column)
    return Position(position.line + new_end.line - old_end.line, position.column)
