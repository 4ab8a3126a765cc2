"""The pairs of named classes that could be equivalent, found without classifying."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.lints.inferable import InferableClasses
from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.engine import Witness
from owl_lsp.reasoning.normalization.concepts import Concept
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.saturation.contexts import Context

_SECONDS_FOR_A_MODEL = 1.0


class EquivalenceCandidates:
    """Narrows all pairs of classes down to the few that are worth a test.

    Equivalent classes are both inferable, unless plain subclass axioms alone put each below the
    other. They also lie in the same models: each is in the model that is found for the other.

    Invariant: every pair of equivalent, satisfiable and inferable classes is a candidate.
    """

    def __init__(self, reasoner: Reasoner) -> None:
        self.inferable = InferableClasses(reasoner.engine.index)
        self._reasoner = reasoner
        self._models: dict[Concept, tuple[Context, Collection[Concept]]] = {}
        """Each with the inferable classes in it."""
        self._unchecked: dict[Concept, None] = {}
        """Those whose models are new, and have yet to be compared with the others."""
        self._mutual: dict[Concept, list[Concept]] = {}
        """The classes in the model of each that had it in their own model too."""

    def pairs(self, budget: Budget, *, once: bool) -> Iterator[tuple[Class, Class]]:
        """In no order, and with repeats. The ontology must be consistent.

        With `once`, a class gets no model of its own if others set it apart already, which
        saves time now but not after an edit. It raises `UndecidedError`.
        """
        hard, models = self._find_models(budget, once=once), self._models
        while self._unchecked:
            concept = self._unchecked.popitem()[0]
            others = (e for e in models[concept][1] if e is not concept and e in models)
            if mutual := [other for other in others if concept in models[other][1]]:
                self._mutual[concept] = mutual
        for concept, mutual in self._mutual.items():
            yield from ((concept.source, other.source) for other in mutual)
        if once:
            # Such models list only the classes that were not set apart in this revision.
            self._models, self._mutual = {}, {}
        if hard:
            yield from self._by_classifying(hard, budget)

    def _find_models(self, budget: Budget, *, once: bool) -> list[Class]:
        """Returns the classes for which the native engines found none in time."""
        reasoner, models, engine = self._reasoner, self._models, self._reasoner.engine
        inferable = self.inferable.concepts(budget)
        unsatisfiable = reasoner.partial_coherence(budget).unsatisfiable
        outdated = [each for each in inferable if each not in models or not models[each][0].alive]
        partition = _Partition(inferable if once else ())
        for shared in reasoner.model_types:
            partition.refine(shared)
        hard: list[Class] = []
        for concept in outdated:
            for table in (models, self._mutual, self._unchecked):
                table.pop(concept, None)
            if concept.source in unsatisfiable or (once and concept not in partition.blocks):
                continue
            try:
                model = engine.satisfiability(concept, budget.within(_SECONDS_FOR_A_MODEL))
            except (UndecidedError, RecursionError):
                budget.check()
                hard.append(concept.source)
                continue
            if isinstance(model, Witness):
                wanted = partition.blocks if once else inferable
                types = [each for each in model.types if each in wanted]
                models[concept], self._unchecked[concept] = (model.context, tuple(types)), None
                partition.refine(types)
                if once:
                    reasoner.let_go(model)
        return hard

    def _by_classifying(self, hard: list[Class], budget: Budget) -> Iterator[tuple[Class, Class]]:
        from owl_lsp.reasoning.taxonomy.classifier import Classifier

        taxonomy = Classifier(self._reasoner).classify(hard, budget)
        if taxonomy.undecided:
            raise UndecidedError(next(iter(taxonomy.undecided.values())))
        for named in hard:
            yield from ((named, e) for e in taxonomy.equivalents(named) if isinstance(e, Class))


class _Partition:
    """Classes in blocks, where two are in one block if no model so far sets them apart.

    Invariant: a class that is alone in its block is not listed.
    """

    def __init__(self, concepts: Collection[Concept]) -> None:
        self.blocks: dict[Concept, int] = dict.fromkeys(concepts, 0)
        self._members = [set(concepts)]

    def refine(self, types: Collection[Concept]) -> None:
        blocks, members = self.blocks, self._members
        parts: dict[int, list[Concept]] = {}
        for concept in types:
            if (number := blocks.get(concept)) is not None:
                parts.setdefault(number, []).append(concept)
        for number, inside in parts.items():
            outside = members[number]
            if len(inside) == len(outside):
                continue
            for concept in inside:
                outside.remove(concept)
                blocks[concept] = len(members)
            if len(inside) == 1:
                del blocks[inside[0]]
            else:
                members.append(set(inside))
            if len(outside) == 1:
                del blocks[outside.pop()]
