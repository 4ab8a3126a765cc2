"""A proof, as scripts get it."""

from __future__ import annotations

from dataclasses import dataclass

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.ide.presentation.proofs import ProofView


@dataclass(frozen=True)
class ProofStep:
    """A statement that follows from its premises alone, or else a stated axiom with its place."""

    sentence: str
    text: str
    functional: str
    premises: list[int]
    """Positions in the proof, counted from 0, which is the conclusion."""
    stated: bool
    file: str | None
    line: int | None


def steps_of(job: Job, proof: ProofView | None) -> list[ProofStep] | None:
    if proof is None:
        return None
    steps = []
    for step in proof.steps:
        view, at = step.axiom, step.axiom.location
        place = (job.path_of(at.uri), at.span.start.line + 1) if at else (None, None)
        texts = printable(step.sentence), printable(view.text), view.functional
        steps.append(ProofStep(*texts, list(step.premises), step.is_stated, *place))
    return steps
