"""Entailments that are no error, but are rarely meant."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.verbalization.sentence import Sentence, finished, listed
from owl_lsp.lints.cycles import Cycle, Cycles
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Class, DataProperty, Entity, ObjectProperty
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.reasoner import Reasoner

_MOST_NAMED = 5
_EQUIVALENCES: dict[type, Callable[..., ax.LogicalAxiom]] = {
    Class: ax.EquivalentClasses,
    ObjectProperty: ax.EquivalentObjectProperties,
    DataProperty: ax.EquivalentDataProperties,
}


class Lint(NamedTuple):
    code: str
    entities: Sequence[Entity]
    """Those concerned. The report belongs on the first."""
    goal: ax.LogicalAxiom
    justification: Justification
    sentence: Sentence


class EntailmentLints:
    """Follows the edits of one reasoner, so that looking again costs only what they touch."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._cycles = Cycles()
        self._cycles.update(reasoner.axioms, ())
        self._universal: dict[Class, Justification] = {}
        self._outdated = True

    def update(self, added: Iterable[ax.Axiom], removed: Iterable[ax.Axiom]) -> None:
        new = {axiom: None for axiom in added if isinstance(axiom, ax.LogicalAxiom)}
        gone = {a for a in removed if isinstance(a, ax.LogicalAxiom) and a not in new}
        self._cycles.update(new, gone)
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

    def _find_universal(self, budget: Budget) -> dict[Class, Justification]:
        reasoner, found = self._reasoner, {}
        for named in sorted(reasoner.superclasses(THING, budget) or (), key=sort_key):
            known = self._universal.get(named)
            if known is None or not all(axiom in reasoner.axioms for axiom in known):
                goal = ax.SubClassOf(THING, named)
                answer = reasoner.entails(goal, budget)
                if not answer.entailed:
                    raise UndecidedError(answer.reason)
                known = frozenset(reasoner.justify(goal, answer.trace, budget))
            found[named] = known
        return found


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
