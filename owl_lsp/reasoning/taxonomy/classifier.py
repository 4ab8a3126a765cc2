"""Keeps the taxonomy of a reasoner, and after an edit redoes only what the edit touched.

Compare Kazakov and Klinov, "Incremental reasoning in OWL EL without bookkeeping", ISWC 2013.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from functools import partial

from owl_lsp.algorithms.budget import Budget, OutOfTimeError, UndecidedError
from owl_lsp.model.expressions import Class, DataProperty, Entity, NamedIndividual, ObjectProperty
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.normalization.concepts import AND, concept_of, role_of
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.taxonomy.realization import Realization
from owl_lsp.reasoning.taxonomy.subsumers import Derivation, SubsumerSearch, classes_in
from owl_lsp.reasoning.taxonomy.taxonomy import BUILT_IN, UNSATISFIABLE, Subsumers, Taxonomy, closed

_CLASSIFIED = {Class, ObjectProperty, DataProperty, NamedIndividual}
_BRIEF_TRY, _FIRST_TRY = 0.5, 3.0
"""Seconds for each entity at first, so that a hard one does not starve the others."""
_HEAD_START = 15.0
"""Seconds that realization gets under `auto` before HermiT is asked."""

_Pending = dict[Entity, str]
"""Entities that are not decided, each with the reason."""


class Classifier:
    """Finds the names above classes, properties and individuals, for all of OWL 2 DL.

    It needs no word of the reasoner's edits, since it checks each derivation before using it.

    Invariant: it gives what a new classifier would. An interruption keeps the work done.
    """

    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner = reasoner
        self._derivations: dict[Entity, Derivation] = {}
        self._search = SubsumerSearch(reasoner, self._derived)
        self._realization: Realization | None = None

    def classify(
        self, entities: Iterable[Entity], budget: Budget, ceiling: Taxonomy | None = None
    ) -> Taxonomy:
        """The taxonomy of these entities and of all that are above them.

        `ceiling` is the taxonomy of a superset of the axioms. It spares most models now, but
        the next edit then finds none to keep.
        """
        inconsistency = self.reasoner.inconsistency(budget.within(budget.remaining * 0.8))
        if inconsistency.entailed:
            return Taxonomy({}, {}, consistent=False)
        if ceiling is not None and self.reasoner.strategy.engine != "hermit":
            with suppress(OutOfTimeError, RecursionError):
                self._confirm(ceiling, budget)
        subsumers: dict[Entity, Subsumers] = {}
        undecided: _Pending = {}
        wanted: Collection[Entity] = {THING: None} | {e: None for e in entities if is_classified(e)}
        while wanted:
            if inconsistency.entailed is None:
                undecided |= dict.fromkeys(wanted, inconsistency.reason)
            else:
                undecided |= self._decide(wanted, subsumers, budget)
            above: set[Entity] = set()
            for entity in wanted:
                if entity in undecided:
                    subsumers[entity] = self._known(entity)
                above.update(subsumers[entity])
            wanted = sorted(above - subsumers.keys() - {NOTHING}, key=lambda each: each.iri)
        subsumers |= {entity: closed(entity, subsumers) for entity in undecided}
        undecided = {e: why for e, why in undecided.items() if subsumers[e] is not UNSATISFIABLE}
        return Taxonomy(subsumers, undecided, None if inconsistency.entailed is None else True)

    def _confirm(self, ceiling: Taxonomy, budget: Budget) -> None:
        """Fewer axioms give no more subsumers, so it is enough to derive the old ones again."""
        outdated = [
            (len(above), named.iri, named)
            for named, above in ceiling.subsumers.items()
            if isinstance(named, Class) and above is not UNSATISFIABLE
            if named not in ceiling.undecided and not self._derived(named)
        ]
        for _, _, named in sorted(outdated):
            budget.check()
            if derivation := self._search.confirmed(named, ceiling.subsumers[named], budget):
                self._record(named, derivation, {})

    def _decide(
        self, entities: Collection[Entity], subsumers: dict[Entity, Subsumers], budget: Budget
    ) -> _Pending:
        """Adds the decided entities to `subsumers`, and returns the others."""
        pending: _Pending = {}
        for number, entity in enumerate(entities):
            if derivation := self._derived(entity):
                subsumers[entity] = derivation.subsumers
            else:
                pending[entity] = "the time limit ran out"
            if not number & 1023:
                budget.check_cancelled()
        outdated, engine = list(pending), self.reasoner.strategy.engine
        if engine != "hermit":
            share = budget.within(budget.remaining * 0.75) if engine == "auto" else budget
            with suppress(OutOfTimeError):
                self._saturate(pending, share)
                self._test(pending, share, _BRIEF_TRY)
                self._find_unsatisfiable(pending, share)
                self._test(pending, share, _FIRST_TRY)
                self._realize(pending, share.within(_HEAD_START) if engine == "auto" else share)
        advice = self._ask_hermit(pending, budget) if pending and engine != "native" else ""
        if pending and engine != "hermit":
            with suppress(OutOfTimeError):
                self._saturate(pending, budget)
                self._test(pending, budget, math.inf)
                self._realize(pending, budget)
        subsumers |= {e: self._derivations[e].subsumers for e in outdated if e not in pending}
        if advice and engine == "hermit":
            return dict.fromkeys(pending, advice)
        return {e: f"{why}, and {advice}" if advice else why for e, why in pending.items()}

    def _saturate(self, pending: _Pending, budget: Budget) -> None:
        classes = [each for each in pending if isinstance(each, Class)]
        for done, named in enumerate(classes):
            if not done & 63:
                budget.check()
                budget.report("Classifying", done, len(classes))
            with suppress(RecursionError):
                if derivation := self._search.by_saturation(named, budget):
                    self._record(named, derivation, pending)

    def _test(self, pending: _Pending, budget: Budget, seconds_each: float) -> None:
        """Goes from the top down, so that what one test proves is inherited below."""
        depth = self.reasoner.engine.index.closure
        entities = [each for each in pending if not isinstance(each, NamedIndividual)]
        entities.sort(key=lambda e: len(depth([concept_of(e)])) if type(e) is Class else math.inf)
        for done, entity in enumerate(entities):
            budget.check()
            budget.report("Classifying", done, len(entities))
            derive: Callable[[Budget], Derivation]
            if isinstance(entity, ObjectProperty | DataProperty):
                derive = partial(self._search.of_property, entity)
            else:
                derive = partial(self._search.of_concept, concept_of(entity))
            try:
                self._record(entity, derive(budget.within(seconds_each)), pending)
            except UndecidedError as error:
                pending[entity] = str(error)
                if seconds_each == _BRIEF_TRY:
                    return
            except RecursionError:
                pending[entity] = "property chains are nested too deeply"

    def _find_unsatisfiable(self, pending: _Pending, budget: Budget) -> None:
        """An entity that is hard to decide often inherits a contradiction, as coherence shows."""
        if not all(isinstance(each, NamedIndividual) for each in pending):
            coherence = self.reasoner.coherence(budget.within(budget.remaining / 2))
            for entity in pending.keys() & coherence.unsatisfiable.keys():
                self._record(entity, self._for_now(UNSATISFIABLE), pending)

    def _realize(self, pending: _Pending, budget: Budget) -> None:
        individuals = [each for each in pending if isinstance(each, NamedIndividual)]
        if not individuals:
            return
        if self._realization is None or self._realization.revision != self.reasoner.revision:
            self._realization = Realization(self.reasoner, self._search)
        try:
            for individual, types in self._realization.types(individuals, budget):
                self._record(individual, self._for_now(types), pending)
        except (UndecidedError, RecursionError) as error:
            pending |= {each: str(error) for each in individuals if each in pending}

    def _ask_hermit(self, pending: _Pending, budget: Budget) -> str:
        """Has HermiT decide the pending entities. Returns why not, if it could not."""
        from owl_lsp.reasoning.taxonomy.by_hermit import subsumers_by_hermit

        if self.reasoner.strategy.engine != "hermit":
            budget = budget.within(min(120, budget.remaining * 0.75))
        try:
            for entity, above in subsumers_by_hermit(self.reasoner, list(pending), budget):
                self._record(entity, self._for_now(above), pending)
        except UndecidedError as error:
            return str(error)
        return ""

    def _known(self, entity: Entity) -> Subsumers:
        """Some names above an undecided entity, which cost no time to find."""
        index = self.reasoner.engine.index
        if isinstance(entity, ObjectProperty | DataProperty):
            roles = index.roles.supers(role_of(entity))
            named = (role.property for role in roles if role is role_of(role.property))
            return tuple(filter(is_classified, named))
        results = [rule.result for rule in index.told.get(concept_of(entity), ())]
        results += [part for each in results if each.kind == AND for part in each.operands]
        proven: Subsumers = ()
        realization = self._realization
        if isinstance(entity, NamedIndividual) and realization:
            proven = realization.known(entity) * (realization.revision == self.reasoner.revision)
        return THING, *classes_in(results), *proven

    def _derived(self, entity: Entity) -> Derivation | None:
        derivation = self._derivations.get(entity)
        return derivation if derivation and derivation.holds_in(self.reasoner) else None

    def _for_now(self, subsumers: Subsumers) -> Derivation:
        return Derivation(subsumers, (), revision=self.reasoner.revision)

    def _record(self, entity: Entity, derivation: Derivation, pending: _Pending) -> None:
        pending.pop(entity, None)
        if old := self._derivations.get(entity):
            self.reasoner.engine.saturation.drop(each for each in old.models if each.core is None)
        self._derivations[entity] = derivation


def is_classified(entity: Entity) -> bool:
    """Whether it has a place in a taxonomy. The top and bottom entities are only implied."""
    return type(entity) in _CLASSIFIED and entity not in BUILT_IN
