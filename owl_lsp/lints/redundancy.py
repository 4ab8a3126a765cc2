"""Stated parents that follow from the other axioms anyway."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import chain

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.model.axioms import Change, LogicalAxiom, SubClassOf
from owl_lsp.reasoning.engine import Witness
from owl_lsp.reasoning.normalization.concepts import ALL, AND, ATOM, OR, SOME, Concept, concept_of
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.sandbox import Sandbox
from owl_lsp.reasoning.saturation.contexts import Context


class RedundantParents:
    """Tries a consistent ontology without each stated parent that could have another source.

    Invariant: each axiom that is reported follows from all others, so any one of them can go.
    """

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._redundant: dict[SubClassOf, Justification] = {}
        self._needed: dict[SubClassOf, Context] = {}
        """Each stays needed while this context, in which nothing was chosen, stays alive."""

    def find(
        self, axioms: Collection[SubClassOf], budget: Budget
    ) -> dict[SubClassOf, Justification]:
        """Each axiom relates two class names. It raises `UndecidedError`."""
        reasoner = self._reasoner
        unsatisfiable = reasoner.partial_coherence(budget).unsatisfiable
        axioms = [each for each in axioms if each.sub not in unsatisfiable]
        self._needed = {axiom: model for axiom, model in self._needed.items() if model.alive}
        self._redundant = {
            axiom: known
            for axiom in axioms
            if (known := self._redundant.get(axiom)) is not None
            if all(each in reasoner.axioms for each in known)
        }
        pending = [a for a in axioms if a not in self._needed and a not in self._redundant]
        if pending and (suspects := dict(self._suspects(pending, budget))):
            sandbox = Sandbox.over_module(reasoner, suspects, budget)
            for axiom, model in suspects.items():
                sandbox.suppose([Change(axiom)])
                entailed, trace, reason = sandbox.entails(axiom, budget)
                if entailed is None:
                    raise UndecidedError(reason)
                if entailed:
                    self._redundant[axiom] = frozenset(sandbox.justify(axiom, trace, budget))
                else:
                    self._note_as_needed(axiom, model)
        return self._redundant

    def _suspects(
        self, axioms: list[SubClassOf], budget: Budget
    ) -> Iterator[tuple[SubClassOf, Context]]:
        """If no other rule puts the parent into a model, it is still one without the parent."""
        engine = self._reasoner.engine
        sources = _Sources(engine.index)
        for axiom in axioms:
            budget.check()
            model = engine.satisfiability(concept_of(axiom.sub), budget)
            if isinstance(model, Witness):
                engine.release(model)
                if sources.has_another(axiom, model):
                    yield axiom, model.context
                else:
                    self._note_as_needed(axiom, model.context)

    def _note_as_needed(self, axiom: SubClassOf, model: Context) -> None:
        if model.core is not None and not model.guessed:
            self._needed[axiom] = model


class _Sources:
    """For each class name, the rules that can put something in it."""

    def __init__(self, index: RuleIndex) -> None:
        self._near: defaultdict[Concept, dict[Concept, set[LogicalAxiom | None]]] = defaultdict(
            dict
        )
        """The axioms that put the very element in it, by one of their triggers."""
        self._universal: set[Concept] = set()
        """The names that a universal restriction puts neighbours in."""
        paired = (rules for partners in index.pairs.values() for rules in partners.values())
        for trigger, _, result, axiom in chain.from_iterable(chain(index.told.values(), paired)):
            parts: list[tuple[Concept, int | None]] = [(result, None)]
            for part, within in parts:
                if part.kind in (AND, OR):
                    parts += ((each, within) for each in part.operands)
                elif part.kind in (SOME, ALL):
                    parts.append((part.filler, part.kind))
                elif part.kind == ATOM and within is None:
                    self._near[part].setdefault(trigger, set()).add(axiom)
                elif part.kind == ATOM and within == ALL:
                    self._universal.add(part)

    def has_another(self, axiom: SubClassOf, model: Witness) -> bool:
        """Saturation never makes the element a successor of its own successors. A tableau may."""
        parent = concept_of(axiom.sup)
        if parent in self._universal or model.context.core is None:
            return True
        near = self._near[parent]
        return any(near[trigger] != {axiom} for trigger in near.keys() & model.types)
