"""Quick fixes for the lints that are no fault to repair."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.inferences.additions import addition_edits
from owl_lsp.ide.presentation.views import Action
from owl_lsp.ide.repairs.repairs import Repairs
from owl_lsp.lints.entailments import REDUNDANT_PARENT
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.expressions import signature
from owl_lsp.workspace.ownership import is_upstream


def lint_fixes(context: Context, target: Target, budget: Budget) -> Iterator[Action]:
    """Stating an equivalence comes last, since it silences the check."""
    if target.lint == REDUNDANT_PARENT:
        yield from _removing(context, target.goal)
    else:
        yield from Repairs(context, budget).fixes(target)
        yield from _stating(context, target.goal)


def _removing(context: Context, axiom: LogicalAxiom) -> Iterator[Action]:
    project, change = context.project, Change(axiom)
    if project.editable(axiom) and project.can_write(change):
        edits = {
            uri: [edit for place in places for edit in place.edits]
            for uri, places in project.edits_for([change]).items()
        }
        annotated = any(each.annotations for each in project.occurrences_of(axiom))
        remark = "its annotations go with it" if annotated else "loses nothing"
        yield Action(f"Remove {context.naming.text(axiom)} ({remark})", edits, not annotated)


def _stating(context: Context, axiom: LogicalAxiom) -> Iterator[Action]:
    if edits := addition_edits(context, [axiom]):
        yield Action(f"State {context.naming.among([axiom]).text(axiom)}, if that is meant", edits)
