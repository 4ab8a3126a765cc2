"""Repairs as titles and as edits to the user's own text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import Cause, causes
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import with_advice
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.diagnostics.text_diagnostics import is_partly_read, text_diagnostics
from owl_lsp.ide.presentation.views import Action, ChangeView, EditView, PlanView, RepairRow, Scope
from owl_lsp.ide.presentation.words import counted, some_of
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.answers import INCONSISTENCY, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.repair.fixes import quick_fixes
from owl_lsp.repair.mappings.network import Network
from owl_lsp.repair.plans import plan
from owl_lsp.repair.ranking.table import repair_table
from owl_lsp.repair.results import Fix, Plan
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.syntax.editable import PlaceEdit
from owl_lsp.syntax.source import START, Location, TextEdit
from owl_lsp.workspace.vfs import uris


class Repairs:
    """For one request. `keep` and `remove` outweigh what owl-lsp.toml says of the same axioms."""

    def __init__(
        self,
        context: Context,
        budget: Budget,
        keep: Iterable[LogicalAxiom] = (),
        remove: Iterable[LogicalAxiom] = (),
    ) -> None:
        self._context = context
        self._budget = budget
        self._settings = repair_settings(context, keep, remove)

    def fixes(self, target: Target) -> Iterator[Action]:
        """It ends quietly where something stays undecided, since a fix must be checked."""
        project = self._context.project
        try:
            for number, fix in enumerate(self._fixes(target)):
                edits = _text_edits(project.edits_for(fix.changes))
                yield Action(self._title(fix), edits, not number, self._texts(fix.lost))
        except UndecidedError:
            return

    def plan(self, scope: Scope | Entity) -> PlanView:
        context = self._context
        found = plan(context.reasoner, _subject(scope), self._settings, self._budget)
        by_file = context.project.edits_for(found.changes)
        return PlanView(
            tuple(map(self._change, found.steps)),
            _text_edits(by_file),
            tuple(view for uri, own in by_file.items() for view in self._places(uri, own)),
            found.repairs,
            found.optimal,
            " ".join(self._summary(found, scope)),
            self._texts(found.lost),
            context.views(found.blocked_by),
            found.inconsistency_degree,
        )

    def table(self, scope: Scope | Entity) -> list[RepairRow]:
        context = self._context
        rows = repair_table(context.reasoner, _subject(scope), self._settings, self._budget)
        return [
            RepairRow(
                view,
                row.frequency,
                row.impact,
                row.usage,
                row.rank,
                context.project.editable(row.axiom),
                self._texts(row.lost),
            )
            for row, view in zip(rows, context.views(row.axiom for row in rows), strict=True)
        ]

    def _fixes(self, target: Target) -> Iterator[Fix]:
        reasoner, settings, budget = self._context.reasoner, self._settings, self._budget
        if target.mapping is not None:
            return Network(reasoner, settings, budget).fixes(target.mapping)
        if target.goal is INCONSISTENCY:
            return quick_fixes(reasoner, target.goal, settings, budget, self._causes(target))
        if reasoner.inconsistency(budget).entailed:
            reasoner = self._context.without_abox
        return quick_fixes(reasoner, target.goal, settings, budget)

    def _causes(self, target: Target) -> Sequence[Cause]:
        """The target's own comes first."""
        known = self._context.causes or list(causes(self._context.reasoner, self._budget))
        return sorted(known, key=lambda cause: -len(cause.justification & target.axioms))

    def _title(self, fix: Fix) -> str:
        terms = (word for word in fix.title if not isinstance(word, str))
        return self._context.naming.among(terms).sentence(fix.title)

    def _texts(self, axioms: Iterable[LogicalAxiom]) -> tuple[str, ...]:
        return tuple(map(self._context.naming.text, axioms))

    def _change(self, step: Fix) -> ChangeView:
        """A step of many like changes is shown by its first."""
        old, *new = self._context.views([step.changes[0].old, *step.changes[0].new])
        return ChangeView(self._title(step), old, tuple(new), self._texts(step.lost))

    def _places(self, uri: str, edits: Iterable[PlaceEdit]) -> Iterator[EditView]:
        source = self._context.project.sources[uri]
        for place, (old, new), _ in sorted(edits, key=lambda each: each.place.span or START):
            text = "\n".join(map(source.axiom_text, new)) or None
            yield EditView(Location(uri, place.span or START), source.axiom_text(old), text)

    def _summary(self, found: Plan, scope: Scope | Entity) -> Iterator[str]:
        naming, changes = self._context.naming, counted(len(found.changes), "change")
        project = self._context.project
        if not found.complete:
            reason = with_advice(found.reason, self._context.options.more_time)
            yield f"No repair was found: {reason}."
            return
        if found.inconsistency_degree is not None and found.steps:
            yield f"The inconsistency degree of the mappings is {found.inconsistency_degree:g}."
        if found.steps:
            losses = _losses(found)
            cured = "what can be repaired" if found.blocked_by else self._cured(scope)
            verbs = ("repairs", "loses") if len(found.changes) == 1 else ("repair", "lose")
            yield f"{changes} {verbs[0]} {cured}, and {verbs[1]} {losses}."
            if found.gained:
                yield f"New entailments follow, such as {naming.text(found.gained[0])}."
            if found.broken_tests:
                yield f"These tests will fail: {naming.sentence(some_of(found.broken_tests))}."
            if found.optimal:
                yield "No plan costs less."
            elif found.inconsistency_degree is None:
                yield "No change is needless, but the plan is not proven to be the cheapest."
        elif not found.blocked_by:
            is_partial = is_partly_read(text_diagnostics(project, 1, undeclared=False))
            verdict = "No mapping is at fault" if found.beyond else "Nothing needs repair"
            yield verdict + " in what could be read" * is_partial + "."
        name = project.config.confidence_annotation if found.steps else None
        if name and all(project.confidence(each) is None for each in project.logical_axioms):
            yield f"No axiom has the annotation {name}, so all count as equally sure."
        if found.beyond:
            names = naming.sentence(some_of(found.beyond))
            yield f"Unsatisfiable without any mapping, and so not repaired here: {names}."
        if found.blocked_by:
            yield from self._why_blocked(found)

    def _why_blocked(self, found: Plan) -> Iterator[str]:
        project, naming = self._context.project, self._context.naming
        files = {place.uri for axiom in found.blocked_by for place in project.occurrences_of(axiom)}
        for uri in sorted(files):
            if not project.sources[uri].editable:
                yield (
                    f"{uris.file_name(uri)} is read-only: repairs are written only into your own "
                    "files in functional or Manchester syntax."
                )
            elif not project.is_editable(uri):
                yield f"{uris.file_name(uri)} is protected in owl-lsp.toml."
        if tests := found.blocking_tests:
            yield f"A change would break one of these tests: {naming.sentence(some_of(tests))}."
        yield "No full repair is possible: these axioms must be kept, and cause a fault."

    def _cured(self, scope: Scope | Entity) -> str:
        if isinstance(scope, Entity):
            return self._context.naming.name(scope)
        if scope is Scope.ROOTS:
            return "the roots"
        return "the mappings" if self._settings.mappings else "everything"


