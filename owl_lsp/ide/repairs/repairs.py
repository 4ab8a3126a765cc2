"""Repairs as titles and as edits to the user's own text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import Cause, causes
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.views import Action, ChangeView, EditView, PlanView, RepairRow, Scope
from owl_lsp.ide.repairs.settings import repair_settings
from owl_lsp.ide.repairs.summary import summary
from owl_lsp.ide.repairs.upstream import upstream_files, upstream_report
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.answers import INCONSISTENCY, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.repair.fixes import Blame, quick_fixes
from owl_lsp.repair.mappings.network import Network
from owl_lsp.repair.plans import plan
from owl_lsp.repair.ranking.table import repair_table
from owl_lsp.repair.results import Fix, Plan
from owl_lsp.syntax.editable import PlaceEdit
from owl_lsp.syntax.source import START, Location, TextEdit


class Repairs:
    """The repairs for one request. Invariant: no file and no reasoner of the context changes."""

    def __init__(
        self,
        context: Context,
        budget: Budget,
        keep: Iterable[LogicalAxiom] = (),
        remove: Iterable[LogicalAxiom] = (),
    ) -> None:
        """`keep` and `remove` outweigh what owl-lsp.toml says of the same axioms."""
        self.settings = repair_settings(context, keep, remove)
        self._context = context
        self._budget = budget

    def fixes(self, target: Target) -> Iterator[Action]:
        """It ends quietly where something stays undecided, since a fix must be checked."""
        try:
            for number, fix in enumerate(self._fixes(target)):
                yield self._action(fix, preferred=not number)
        except UndecidedError:
            return

    def plan(self, scope: Scope | Entity) -> PlanView:
        found = plan(self._context.reasoner, subject_of(scope), self.settings, self._budget)
        return self.view(found, scope)

    def view(self, found: Plan, scope: Scope | Entity) -> PlanView:
        context = self._context
        by_file = context.project.edits_for(found.changes)
        changed = [axiom for old, new in found.changes for axiom in (old, *new)]
        naming = context.naming.among([*changed, *found.lost, *found.gained])
        reasons = {old: step.reason for step in found.steps for old, _ in step.changes}
        places = (
            self._place(uri, edit, naming.sentence(reasons[edit.change.old]))
            for uri, own in by_file.items()
            for edit in sorted(own, key=lambda each: each.place.span or START)
        )
        return PlanView(
            tuple(self._change(step, naming) for step in found.steps),
            _text_edits(by_file),
            tuple(places),
            found.repairs,
            found.optimal,
            " ".join(summary(context, self.settings, found, scope, naming)),
            tuple(map(naming.text, found.lost)),
            context.views(found.blocked_by),
            found.inconsistency_degree,
            upstream_report=upstream_report(context, found.upstream) if found.upstream else "",
        )

    def table(self, scope: Scope | Entity) -> list[RepairRow]:
        context = self._context
        rows = repair_table(context.reasoner, subject_of(scope), self.settings, self._budget)
        naming = context.naming.among(each for row in rows for each in (row.axiom, *row.lost))
        return [
            RepairRow(
                view,
                row.frequency,
                row.impact,
                row.usage,
                row.rank,
                context.project.editable(row.axiom),
                tuple(map(naming.text, row.lost)),
                reason=naming.sentence(row.reason),
                is_upstream=self.settings.is_upstream(row.axiom),
            )
            for row, view in zip(rows, context.views(row.axiom for row in rows), strict=True)
        ]

    def _fixes(self, target: Target) -> Iterator[Fix]:
        reasoner, settings, budget = self._context.reasoner, self.settings, self._budget
        if target.mapping is not None:
            return Network(reasoner, settings, budget).fixes(target.mapping)
        blamed = Blame(target.blamed, target.axioms) if target.blamed else None
        if target.goal is INCONSISTENCY:
            found = self._causes(target)
            return quick_fixes(reasoner, target.goal, settings, budget, found, blamed)
        if reasoner.inconsistency(budget).entailed:
            reasoner = self._context.without_abox
        return quick_fixes(reasoner, target.goal, settings, budget, blamed=blamed)

    def _causes(self, target: Target) -> Sequence[Cause]:
        """The target's own comes first."""
        known = self._context.causes or list(causes(self._context.reasoner, self._budget))
        return sorted(known, key=lambda cause: -len(cause.justification & target.axioms))

    def _action(self, fix: Fix, *, preferred: bool) -> Action:
        context = self._context
        terms = [word for word in (*fix.title, *fix.reason) if not isinstance(word, str)]
        naming = context.naming.among([*terms, *fix.lost])
        remarks = [reason := naming.sentence(fix.reason), fix.remark]
        if files := upstream_files(context, [change.old for change in fix.changes]):
            remarks.append(f"edits {', '.join(files)}, which is upstream")
        elif fix.upstream:
            files = upstream_files(context, [fix.upstream.axiom])
            remarks.append(f"the likeliest mistake is upstream, in {', '.join(files)}")
        return Action(
            f"{naming.sentence(fix.title)} ({'; '.join(remarks)})",
            _text_edits(context.project.edits_for(fix.changes)),
            preferred,
            tuple(map(naming.text, fix.lost)),
            reason=reason,
            upstream_report=upstream_report(context, fix.upstream) if fix.upstream else "",
        )

    def _change(self, step: Fix, naming: Naming) -> ChangeView:
        """A step of many like changes is shown by its first."""
        old, *new = self._context.views([step.changes[0].old, *step.changes[0].new])
        title, reason = naming.sentence(step.title), naming.sentence(step.reason)
        return ChangeView(title, old, tuple(new), tuple(map(naming.text, step.lost)), reason=reason)

    def _place(self, uri: str, edit: PlaceEdit, reason: str) -> EditView:
        source, (old, new) = self._context.project.sources[uri], edit.change
        text = "\n".join(map(source.axiom_text, new)) or None
        location = Location(uri, edit.place.span or START)
        return EditView(location, source.axiom_text(old), text, reason)


def subject_of(scope: Scope | Entity) -> Scope | LogicalAxiom:
    if isinstance(scope, Scope):
        return scope
    assert isinstance(scope, ClassOrProperty)
    return unsatisfiability_axiom(scope)


def _text_edits(by_file: dict[str, list[PlaceEdit]]) -> dict[str, list[TextEdit]]:
    return {uri: [edit for each in own for edit in each.edits] for uri, own in by_file.items()}
