"""Quick fixes for the lints that are no fault to repair."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.inferences.additions import addition_edits
from owl_lsp.ide.lints.copied_definitions import adaptations
from owl_lsp.ide.presentation.views import Action
from owl_lsp.ide.repairs.repairs import Repairs
from owl_lsp.lints.entailments import REDUNDANT_PARENT
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.syntax.source import TextEdit
from owl_lsp.workspace.ownership import is_upstream_axiom
from owl_lsp.workspace.project import Project


def lint_fixes(context: Context, target: Target, budget: Budget) -> Iterator[Action]:
    """Stating an equivalence comes last, since it silences the check."""
    if target.lint == REDUNDANT_PARENT:
        yield from _removing(context, target.goal)
        return
    is_first = True
    for action in chain(_adapting(context, target, budget), Repairs(context, budget).fixes(target)):
        yield action._replace(preferred=is_first)
        is_first = False
    yield from _stating(context, target.goal)


def change_edits(project: Project, change: Change) -> dict[str, list[TextEdit]]:
    """Empty unless every statement of the old axiom can be changed."""
    if not (project.editable(change.old) and project.can_write(change)):
        return {}
    by_file = project.edits_for([change])
    return {uri: [edit for each in own for edit in each.edits] for uri, own in by_file.items()}


def _removing(context: Context, axiom: LogicalAxiom) -> Iterator[Action]:
    if edits := change_edits(context.project, Change(axiom)):
        annotated = any(each.annotations for each in context.project.occurrences_of(axiom))
        remark = "its annotations go with it" if annotated else "loses nothing"
        yield Action(f"Remove {context.naming.text(axiom)} ({remark})", edits, not annotated)


def _adapting(context: Context, target: Target, budget: Budget) -> Iterator[Action]:
    for change, defined, old, new in adaptations(context, target, budget):
        edits = change_edits(context.project, change)
        if edits and not is_upstream_axiom(context.project, change.old):
            words = ("Replace ", old, " by ", new, " in the definition of ", defined)
            reason = "its name suggests that"
            yield Action(f"{context.naming.sentence(words)} ({reason})", edits, reason=reason)


def _stating(context: Context, axiom: LogicalAxiom) -> Iterator[Action]:
    if edits := addition_edits(context, [axiom]):
        yield Action(f"State {context.naming.among([axiom]).text(axiom)}, if that is meant", edits)