def repair_settings(
    context: Context, keep: Iterable[LogicalAxiom] = (), remove: Iterable[LogicalAxiom] = ()
) -> RepairSettings:
    project = context.project
    keep, remove, tests = set(keep), list(remove), project.tests()
    kept = keep.union(project.kept_axioms()).difference(remove)
    removed = dict.fromkeys([*remove, *project.removed_axioms()])
    return RepairSettings(
        weights=project.config.weights,
        axiom_type_weights=project.config.axiom_type_weights,
        keep=lambda axiom: axiom in kept or not project.editable(axiom),
        remove=[each for each in removed if each not in kept and project.editable(each)],
        entailed=[test.axiom for test in tests if test.entailed],
        not_entailed=[test.axiom for test in tests if not test.entailed],
        confidence=project.confidence,
        mappings=project.mapping_axioms,
        hierarchy=context.told_hierarchy,
    )


def _losses(found: Plan) -> str:
    if not found.lost:
        return "no subsumption, disjointness or type" + " that was examined" * (
            not found.lost_is_all
        )
    return "at least " * (not found.lost_is_all) + counted(len(found.lost), "entailment")


def _subject(scope: Scope | Entity) -> Scope | LogicalAxiom:
    if isinstance(scope, Scope):
        return scope
    assert isinstance(scope, ClassOrProperty)
    return unsatisfiability_axiom(scope)


def _text_edits(by_file: dict[str, list[PlaceEdit]]) -> dict[str, list[TextEdit]]:
    return {uri: [edit for each in own for edit in each.edits] for uri, own in by_file.items()}
