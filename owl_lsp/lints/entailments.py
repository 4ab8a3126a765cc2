"""Entailments that are no error, but are rarely meant."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.verbalization.sentence import Sentence, finished, listed
from owl_lsp.lints.cycles import Cycle, Cycles
from owl_lsp.lints.equivalences import EquivalenceCandidates
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Class, DataProperty, Entity, ObjectProperty, signature
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from owl_lsp.lints.redundancy import RedundantParents

UNINTENDED_EQUIVALENCE = "unintended-equivalence"
REDUNDANT_PARENT = "redundant-parent"

_MOST_NAMED = 5
_EQUIVALENCES: dict[type, Callable[..., ax.LogicalAxiom]] = {
    Class: ax.EquivalentClasses,
    ObjectProperty: ax.EquivalentObjectProperties,
    DataProperty: ax.EquivalentDataProperties,
}


class Lint(NamedTuple):
    """An entailment that is rarely meant. The justification entails the goal."""

    code: str
    entities: Sequence[Entity]
    """Those concerned. The report belongs on the first."""
    goal: ax.LogicalAxiom
    justification: Justification
    sentence: Sentence


class EntailmentLints:
    """Finds the lints of one reasoner. Looking again costs only what the edits touch.

    Invariant: `update` is told of every edit of the reasoner.
    """

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._cycles = Cycles()
        self._cycles.update(reasoner.axioms, ())
        self._universal: dict[Class, Justification] = {}
        self._outdated = True
        self._candidates = EquivalenceCandidates(reasoner)
        self._equated: dict[ax.LogicalAxiom, Justification] = {}
        self._redundancy: RedundantParents | None = None

    def update(self, added: Iterable[ax.Axiom], removed: Iterable[ax.Axiom]) -> None:
        new = {axiom: None for axiom in added if isinstance(axiom, ax.LogicalAxiom)}
        gone = {a for a in removed if isinstance(a, ax.LogicalAxiom) and a not in new}
        self._cycles.update(new, gone)
        self._candidates.inferable.add(new)
        self._outdated |= bool(new or (gone and self._universal))

    def find(self, budget: Budget) -> list[Lint]:
        """May raise `UndecidedError`. In an inconsistent ontology it finds only the cycles."""
        if self._outdated:
            self._universal = self._find_universal(budget)
            self._outdated = False
        return [
            *(_universal(*each) for each in self._universal.items() if not _is_stated(each[1])),
            *map(_circular, self._cycles.find()),
        ]

    def equivalences(self, budget: Budget, *, once: bool = False) -> list[Lint]:
        """Those that are neither stated nor a cycle. May raise `UndecidedError`.

        The ontology must be consistent. `once` says that no edit is expected.
        """
        self._cycles.find()
        stated_equal = cache(self._cycles.stated_equal)
        pairs = {
            (one, other) if one.iri < other.iri else (other, one)
            for one, other in self._candidates.pairs(budget, once=once)
            if other not in stated_equal(one)
        }
        universal = self._reasoner.superclasses(THING, budget) or () if pairs else ()
        equal: dict[Entity, set[Entity]] = {}
        found: dict[ax.LogicalAxiom, Justification] = {}
        for one, other in sorted(pairs, key=lambda pair: (pair[0].iri, pair[1].iri)):
            if one in universal or other in universal or other in equal.get(one, ()):
                continue
            goal = ax.EquivalentClasses((one, other))
            if (known := self._justification(goal, self._equated.get(goal), budget)) is not None:
                found[goal] = self._equated[goal] = known
                joined = {e for each in (one, other) for e in equal.get(each) or stated_equal(each)}
                equal |= dict.fromkeys(joined, joined)
        self._equated = found
        return [_unintended(*each) for each in found.items()]

    def redundant_parents(self, axioms: Collection[ax.SubClassOf], budget: Budget) -> list[Lint]:
        """Among plain subclass axioms of a consistent ontology. May raise `UndecidedError`."""
        from owl_lsp.lints.redundancy import RedundantParents

        self._redundancy = self._redundancy or RedundantParents(self._reasoner)
        return [_redundant(*each) for each in self._redundancy.find(axioms, budget).items()]

    def _find_universal(self, budget: Budget) -> dict[Class, Justification]:
        found = {}
        for named in sorted(self._reasoner.superclasses(THING, budget) or (), key=sort_key):
            goal = ax.SubClassOf(THING, named)
            if (known := self._justification(goal, self._universal.get(named), budget)) is not None:
                found[named] = known
        return found

    def _justification(
        self, goal: ax.LogicalAxiom, known: Justification | None, budget: Budget
    ) -> Justification | None:
        """None if the goal is not entailed. An earlier one serves while its axioms are there."""
        reasoner = self._reasoner
        if known is not None and all(axiom in reasoner.axioms for axiom in known):
            return known
        entailed, trace, reason = reasoner.entails(goal, budget)
        if entailed is None:
            raise UndecidedError(reason)
        return frozenset(reasoner.justify(goal, trace, budget)) if entailed else None


def _unintended(goal: ax.LogicalAxiom, justification: Justification) -> Lint:
    one, other = signature(goal)
    words = (one, " and ", other, " are equivalent, though no axiom states that.")
    return Lint(UNINTENDED_EQUIVALENCE, (one, other), goal, justification, words)


def _redundant(axiom: ax.SubClassOf, justification: Justification) -> Lint:
    words = ("That ", axiom.sub, " is below ", axiom.sup, " follows from other axioms anyway.")
    return Lint(REDUNDANT_PARENT, signature(axiom), axiom, justification, words)


def _is_stated(justification: Justification) -> bool:
    axiom, *others = justification
    return not others and isinstance(axiom, ax.EquivalentClasses) and THING in axiom.operands


def _universal(named: Class, justification: Justification) -> Lint:
    words = (named, " is equivalent to ", THING, ": these axioms put everything in it.")
    return Lint("equivalent-to-thing", [named], ax.SubClassOf(THING, named), justification, words)


def _circular(cycle: Cycle) -> Lint:
    members = cycle.members
    names: list[Sentence] = [(member,) for member in members]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [(f"{len(names) - _MOST_NAMED + 1:,} others",)]
    kind = "subclasses" if isinstance(members[0], Class) else "sub-properties"
    words = (*listed(names), f" are {kind} of each other, which makes them equivalent")
    goal = _EQUIVALENCES[type(members[0])](cycle.axioms[0].parts)
    return Lint("subsumption-cycle", members, goal, frozenset(cycle.axioms), finished(words))
