"""What it costs to change axioms: frequency, impact, usage and tests (Kalyanpur 2006, 6.3)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from math import log1p

from owl_lsp.explain.names import names_in
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.reasoning.answers import ClassOrProperty, UnsatisfiabilityTrace
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy
from owl_lsp.repair.settings import RepairSettings

_FREQUENCY, _IMPACT, _USAGE, _TESTS = 4.0, 0.5, 0.1, 4.0
"""These bring the measures to one scale, on which the user's weights start from 1."""


class Costs:
    """Counts enter by their logarithm, so that no large one drowns all else."""

    def __init__(
        self,
        settings: RepairSettings,
        hierarchy: ToldHierarchy,
        frequency: Mapping[LogicalAxiom, int],
        for_plan: bool,
    ) -> None:
        self._settings = settings
        self._hierarchy = hierarchy
        self._frequency = frequency
        self._most_frequent = max(frequency.values(), default=0)
        # A hitting set rewards frequency by itself.
        self._rarity_scale = _FREQUENCY / 8 if for_plan else _FREQUENCY

    def of(self, price: float, changes: Sequence[Change], lost: int, mended: int = 0) -> float:
        """`price` is the pitfall's, and `mended` counts the failing tests that would pass."""
        weight = self._settings.weight
        axioms = [change.old for change in changes]
        frequency = max(self._frequency.get(axiom, 0) for axiom in axioms)
        rarity = 1 - frequency / self._most_frequent if self._most_frequent else 0
        cost = (
            price
            + self._rarity_scale * weight("frequency") * rarity
            + _USAGE * weight("usage") * log1p(self.usage(axioms[0]))
            + self.of_losing(lost)
        )
        return cost * max(map(self._factor, axioms)) / (1 + _TESTS * weight("tests") * mended)

    def of_losing(self, entailments: int) -> float:
        return _IMPACT * self._settings.weight("impact") * log1p(entailments)

    def usage(self, axiom: LogicalAxiom) -> int:
        """How many other axioms share a name with it."""
        return len(set().union(*map(self._hierarchy.using, names_in(axiom))) - {axiom})

    def _factor(self, axiom: LogicalAxiom) -> float:
        settings = self._settings
        if axiom in settings.remove:
            return 0.0
        confidence = settings.confidence(axiom)
        # Even a sure guess costs less than what a person stated, and no guess is free.
        trust = 1.0 if confidence is None else 0.05 + 0.85 * confidence
        return trust * settings.axiom_type_weights.get(type(axiom).__name__, 1.0)


def frequency_in(defects: Mapping[ClassOrProperty, UnsatisfiabilityTrace]) -> Counter[LogicalAxiom]:
    """For each axiom, how many entities it helps to make unsatisfiable, as far as is known."""
    heirs = Counter(defects.keys())
    counts: Counter[LogicalAxiom] = Counter()
    for entity, (axioms, parent) in reversed(list(defects.items())):
        if parent is not None:
            heirs[parent] += heirs[entity]
        for axiom in axioms:
            counts[axiom] = min(len(defects), counts[axiom] + heirs[entity])
    return counts
