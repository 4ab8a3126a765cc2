"""The answers to a query."""

from __future__ import annotations

from dataclasses import dataclass

from owl_lsp.ide.batch.inferences import explanation_of
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.explain import Axiom, axioms_of
from owl_lsp.ide.inferences.views import QueryView


@dataclass(frozen=True)
class Answer:
    """An entity that answers a query. It has a justification only if that was asked for."""

    iri: str
    label: str | None
    justification: list[Axiom] | None


@dataclass(frozen=True)
class QueryResult:
    """The JSON of `query`. Every answer is true, even if `complete` is False."""

    complete: bool
    answers: list[Answer]
    consistent: bool | None
    reason: str | None

    @staticmethod
    def of(job: Job, view: QueryView, *, explain: bool) -> QueryResult:
        answers = []
        for entity, _, _, axiom in view.answers:
            explanation = explanation_of(job, axiom) if explain else None
            justification = axioms_of(job, explanation.steps) if explanation else None
            answers.append(Answer(entity.iri, job.project.label(entity.iri), justification))
        is_explained = not explain or all(each.justification is not None for each in answers)
        reason = view.reason or (None if is_explained else UNEXPLAINED)
        return QueryResult(view.complete and is_explained, answers, view.consistent, reason)


UNEXPLAINED = "The time limit ran out before every justification was found."
