"""Satisfiability of a concept, by the cheapest of saturation and the tableau that can tell."""

from __future__ import annotations

import time
from collections.abc import Collection, Iterable

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.abox_model import ABoxModel
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.dependencies import axioms_of
from owl_lsp.reasoning.model_search import FEW, ModelSearch
from owl_lsp.reasoning.normalization.concepts import NOMINAL, TOP, Concept
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import NAMED, Rule, triggers_of
from owl_lsp.reasoning.saturation.contexts import Context, Link
from owl_lsp.reasoning.saturation.saturation import Saturation
from owl_lsp.reasoning.tableau.graph import NeedsIndividuals
from owl_lsp.reasoning.tableau.search import Model, Tableau

_SECONDS_FOR_SHARING = 0.1


class Witness(NamedTuple):
    """A model in which these concepts have members.

    Invariant: it is a model of the present axioms for as long as the context is alive.
    """

    types: Collection[Concept]
    context: Context


class Engine:
    """The native decision procedures over one index of rules.

    Invariant: `update` drops every context and witness that the change may concern.
    """

    def __init__(self, axioms: Iterable[LogicalAxiom] = (), *, saturate: bool = True) -> None:
        self.index = RuleIndex()
        self.saturation = Saturation(self.index)
        self.index.update(axioms, ())
        self._saturate = saturate
        self._search = ModelSearch(self.index, self.saturation if saturate else None)
        self._abox_model: ABoxModel | None = None

    def close(self) -> None:
        """Ends its use. Contexts form cycles, which would else wait for the garbage collector."""
        self.saturation.context_index.unlink()
        if self._abox_model:
            self._abox_model.close()

    def update(
        self, added: Iterable[LogicalAxiom], removed: Iterable[LogicalAxiom]
    ) -> tuple[list[Rule], list[Context]]:
        """Returns the new rules, and the contexts that no longer hold."""
        # Signals are handled only in interpreted code, such as this generator.
        added_rules, removed_rules = self.index.update((each for each in added), removed)
        changed = added_rules + removed_rules
        if not changed:
            return [], []
        self._search.forget()
        abox_model, outdated = self._abox_model, []
        triggers = (trigger for rule in changed for trigger in triggers_of(rule))
        if abox_model and any(each.kind == NOMINAL or each is NAMED for each in triggers):
            outdated.append(abox_model.witness)
        dropped = self.saturation.outdate(changed, outdated)
        if abox_model:
            abox_model.record_rule_changes(added_rules, removed_rules)
        return added_rules, dropped

    def consistency(self, budget: Budget) -> ABoxModel | Trace:
        abox_model = self._abox_model
        if abox_model and not abox_model.witness.alive:
            trace = abox_model.apply_new_rules(lambda model: self._witness(model).context, budget)
            if trace is not None:
                return trace
        if abox_model is None or not abox_model.witness.alive:
            return self._build_abox_model(budget)
        return abox_model

    def drop_leftovers(self, budget: Budget) -> None:
        """Makes the model of the individuals of a consistent ontology as small as a fresh one."""
        old = self._abox_model
        if (
            old
            and old.has_leftovers
            and isinstance(new := self._build_abox_model(budget), ABoxModel)
        ):
            # Only the present one hears of new assertions.
            old.witness.relink([*old.witness.links, Link((), 1, new.witness)])

    def satisfiability(self, concept: Concept, budget: Budget) -> Witness | Trace:
        """A witness holds only if the ontology is consistent."""
        if (context := self.bound(concept, budget)).is_model:
            return Witness(context.facts, context)
        try:
            result = self._search.solve(concept, None, budget).alone()
        except NeedsIndividuals:
            return self._among_individuals(concept, budget)
        return self._witness(result) if isinstance(result, Model) else result

    def shared_witness(self, concepts: Collection[Concept], budget: Budget) -> Witness | None:
        """One member for them all, if it is readily found. None proves nothing."""
        context = self.saturation.try_context(frozenset((TOP, *concepts)), budget)
        if context is None or context.clash:
            return None
        if context.is_model:
            return Witness(context.facts, context)
        abox_model = self._abox_model
        if abox_model is None or not abox_model.witness.alive or not self.index.individuals:
            return None
        try:
            result = abox_model.extend(concepts, budget.within(_SECONDS_FOR_SHARING))
        except UndecidedError:
            budget.check()
            return None
        return self._witness(result, abox_model.witness) if isinstance(result, Model) else None

    def release(self, witness: Witness) -> None:
        """Forgets a witness from `satisfiability` that nobody will watch."""
        if witness.context.core is None:
            self.saturation.drop([witness.context])

    def refute(self, concept: Concept, budget: Budget) -> Trace | None:
        """The trace if the concept has no member in any model. It keeps no witness."""
        individuals = self.index.individuals
        if self._saturate and not individuals and self.bound(concept, budget).is_model:
            return None
        result = self._search.solve(concept, individuals, budget).alone()
        return None if isinstance(result, Model) else result

    def find_nearby_clash(self, concept: Concept, budget: Budget) -> Trace | None:
        """Looks for a clash close to the concept. None proves nothing."""
        tableau = Tableau(self.index, None, FEW)
        result = tableau.solve(concept, (), budget)
        tableau.close()
        return (
            None if isinstance(result, Model) else self.index.with_an_individual(axioms_of(result))
        )

    def bound(self, concept: Concept, budget: Budget) -> Context:
        return self.saturation.context(frozenset((TOP, concept)), budget)

    def _build_abox_model(self, budget: Budget) -> ABoxModel | Trace:
        start = time.monotonic()
        found = self._search.solve(TOP, self.index.individuals, budget)
        if not isinstance(found.result, Model):
            found.alone()
            return found.result
        if self._abox_model:
            self._abox_model.close()
        witness = self._witness(found.result).context
        self._abox_model = ABoxModel(found.tableau, witness, time.monotonic() - start)
        return self._abox_model

    def _among_individuals(self, concept: Concept, budget: Budget) -> Witness | Trace:
        abox_model = self.consistency(budget)
        if not isinstance(abox_model, ABoxModel):
            return abox_model
        result = abox_model.extend([concept], budget)
        if result is None:
            result = self._search.solve(concept, self.index.individuals, budget).alone()
        return self._witness(result, abox_model.witness) if isinstance(result, Model) else result

    def _witness(self, model: Model, *also: Context) -> Witness:
        return Witness(model.types, self.saturation.witness(model.facts, (*model.contexts, *also)))
