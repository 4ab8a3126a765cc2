"""What a plan does and does not achieve, in a few sentences for a curator."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import with_advice
from owl_lsp.ide.diagnostics.text_diagnostics import is_partly_read, text_diagnostics
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.views import Scope
from owl_lsp.ide.presentation.words import counted, some_of
from owl_lsp.ide.repairs.upstream import upstream_files, upstream_note
from owl_lsp.model.expressions import Entity
from owl_lsp.repair.results import Plan
from owl_lsp.repair.settings import History, RepairSettings
from owl_lsp.workspace.ownership import is_upstream
from owl_lsp.workspace.vfs import uris


def summary(
    context: Context, settings: RepairSettings, plan: Plan, scope: Scope | Entity, naming: Naming
) -> Iterator[str]:
    project = context.project
    if not plan.complete:
        yield from _unfinished(context, plan)
        return
    if plan.steps:
        yield from _effects(context, settings, plan, scope, naming)
    elif not plan.blocked_by:
        is_partial = is_partly_read(text_diagnostics(project, 1, undeclared=False))
        verdict = "No mapping is at fault" if plan.beyond else "Nothing needs repair"
        if isinstance(scope, Entity) and not plan.beyond:
            verdict = f"{naming.name(scope)} needs no repair"
        yield verdict + " in what could be read" * is_partial + "."
    name = project.config.confidence_annotation if plan.steps else None
    if name and all(project.confidence(each) is None for each in project.logical_axioms):
        yield f"No axiom has the annotation {name}, so all count as equally sure."
    if plan.beyond:
        names = naming.sentence(some_of(plan.beyond))
        yield f"Unsatisfiable without any mapping, and so not repaired here: {names}."
    if plan.blocked_by:
        yield from _obstacles(context, settings, plan, naming)


def _unfinished(context: Context, plan: Plan) -> Iterator[str]:
    reason = with_advice(plan.reason, context.options.more_time)
    yield f"No {'full ' * bool(plan.steps)}repair was found: {reason}."
    if plan.steps:
        changes = counted(len(plan.changes), "change")
        yield f"The best plan so far has {changes}, and may leave faults."
        yield "Repairing the roots, or one class, takes less time."


def _effects(
    context: Context, settings: RepairSettings, plan: Plan, scope: Scope | Entity, naming: Naming
) -> Iterator[str]:
    if isinstance(scope, Entity):
        cured = naming.name(scope)
    elif scope is Scope.ROOTS:
        cured = "the roots"
    else:
        cured = "the mappings" if settings.mappings else "everything"
    cured = "what can be repaired" if plan.blocked_by else cured
    repair, lose = ("repairs", "loses") if len(plan.changes) == 1 else ("repair", "lose")
    changes = counted(len(plan.changes), "change")
    if plan.is_measured:
        yield f"{changes} {repair} {cured}, and {lose} {_losses(plan, settings.history)}."
    else:
        yield f"{changes} {repair} {cured}. What is lost stayed undecided."
    if (degree := plan.inconsistency_degree) is not None:
        meaning = ": those with a higher confidence cause no fault by themselves" * (degree < 1)
        yield f"The inconsistency degree of the mappings is {degree:g}{meaning}."
    if plan.gained:
        yield f"New entailments follow, such as {naming.text(plan.gained[0])}."
    if plan.broken_tests:
        yield f"These tests will fail: {naming.sentence(some_of(plan.broken_tests))}."
    chosen = [old for old, _ in plan.changes if old not in settings.remove]
    if files := upstream_files(context, chosen):
        yield (
            f"The plan edits {', '.join(files)}, which is upstream, since no change to your own "
            "files would do. The next refresh of such a file undoes the edit."
        )
    if plan.upstream:
        yield upstream_note(context, plan.upstream)
    if plan.rival:
        rival = context.naming.among([plan.rival, *chosen]).text(plan.rival)
        yield f"The mistake could as well be in another axiom, such as {rival}."
        yield "An interactive repair asks which it is."
    if not (plan.optimal or plan.blocked_by or settings.mappings):
        yield "There were too many ways to compare them all, so a better plan may exist."


def _obstacles(
    context: Context, settings: RepairSettings, plan: Plan, naming: Naming
) -> Iterator[str]:
    project = context.project
    if settings.mappings and not any(each in settings.mappings for each in plan.blocked_by):
        yield (
            "No change to the mappings can help: the ontologies contradict themselves without "
            "them, in these axioms. Repair that without the mappings first."
        )
        return
    files = {place.uri for axiom in plan.blocked_by for place in project.occurrences_of(axiom)}
    for uri in sorted(files):
        name = uris.file_name(uri)
        if project.config.is_protected(uri):
            yield f"{name} is protected in owl-lsp.toml."
        elif not project.is_editable(uri):
            cause = "is upstream" if is_upstream(project, uri) else "cannot be edited in place"
            yield f"{name} is read-only: it {cause}."
    if tests := plan.blocking_tests:
        yield f"A change would break one of these tests: {naming.sentence(some_of(tests))}."
    yield "No full repair is possible: these axioms must be kept, and together cause a fault."


def _losses(plan: Plan, history: History) -> str:
    if plan.lost:
        return "at least " * (not plan.lost_is_all) + counted(len(plan.lost), "entailment")
    examined = " that was examined" * (not plan.lost_is_all)
    against = f" (measured against {history.state})" * plan.is_against_baseline
    return f"no subsumption, disjointness or type{examined}{against}"
