"""What `query` and `diff` ask of a job."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.ide.batch.job import Inputs, Job, Ontology
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.inferences import justifying
from owl_lsp.ide.inferences.expressions import parse_expression
from owl_lsp.ide.inferences.views import Ask, DiffEntry, DiffView, QueryView
from owl_lsp.ide.presentation.views import Explanation, Outcome
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.workspace.baseline import Baseline


def query(job: Job, expression: str, ask: str, *, direct: bool) -> QueryView:
    if ask not in list(Ask):
        raise OwlLspError("ask must be subclasses, superclasses, equivalents or instances.")
    parsed = parse_expression(job.project, expression, job.uri)
    return job.analysis.inferences.query(parsed, Ask(ask), job.budget, direct=direct)


def explanation_of(job: Job, axiom: LogicalAxiom) -> Explanation | None:
    """One justification. None if the time ran out."""
    return justifying.explanation_of(job.analysis.context, axiom, job.budget)


class Comparison:
    """The diff of a job's ontology against a git revision, or against another ontology.

    Invariant: removed axioms, and the explanations of losses, are placed in the old version.
    """

    def __init__(self, job: Job, inputs: Inputs, against: Ontology | None) -> None:
        """`inputs` are those of the job. It raises `OwlLspError`."""
        if (against is None) == (inputs.since is None):
            raise OwlLspError("give exactly one of since and against.")
        self.job = job
        baseline = job.analysis.context.baseline
        self.old_job = None if against is None else Job(against, inputs._replace(progress=None))
        if self.old_job is not None:
            old = self.old_job.project
            baseline = Baseline(
                self.old_job.file, job.project.logical_axioms, old.logical_axioms, old
            )
            job.analysis.context.set_baseline(baseline)
        assert baseline is not None
        self.baseline = baseline
        self.view = self._view()

    def explanation(self, entry: DiffEntry, *, is_gain: bool) -> Explanation | None:
        """One justification, in the version that has the entry. None if the time ran out."""
        job = self.job
        if is_gain:
            return explanation_of(job, entry.axiom)
        return _first(
            job.analysis.inferences.explain_lost(entry.axiom, job.budget, 1, self.baseline)
        )

    def _view(self) -> DiffView:
        job = self.job
        view = job.analysis.inferences.diff(job.budget, self.baseline)
        assert view is not None
        if not (self.baseline.new or self.baseline.removed):
            # Nothing differs, but an inconsistent ontology must still get that answer.
            is_inconsistent = job.analysis.context.reasoner.inconsistency(job.budget).entailed
            consistent = None if is_inconsistent is None else not is_inconsistent
            return view._replace(consistent=consistent, was_consistent=consistent)
        return view


def _first(stream: Iterable[Explanation | Outcome]) -> Explanation | None:
    return next((each for each in stream if isinstance(each, Explanation)), None)
