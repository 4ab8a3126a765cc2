"""The model of the individuals, which is extended after an edit and not searched for again."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.dependencies import Dependency, axioms_of
from owl_lsp.reasoning.normalization.concepts import Concept
from owl_lsp.reasoning.normalization.rule_index import lacks_individuals
from owl_lsp.reasoning.normalization.rules import Rule, SafeRule, triggers_of
from owl_lsp.reasoning.saturation.contexts import Context
from owl_lsp.reasoning.tableau.arithmetic import InexactError
from owl_lsp.reasoning.tableau.search import Model, Tableau

_LEAST_SECONDS_FOR_NEW_RULES = 0.05


class ABoxModel:
    """A finished search for a model of the individuals, which new rules can extend.

    Invariant: what removed axioms put into it stays, and counts as a guess.
    """

    def __init__(self, tableau: Tableau | None, witness: Context, seconds: float) -> None:
        """`seconds` is what the search took. Extending it is not worth much more."""
        self._patience = max(2 * seconds, _LEAST_SECONDS_FOR_NEW_RULES)
        self.witness = witness
        """It is alive while the model holds as it is."""
        self._tableau = tableau
        self._inert = tableau.graph.index.inert_roles() if tableau else {}
        self._unapplied: dict[Rule, None] = {}
        self._retracted: set[Rule] = set()

    @property
    def has_leftovers(self) -> bool:
        """Whether individuals may be in classes that nothing puts them in any more."""
        return bool(self._retracted)

    def label(self, nominal: Concept) -> Mapping[Concept, Dependency] | None:
        """What the model holds of an individual, with why. None if there is no tableau to read."""
        graph = self._tableau.graph if self._tableau else None
        node = graph.individuals.get(nominal) if graph else None
        return graph.representative(node).label if graph and node else None

    def record_rule_changes(
        self, added_rules: Sequence[Rule], removed_rules: Sequence[Rule]
    ) -> None:
        """Queues rules for `apply_new_rules`.

        Call it after `Saturation.outdate`, which decides whether the model still holds.
        """
        changed = (*added_rules, *removed_rules)
        if any(type(rule) is SafeRule or not triggers_of(rule) for rule in changed):
            self.close()
        if self._tableau is not None:
            for rule in removed_rules:
                self._unapplied.pop(rule, None)
            self._retracted.update(removed_rules)
            self._retracted.difference_update(added_rules)
            if not self.witness.alive:
                self._unapplied.update(dict.fromkeys(added_rules))

    def apply_new_rules(self, watch: Callable[[Model], Context], budget: Budget) -> Trace | None:
        """Applies the new rules. Gives the trace of a clash, or may revive the witness."""
        if self._tableau is None:
            return None
        index, borrowed = self._tableau.graph.index, {link.target for link in self.witness.links}
        try:
            result = self._tableau.apply_new_rules(self._unapplied, budget.within(self._patience))
        except UndecidedError:
            budget.check()
            return None
        if not isinstance(result, Model):
            return self._proof(result)
        self._unapplied = {}
        are_cores_alike = all(index.is_inert(role) == was for role, was in self._inert.items())
        if are_cores_alike and all(each.alive for each in borrowed):
            self._inert |= index.inert_roles()
            facts = result.facts | self.witness.facts
            self.witness = watch(Model(result.types, facts, result.contexts | borrowed))
        else:
            self.close()
        return None

    def extend(self, concepts: Iterable[Concept], budget: Budget) -> Model | Trace | None:
        """Adds one member of the concepts for a moment. None if only a new search can tell."""
        if self._tableau is None:
            return None
        try:
            result = self._tableau.extend(concepts, budget)
        except InexactError:
            return None
        return result if isinstance(result, Model) else self._proof(result)

    def close(self) -> None:
        """Gives up the search, so that the model can no longer be extended or read."""
        if self._tableau is not None:
            self._tableau.close()
            self._tableau = None

    def _proof(self, clash: Dependency) -> Trace | None:
        """A clash proves nothing if it rests on a choice, or on an axiom that is gone."""
        branch_points, _, _ = clash
        if branch_points:
            return None
        trace = axioms_of(clash)
        if lacks_individuals(trace):
            # The individual that a rule was applied to may be left over from a removed axiom.
            return None
        return None if any(rule.axiom in trace for rule in self._retracted) else trace
