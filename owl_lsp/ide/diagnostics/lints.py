"""The findings about entailments that are rarely meant."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, subject_of
from owl_lsp.ide.diagnostics.report import Target

_CODES = ("equivalent-to-thing", "subsumption-cycle")


def lint_findings(context: Context, budget: Budget) -> Iterator[Finding]:
    if not any(map(context.policy.is_on, _CODES)):
        return
    try:
        found = context.lints.find(budget)
    except UndecidedError as error:
        question = "whether a class is equivalent to owl:Thing or lies on a cycle"
        yield context.undecided((question,), str(error))
        return
    for code, entities, goal, justification, sentence in found:
        yield Finding(
            code,
            min(map(subject_of, entities)),
            sentence,
            (entities[0],),
            Target(goal),
            (justification,),
            entity=entities[0],
        )
