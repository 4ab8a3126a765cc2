"""Gives findings and justifications their names and their places in the present text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Anchor, Finding, Restatement, Test
from owl_lsp.ide.diagnostics.report import Diagnostic, Related
from owl_lsp.ide.presentation.justifications import WordedExplanation
from owl_lsp.ide.presentation.markup import link_to
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.places import FollowedPlaces
from owl_lsp.ide.presentation.views import Explanation
from owl_lsp.model.expressions import Entity, signature
from owl_lsp.syntax.source import Location
from owl_lsp.workspace.baseline import LAST_CLEAN_STATE


class _Worded(NamedTuple):
    fingerprint: str
    headline: str
    notes: tuple[str, ...]
    explanations: tuple[WordedExplanation, ...]


class Presenter:
    """Turns findings into diagnostics.

    A finding is worded once while labels stay, and placed once while its places stay.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._places = FollowedPlaces(context.project)
        self._naming = context.naming
        self._tests = context.tests
        self._baseline, self._notes = context.baseline, context.guard_notes
        self._named: dict[Finding, list[Entity]] = {}
        self._labels: Naming | None = None
        self._shown: dict[Finding, tuple[_Worded, Diagnostic]] = {}

    def diagnostics(self, findings: Sequence[Finding]) -> list[Diagnostic]:
        """Whatever is not among these findings is forgotten."""
        context, earlier = self._context, self._shown
        has_moved = self._places.follow() or self._tests != context.tests
        has_moved |= self._baseline is not context.baseline or self._notes != context.guard_notes
        self._baseline, self._notes = context.baseline, context.guard_notes
        is_renamed = self._choose_names(findings)
        self._tests, self._shown = context.tests, {}
        for finding in findings:
            old = earlier.get(finding)
            if old and not (has_moved or is_renamed):
                self._shown[finding] = old
            elif context.policy.is_on(finding.code) and context.policy.is_on(_code(finding)):
                worded = old[0] if old and not is_renamed else self._word(finding)
                new = self._place(finding, worded)
                self._shown[finding] = worded, old[1] if old and old[1] == new else new
        return _without_doubles([diagnostic for _, diagnostic in self._shown.values()])

    def _choose_names(self, findings: Sequence[Finding]) -> bool:
        """Namesakes are told apart across a whole report. Tells whether a name may have changed."""
        labels, earlier, before = self._context.naming, self._named, self._naming
        is_relabelled, self._labels = self._labels is not labels, labels
        self._named = {each: earlier.get(each) or _entities_in(each) for each in findings}
        if is_relabelled or self._named.keys() != earlier.keys():
            self._naming = labels.among({e for named in self._named.values() for e in named})
        return is_relabelled or self._naming.ambiguous != before.ambiguous

    def _word(self, finding: Finding) -> _Worded:
        naming, verbalizations = self._naming, self._context.verbalizations
        goal = finding.target.goal if finding.target else None
        return _Worded(
            finding.fingerprint,
            naming.sentence(finding.headline),
            tuple(naming.sentence(words) for _, words in finding.notes),
            tuple(
                verbalizations.worded(goal, each, naming) for each in finding.justifications if goal
            ),
        )

    def _place(self, finding: Finding, worded: _Worded) -> Diagnostic:
        places, policy = self._places, self._context.policy
        unplaced: Iterable[WordedExplanation] = worded.explanations
        if not self._context.options.places_parts and self._has_visible_anchor(finding):
            unplaced = (each.in_whole_axioms() for each in unplaced)
        explanations = tuple(self._context.placed(each, places) for each in unplaced)
        notes = [
            Related(location, text)
            for (anchor, _), text in zip(finding.notes, worded.notes, strict=True)
            if (location := self._location(anchor))
        ]
        return Diagnostic(
            _code(finding),
            policy.severity(_code(finding), worded.fingerprint),
            worded.headline + self._since(finding),
            places.visible(self._candidates(finding, explanations)),
            worded.fingerprint,
            finding.entity,
            explanations,
            tuple(notes),
            finding.target,
            finding.status,
            policy.accepts(worded.fingerprint),
            finding.is_new,
            finding.is_echo,
        )

    def _has_visible_anchor(self, finding: Finding) -> bool:
        """Otherwise it is shown at a guilty part."""
        return any(map(self._places.is_text, filter(None, map(self._location, finding.anchors))))

    def _since(self, finding: Finding) -> str:
        """The end of a headline, which says whether the fault came with a change, and where."""
        baseline = self._context.baseline
        if baseline is None or finding.is_new is None or _code(finding) != finding.code:
            return ""
        if not finding.is_new:
            return "" if self._context.history else f", as it already was at {baseline.name}"
        change = f"a change since {baseline.name}"
        words = ", since your edit" if baseline.name == LAST_CLEAN_STATE else f", after {change}"
        anchors = finding.anchors if finding.is_echo else finding.blamed
        place = min(filter(None, map(self._location, anchors)), default=None)
        return f"{words} at {link_to(place).text}" if place else words

    def _candidates(
        self, finding: Finding, explanations: tuple[Explanation, ...]
    ) -> Iterator[Location | None]:
        yield from map(self._location, finding.anchors)
        for explanation in explanations[:1]:
            yield from (step.guilty for step in explanation.steps)

    def _location(self, anchor: Anchor) -> Location | None:
        if isinstance(anchor, Test):
            return self._context.tests.get(anchor)
        if isinstance(anchor, Restatement):
            return self._places.restated(anchor)
        return (
            self._places.definition(anchor)
            if isinstance(anchor, Entity)
            else self._places.of(anchor)
        )


def _entities_in(finding: Finding) -> list[Entity]:
    sentences = (finding.headline, *(words for _, words in finding.notes))
    terms = [word for each in sentences for word in each if not isinstance(word, str)]
    terms += [axiom for each in finding.justifications for axiom in each]
    return [entity for term in terms for entity in signature(term)]


def _code(finding: Finding) -> str:
    """The new axiom of a victim is an error in its own right."""
    return "same-cause" if finding.same_cause_as and not finding.is_echo else finding.code


def _without_doubles(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """An echo is needless where its fault is marked within the same statement anyway."""
    if not any(each.is_echo for each in diagnostics):
        return diagnostics
    marked = {(d.code, d.fingerprint): d.location for d in diagnostics if not d.is_echo}

    def is_double(echo: Diagnostic) -> bool:
        at, (uri, span) = marked.get((echo.code, echo.fingerprint)), echo.location
        return at is not None and at.uri == uri and span.start <= at.span.start < span.end

    return [each for each in diagnostics if not (each.is_echo and is_double(each))]
