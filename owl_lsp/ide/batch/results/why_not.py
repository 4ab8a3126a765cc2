"""Why an axiom is not entailed."""

from __future__ import annotations

from dataclasses import dataclass

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.explain import Axiom, Justification, axioms_of
from owl_lsp.ide.presentation.why_not import WhyNot


@dataclass(frozen=True)
class Condition:
    """A condition of a definition. Those of its own definition follow it, one deeper."""

    text: str
    met: bool | None
    depth: int


@dataclass(frozen=True)
class Statement:
    """A line of a counterexample, about a neighbour of the last line that is less deep."""

    text: str
    depth: int


@dataclass(frozen=True)
class WhyNotResult:
    """If the opposite is entailed, all else is empty. `additions` entail the axiom together."""

    opposite: Justification | None
    conditions: list[Condition]
    causes: list[str]
    counterexample: list[Statement]
    additions: list[Axiom]

    @staticmethod
    def of(job: Job, view: WhyNot) -> WhyNotResult:
        contrary = view.contrary
        return WhyNotResult(
            Justification(contrary.heading, axioms_of(job, contrary.steps)) if contrary else None,
            [Condition(*each) for each in view.conditions],
            list(view.causes),
            [Statement(*each) for each in view.counterexample],
            axioms_of(job, view.additions),
        )
