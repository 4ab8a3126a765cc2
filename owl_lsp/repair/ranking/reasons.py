"""The few words that say why a change stands where it does among the others."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model.axioms import Change
from owl_lsp.repair.ranking.evidence import Evidence
from owl_lsp.repair.settings import RepairSettings

_NOTABLE = 0.6
"""Evidence with less weight than this is not worth a reader's time."""


def reason_for(
    changes: Sequence[Change],
    evidence: Sequence[Evidence],
    pitfall: str,
    mended: int,
    settings: RepairSettings,
) -> Sentence:
    """The strongest ground for the changes, with what speaks against them if nothing is for."""
    axioms = [change.old for change in changes]
    if all(axiom in settings.remove for axiom in axioms):
        return ("marked for removal",)
    if all(axiom in settings.history.new for axiom in axioms):
        return (f"new since {settings.history.name}",)
    if mended:
        return ("it makes a failing test pass",)
    if (confidence := settings.confidence(axioms[0])) is not None and confidence < 1:
        return (f"its confidence is {confidence:g}",)
    ordered = sorted(evidence, key=lambda each: each.weight)
    if ordered and ordered[0].weight <= -_NOTABLE:
        return ordered[0].reason
    if ordered and ordered[-1].weight >= _NOTABLE:
        return (pitfall, ", though ", *ordered[-1].reason)
    return next((each.reason for each in evidence if each.guard), (pitfall,))
