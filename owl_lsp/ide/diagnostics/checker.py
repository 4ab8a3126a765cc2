"""Checks a project in steps, the most urgent first, and keeps what an edit leaves true."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.interruption import after_steps, interrupted_when, without_progress
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.faults import Faults, guard_notes
from owl_lsp.ide.diagnostics.findings import Finding, Restatement, Test, capped
from owl_lsp.ide.diagnostics.limits import Coverage, coverage, limit_findings
from owl_lsp.ide.diagnostics.lints import lint_findings
from owl_lsp.ide.diagnostics.report import Report, Summary, Verdict, by_file
from owl_lsp.ide.diagnostics.unsatisfiable import UnsatisfiableEntities
from owl_lsp.ide.lints.quality import quality_findings
from owl_lsp.ide.presentation.presenter import Presenter
from owl_lsp.ide.presentation.words import counted
from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.answers import NO, Coherence
from owl_lsp.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from owl_lsp.ide.diagnostics.blame import Blame

_PATIENCE = 0.06
"""Seconds to hold back a report in which a diagnostic is gone that may be about to return."""
_STEPS_FOR_DETAILS = 200
"""So much work on warnings and explanations may precede the first final report."""
_MOST_AXIOMS_UNHURRIED = 200
_SECONDS_FOR_EXACT_ROOTS = 0.012
_SHARE_FOR_VERDICTS = 0.9
_MOST_UNDECIDED = 10


class Checker:
    """Runs the steps of a check, and turns their findings into reports.

    Each step runs once for each revision, and a finding is dropped as soon as an axiom of its
    justification is gone.
    """

    def __init__(self, context: Context) -> None:
        self.unsatisfiable_entities = UnsatisfiableEntities(context)
        self.coherence = Coherence(NO, {}, {})
        """Of `reasoner`, once `decide` has run."""
        self.consistent: bool | None = None
        self.faults = Faults()
        self._context = context
        self._presenter = Presenter(context)
        self._steps: list[Callable[[Budget], None]] = [
            self._decide,
            self._find_first_cause,
            self._find_causes,
            self._check_without_abox,
            self._find_roots,
            self._blame_mappings,
            self._run_tests,
            self._compare_with_baseline,
            self._settle_roots_unless_hurried,
            self._prepare_for_edits,
            self._find_lints,
            self._note_guards,
            self._explain_derived,
            self._settle_roots_late,
            self._find_more_reasons,
        ]
        self._verdict_steps = self._steps.index(self._find_lints)
        """Those after these add warnings and explanations, and may make an estimate exact."""
        self._done = 0
        """How many steps have run on this revision."""
        self._revision: int | None = None
        self._restored: int | None = None
        """The last revision after which idle time went into making the next edit quick."""
        self._is_hurried = False
        """Whether a large ontology was edited. Slow refinements then follow the verdict."""
        self._is_without_abox = False
        self._findings: dict[str, list[Finding]] = {}
        """By the step that found them."""
        self._limits: tuple[int, list[Finding]] = -1, []
        self._coverage = Coverage()
        self._failed_tests = 0
        self._engines: tuple[str, ...] = ()
        self._blame: Blame | None = None

    @property
    def reasoner(self) -> Reasoner:
        """The one in which the unsatisfiable entities were found."""
        return self._context.without_abox if self._is_without_abox else self._context.reasoner

    def reports(self, budget: Budget) -> Iterator[Report]:
        is_first = self._revision is None
        if self._begin(budget):
            self._recheck_briefly(budget)
        shown = None if is_first else self._state()
        if shown is not None and not self._is_decided():
            yield self._report(final=False)
        while not self._is_decided():
            self._step(budget)
            if self._done < self._verdict_steps and (state := self._state()) != shown:
                shown = state
                yield self._report(final=False)
        # On a text that was just opened, no earlier warnings stand in for the present ones.
        if "lints" not in self._findings and self._done == self._verdict_steps:
            self._step(budget)
        with interrupted_when(after_steps(_STEPS_FOR_DETAILS), budget) as share:
            while self._done < self._steps_before_final():
                self._step(share)
        yield self._report(final=True)
        silent = without_progress(budget)
        for end in (self._verdict_steps, len(self._steps)):
            if self._done < end:
                while self._done < end:
                    self._step(silent)
                yield self._report(final=True)
        if self._context.options.expects_edits and self._restored != self._revision:
            with suppress(UndecidedError):
                self.reasoner.restore_witnesses(silent)
            self._restored = self._revision

    def check(self, budget: Budget) -> Report:
        """The same findings in one report, without the further reasons that depend on the clock."""
        self._run_until(self._find_more_reasons, budget)
        return self._report(final=True)

    def find_roots(self, budget: Budget) -> None:
        """Afterwards the graph and `faults` are about the present text."""
        self._run_until(self._blame_mappings, budget)
        self._settle_roots(budget)
        self._all_findings()

    def _is_decided(self) -> bool:
        """Whether the steps that are left can only add details.

        That holds early where a known cause of an inconsistency has all the latest edits: any
        further cause, or class that the inconsistency hides, is another sign of those.
        """
        if self._done >= self._verdict_steps:
            return True
        causes = self._findings.get("causes", ()) if self.consistent is False else ()
        shown = (justification for each in causes for justification in each.justifications)
        return any(map(self._context.reasoner.was_consistent_without, shown))

    def _steps_before_final(self) -> int:
        """The last two take long between their looks at the budget."""
        return self._steps.index(self._settle_roots_late) if self._is_hurried else len(self._steps)

    def _run_until(self, step: Callable[[Budget], None], budget: Budget) -> None:
        self._begin(budget)
        while self._done < self._steps.index(step):
            self._step(budget)

    def _begin(self, budget: Budget) -> bool:
        """Takes the first look at a new revision. Tells whether something is now in doubt."""
        if self._revision == self._context.revision:
            return False
        is_in_doubt = self._revision is not None and self._keep_known(budget)
        is_large = len(self._context.reasoner.axioms) > _MOST_AXIOMS_UNHURRIED
        self._is_hurried = is_large and self._revision is not None
        self._revision, self._done, self.consistent = self._context.revision, 0, None
        return is_in_doubt

    def _step(self, budget: Budget) -> None:
        self._steps[self._done](budget)
        self._done += 1

    def _keep_known(self, budget: Budget) -> bool:
        context, is_in_doubt = self._context, False
        for step, findings in self._findings.items():
            kept = [each for each in findings if self._stands(each)]
            is_in_doubt |= len(kept) < len(findings)
            self._findings[step] = kept
        known = context.reasoner.partial_coherence(budget)
        if self._is_without_abox:
            is_in_doubt |= known.consistent is not False
            known = context.without_abox.partial_coherence(budget)
        return self.unsatisfiable_entities.keep_known(self.reasoner, known, budget) or is_in_doubt

    def _stands(self, finding: Finding) -> bool:
        """One without a justification is about what is missing, and stands until it is checked."""
        return finding.survives(self._context.reasoner.axioms) and self._has_place(finding)

    def _recheck_briefly(self, budget: Budget) -> None:
        deadline = time.monotonic() + _PATIENCE
        with interrupted_when(lambda: time.monotonic() > deadline, budget) as share:
            while self._done < self._steps.index(self._settle_roots_unless_hurried):
                self._step(share)

    def _decide(self, budget: Budget) -> None:
        context = self._context
        coherence = context.reasoner.coherence(_share(budget))
        self.consistent, self._engines = coherence.consistent, coherence.engines
        if coherence.consistent is not False:
            self._is_without_abox, self._findings["causes"] = False, []
            context.drop_without_abox()
            self._take(coherence, budget)

    def _find_first_cause(self, budget: Budget) -> None:
        is_shown = any(each.justifications for each in self._findings.get("causes", ()))
        if self.consistent is False and not is_shown:
            from owl_lsp.ide.diagnostics.inconsistency import first_finding

            self._keep("causes", first_finding(self._context, budget.within(1)), budget)

    def _find_causes(self, budget: Budget) -> None:
        if self.consistent is False:
            from owl_lsp.ide.diagnostics.inconsistency import inconsistency_findings

            share = budget.within(budget.remaining / 2)
            self._keep("causes", inconsistency_findings(self._context, share), budget)

    def _check_without_abox(self, budget: Budget) -> None:
        if self.consistent is False:
            coherence = self._context.without_abox.coherence(_share(budget))
            self._is_without_abox = True
            self._take(coherence, budget)

    def _take(self, coherence: Coherence, budget: Budget) -> None:
        self.unsatisfiable_entities.keep_known(self.reasoner, coherence, budget)
        self.coherence = coherence
        self._findings["verdicts"] = list(self._left_undecided(coherence))

    def _left_undecided(self, coherence: Coherence) -> Iterator[Finding]:
        undecided, entities = self._context.undecided, coherence.undecided
        if coherence.consistent is None:
            yield undecided(("whether the ontology is consistent",), coherence.inconsistency.reason)
        if len(entities) > _MOST_UNDECIDED:
            question = f"whether {counted(len(entities), 'entity')} are satisfiable"
            yield undecided((question,), next(iter(entities.values())))._replace(subject="")
        else:
            for entity, reason in entities.items():
                yield undecided(("whether ", entity, " is satisfiable"), reason, entity)

    def _find_roots(self, budget: Budget) -> None:
        entities = self.unsatisfiable_entities
        patience = _SECONDS_FOR_EXACT_ROOTS if self._is_hurried else math.inf
        self._attempt(
            "which entities are the roots, and why",
            lambda: entities.find_roots(self.reasoner, self.coherence, budget, patience),
        )

    def _blame_mappings(self, budget: Budget) -> None:
        findings: Iterable[Finding] = ()
        is_faulty = self.consistent is False or self.coherence.unsatisfiable
        if is_faulty and self._context.project.mapping_axioms:
            from owl_lsp.ide.diagnostics.mapping_conflicts import mapping_findings

            findings = mapping_findings(self._context, budget)
        self._keep("mappings", findings, budget)

    def _run_tests(self, budget: Budget) -> None:
        """An inconsistent ontology entails everything, so its tests would say nothing new."""
        findings: Iterable[Finding] = ()
        if self._context.tests and self.consistent is not False:
            from owl_lsp.ide.diagnostics.failed_tests import failed_tests

            findings = list(failed_tests(self._context, budget))
        self._failed_tests = sum(each.code == "failed-test" for each in findings)
        self._keep("tests", findings, budget)

    def _compare_with_baseline(self, budget: Budget) -> None:
        context, graph = self._context, self.unsatisfiable_entities.graph
        self._note_state()

        def compare() -> None:
            if self._is_faulty:
                context.settle_baseline()
                self._revision = context.revision
            if blame := self._blame_for_baseline():
                if self.consistent and self.coherence.complete:
                    blame.note_complete_check(self.coherence)
                blame.compare(self._found(), self.reasoner, graph, budget)

        self._attempt("which faults are new", compare)

    @property
    def _is_faulty(self) -> bool:
        return self.consistent is False or bool(self.coherence.unsatisfiable or self._failed_tests)

    def _note_state(self) -> None:
        if history := self._context.history:
            if self._is_faulty:
                history.note_fault()
            elif self.coherence.complete:
                history.note_clean()

    def _blame_for_baseline(self) -> Blame | None:
        if self._blame is None and self._context.baseline:
            from owl_lsp.ide.diagnostics.blame import Blame

            self._blame = Blame(self._context)
        return self._blame

    def _find_lints(self, budget: Budget) -> None:
        findings = lint_findings(self._context, budget) if self.consistent else ()
        self._keep("lints", findings, budget)

    def _note_guards(self, budget: Budget) -> None:
        self._context.guard_notes = guard_notes(self._context, self._found(), budget)

    def _explain_derived(self, budget: Budget) -> None:
        if self._context.options.explain_derived:
            self._attempt(
                "why some derived entities are unsatisfiable",
                lambda: self.unsatisfiable_entities.explain_all(budget),
            )

    def _settle_roots(self, budget: Budget) -> None:
        with suppress(UndecidedError):
            self.unsatisfiable_entities.settle_roots(self.reasoner, self.coherence, budget)

    def _settle_roots_unless_hurried(self, budget: Budget) -> None:
        if not self._is_hurried:
            self._settle_roots(budget)

    def _settle_roots_late(self, budget: Budget) -> None:
        if self._is_hurried:
            self._settle_roots(budget)
            self._note_guards(budget)
            self._explain_derived(budget)

    def _prepare_for_edits(self, budget: Budget) -> None:
        if self._context.options.expects_edits:
            with suppress(UndecidedError):
                self._context.prepare_for_edits(budget)

    def _find_more_reasons(self, budget: Budget) -> None:
        with suppress(UndecidedError):
            self.unsatisfiable_entities.find_more_reasons(self.reasoner, budget)

    def _attempt(self, question: str, work: Callable[[], None]) -> None:
        try:
            work()
            self._findings[question] = []
        except UndecidedError as error:
            self._findings[question] = [self._context.undecided((question,), str(error))]

    def _keep(self, step: str, findings: Iterable[Finding], budget: Budget) -> None:
        kept = self._capped(findings)
        with suppress(UndecidedError):
            for finding in kept:
                for justification in finding.justifications if finding.target else ():
                    assert finding.target is not None
                    self._context.verbalizations.verbalize(
                        finding.target.goal, justification, budget
                    )
        self._findings[step] = kept

    def _capped(self, findings: Iterable[Finding]) -> list[Finding]:
        groups: dict[str, list[Finding]] = {}
        for finding in findings:
            groups.setdefault(finding.code, []).append(finding)
        # Switching the warning off must not make an incomplete answer look complete.
        kept = groups.pop("undecided", [])[:_MOST_UNDECIDED]
        policy, limit = self._context.policy, self._context.options.limit
        for code, group in groups.items():
            listed, rest = capped(code, group, lambda each: each.subject, policy, limit)
            kept += listed
            if rest:
                headline = f"Not listed: {counted(rest, 'more problem')} of this kind"
                kept.append(Finding(code, "", (headline,), group[-1].anchors))
        return kept

    def _all_findings(self) -> list[Finding]:
        """As they are reported: compared with the baseline, grouped by cause, and with echoes."""
        found, blame = self._found(), self._blame_for_baseline()
        judged = list(map(blame.judged, found)) if blame else found
        graph = self.unsatisfiable_entities.graph
        grouped = self.faults.grouped(judged, graph, self._context.policy)
        return [*grouped, *blame.echoes(grouped)] if blame else grouped

    def _found(self) -> list[Finding]:
        found = [each for findings in self._findings.values() for each in findings]
        return [*self.unsatisfiable_entities.findings, *found]

    def _state(self) -> object:
        """Reports on one text differ only if this does."""
        return self._all_findings(), self._summary(is_settled=False)

    def _report(self, *, final: bool) -> Report:
        context = self._context
        findings = self._all_findings()
        complete = final and all(each.code != "undecided" for each in findings)
        if final and self._limits[0] != context.project.version:
            self._limits = (
                context.project.version,
                self._capped([*limit_findings(context), *quality_findings(context)]),
            )
            self._coverage = coverage(context)
            self._note_state()
        findings += filter(self._has_place, self._limits[1])
        diagnostics = by_file(self._presenter.diagnostics(findings))
        summary = self._summary(is_settled=final)
        statuses = self.unsatisfiable_entities.statuses
        engines = tuple(dict.fromkeys((*self._engines, *self.coherence.engines)))
        return Report(diagnostics, summary, statuses, final, complete, engines)

    def _has_place(self, finding: Finding) -> bool:
        anchors = (each for each in finding.anchors if not isinstance(each, Entity))
        return all(map(self._is_there, anchors))

    def _is_there(self, anchor: Axiom | Test | Restatement) -> bool:
        context = self._context
        if isinstance(anchor, Restatement):
            return context.places.restated(anchor) is not None
        return (
            anchor in context.tests if isinstance(anchor, Test) else bool(context.places.of(anchor))
        )

    def _summary(self, *, is_settled: bool) -> Summary:
        statuses = self.unsatisfiable_entities.statuses
        derived = list(statuses.values()).count(Status.DERIVED)
        causes = self._findings.get("causes", ())
        if self.consistent is False or any(each.justifications for each in causes):
            verdict = Verdict.INCONSISTENT
        elif statuses:
            verdict = Verdict.INCOHERENT
        elif not is_settled:
            verdict = Verdict.WORKING
        else:
            verdict = Verdict.COHERENT if self.coherence.complete else Verdict.UNDECIDED
        return Summary(
            verdict,
            self.consistent,
            len(statuses) - derived,
            derived,
            *self._coverage,
            self._failed_tests,
            bool(statuses) and self.unsatisfiable_entities.is_estimate,
        )


def _share(budget: Budget) -> Budget:
    """Leaves a little time for explaining what was found."""
    return budget.within(budget.remaining * _SHARE_FOR_VERDICTS)
