"""What the present text entails beside a baseline, grouped by the changed axioms behind it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import with_advice
from owl_lsp.ide.inferences.diff_wording import DiffWording, Effect
from owl_lsp.ide.inferences.taxonomies import Taxonomies
from owl_lsp.ide.inferences.views import DiffView
from owl_lsp.ide.inferences.wording import INCONSISTENT, why_incomplete
from owl_lsp.ide.presentation.views import Explanation, Outcome
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.taxonomy.causes import Causes, Version
from owl_lsp.reasoning.taxonomy.difference import direct_changes
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy
from owl_lsp.workspace.baseline import Baseline


class _Comparison(NamedTuple):
    """The gains and losses between two taxonomies, which hold whatever else is edited."""

    earlier: Taxonomy
    present: Taxonomy
    gained: list[Effect]
    lost: list[Effect]


class InferenceDiff:
    """Compares the taxonomy of the present text with that of a baseline.

    Invariant: every entry is a true gain or loss. An interruption keeps the work done.
    """

    def __init__(self, context: Context, taxonomies: Taxonomies) -> None:
        self._context = context
        self._taxonomies = taxonomies
        self._gain_causes, self._loss_causes = Causes(), Causes()
        self._last: _Comparison | None = None

    def view(self, baseline: Baseline, budget: Budget, *, old_places: bool) -> DiffView:
        """With `old_places`, a removed axiom is placed in the old text. Else it has no place."""
        context, view = self._context, DiffView(baseline.name)
        if not (baseline.new or baseline.removed):
            return view
        earlier = self._taxonomies.earlier(baseline, budget.within(budget.remaining * 0.6)).taxonomy
        present = self._taxonomies.present(budget.within(budget.remaining * 0.75))
        view = view._replace(consistent=present.consistent, was_consistent=earlier.consistent)
        if present.consistent is False:
            return view._replace(reason=INCONSISTENT)
        if earlier.consistent is False:
            return view._replace(
                reason=f"{baseline.name} is inconsistent, so it entails everything."
            )
        view = view._replace(
            reason=why_incomplete(present, context) or why_incomplete(earlier, context),
            undecided=tuple({**present.undecided, **earlier.undecided}),
        )
        last = self._last
        if last is None or last.earlier is not earlier or last.present is not present:
            last = self._last = self._compare(baseline, earlier, present, budget)
        if not (view.reason or all(each.causes for each in (*last.gained, *last.lost))):
            advice = with_advice("the time limit ran out", context.options.more_time)
            view = view._replace(reason=f"Some causes were not found: {advice}.")
        wording = DiffWording(context, baseline, old_places=old_places)
        return wording.fill(view._replace(complete=not view.reason), last.gained, last.lost, budget)

    def explain(
        self,
        axiom: LogicalAxiom,
        baseline: Baseline,
        budget: Budget,
        limit: int | None,
        *,
        old_places: bool,
    ) -> Iterator[Explanation | Outcome]:
        """The justifications that an axiom had in the baseline. The last item is the outcome."""
        context = self._context
        wording = DiffWording(context, baseline, old_places=old_places)
        text, count = wording.naming_of(axiom).text(axiom), 0
        try:
            version = self._versions(baseline, budget)[0]
            stream = Justifications(version.sandbox([axiom], budget), axiom, budget)
            for justification in islice(stream, limit):
                count += 1
                heading = f"{text} was entailed"
                yield wording.explanation(axiom, justification, budget)._replace(heading=heading)
            entailed, complete, reason = stream.entailed, stream.complete, stream.reason
        except UndecidedError as error:
            entailed, complete, reason = None, False, str(error)
        headings = {
            True: f"{text} was entailed",
            False: f"{text} was not entailed",
            None: f"It is undecided whether {text} was entailed",
        }
        reason = with_advice(reason, context.options.more_time)
        yield Outcome(headings[entailed], entailed, complete, reason, tuple(range(count)))

    def _compare(
        self, baseline: Baseline, earlier: Taxonomy, present: Taxonomy, budget: Budget
    ) -> _Comparison:
        old, new = self._versions(baseline, budget)
        gained = _effects(present, earlier, new, old.missing, self._gain_causes, budget)
        lost = _effects(earlier, present, old, old.extra, self._loss_causes, budget)
        return _Comparison(earlier, present, gained, lost)

    def _versions(self, baseline: Baseline, budget: Budget) -> tuple[Version, Version]:
        """An edit can also take an axiom outside OWL 2 DL, or bring it back."""
        reasoner = self._context.reasoner
        ignored, was_ignored = (
            reasoner.ignored_axioms,
            self._taxonomies.earlier(baseline, budget).ignored_axioms,
        )
        gone = (*baseline.removed, *(each for each in ignored if each not in baseline.new))
        extra = {each: None for each in gone if each not in was_ignored}
        missing = {each for each in (*baseline.new, *was_ignored) if each in reasoner.axioms}
        return Version(reasoner, extra, missing), Version(reasoner)


def _effects(
    here: Taxonomy,
    there: Taxonomy,
    version: Version,
    changed: Collection[LogicalAxiom],
    causes: Causes,
    budget: Budget,
) -> list[Effect]:
    changes = direct_changes(here, there, version.has, budget)
    goals = {goal: None for change in changes for goal in change.goals}
    found = causes.find(goals, version, changed, budget)
    return [
        Effect(
            change,
            version.has(change.axiom),
            frozenset(axiom for goal in change.goals for axiom in found.get(goal, ())),
        )
        for change in changes
    ]
