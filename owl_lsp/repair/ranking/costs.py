"""What it costs to change axioms: the less likely that they are wrong, the more.

A cost reads as the negative logarithm of a probability, so that the cheapest set of changes is
the likeliest diagnosis. Frequency, impact, usage and tests follow Kalyanpur 2006, 6.3.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import log1p
from typing import NamedTuple

from owl_lsp.explain.names import names_in
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.reasoning.answers import ClassOrProperty, UnsatisfiabilityTrace
from owl_lsp.repair.ranking.evidence import FURTHER_MISTAKE, Evidence, total_weight
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy
from owl_lsp.repair.settings import RepairSettings

_FREQUENCY, _IMPACT, _USAGE, _TESTS = 4.0, 0.5, 0.1, 4.0
"""These bring the measures to one scale, on which the user's weights start from 1."""
_LEAST = 0.1
"""However much speaks against an axiom, no change is free."""


class Cost(NamedTuple):
    """The cost of a change. Invariant: `repeated` is at most `alone`, and neither is negative."""

    alone: float
    repeated: float
    """What it adds to a change of the same kind, since such mistakes are made together."""


class Tier(NamedTuple):
    """What outweighs every cost. Invariant: a lower tier is changed first, whatever the weights."""

    is_upstream: bool
    is_old: bool
    """Whether the baseline had the axiom. Without a baseline, every axiom is old."""


class Costs:
    """The cost of changes. Invariant: counts enter by their logarithm, so none drowns the rest."""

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

    def of(
        self,
        price: float,
        evidence: Sequence[Evidence],
        changes: Sequence[Change],
        lost: Iterable[LogicalAxiom],
        mended: int = 0,
    ) -> Cost:
        """`price` is the pitfall's, and `mended` counts the failing tests that would pass."""
        weight = self._settings.weight
        axioms = [change.old for change in changes]
        # The misuses of a guard are one event, which explains as many faults as the guard does.
        guards = [each.guard for each in evidence if each.guard and each.weight < 0]
        frequency = max(self._frequency.get(axiom, 0) for axiom in (*axioms, *guards))
        rarity = 1 - frequency / self._most_frequent if self._most_frequent else 0
        doubt = total_weight(evidence) + self.of_losing(self.count_sound(lost))
        alone = (
            max(_LEAST, price + doubt)
            + self._rarity_scale * weight("frequency") * rarity
            + _USAGE * weight("usage") * log1p(usage_of(axioms[0], self._hierarchy))
        )
        repeated = min(alone, FURTHER_MISTAKE + max(0.0, doubt))
        factor = max(map(self._factor, axioms)) / (1 + _TESTS * weight("tests") * mended)
        return Cost(alone * factor, repeated * factor)

    def tier(self, changes: Sequence[Change]) -> Tier:
        settings = self._settings
        axioms = [old for old, _ in changes if old not in settings.remove]
        is_old = any(axiom not in settings.history.new for axiom in axioms)
        return Tier(any(map(settings.is_upstream, axioms)), is_old)

    def of_losing(self, entailments: int) -> float:
        return _IMPACT * self._settings.weight("impact") * log1p(entailments)

    def count_sound(self, lost: Iterable[LogicalAxiom]) -> int:
        """Of something that is stated to be two disjoint things, all that is lost counts once."""
        counts = Counter(
            next((part for part in axiom.parts if isinstance(part, ex.Individual)), axiom.parts[0])
            for axiom in lost
        )
        is_contradictory = self._hierarchy.is_contradictory
        return sum(1 if is_contradictory(each) else count for each, count in counts.items())

    def _factor(self, axiom: LogicalAxiom) -> float:
        settings = self._settings
        if axiom in settings.remove:
            return 0.0
        confidence = settings.confidence(axiom)
        # Even a sure guess costs less than what a person stated, and no guess is free.
        trust = 1.0 if confidence is None else 0.05 + 0.85 * confidence
        return trust * settings.axiom_type_weights.get(type(axiom).__name__, 1.0)


def usage_of(axiom: LogicalAxiom, hierarchy: ToldHierarchy) -> int:
    """How many other axioms share a name with it."""
    return len(set().union(*map(hierarchy.using, names_in(axiom))) - {axiom})


def frequency_in(traces: Mapping[ClassOrProperty, UnsatisfiabilityTrace]) -> Counter[LogicalAxiom]:
    """For each axiom, how many entities it helps to make unsatisfiable, as far as is known."""
    dependants = Counter(traces.keys())
    counts: Counter[LogicalAxiom] = Counter()
    for entity, (axioms, parent) in reversed(list(traces.items())):
        if parent is not None:
            dependants[parent] += dependants[entity]
        for axiom in axioms:
            counts[axiom] = min(len(traces), counts[axiom] + dependants[entity])
    return counts
