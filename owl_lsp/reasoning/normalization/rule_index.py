"""The rules of a set of axioms, arranged by what triggers them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any

from owl_lsp.model.axioms import DLSafeRule, LogicalAxiom
from owl_lsp.model.expressions import NamedIndividual
from owl_lsp.model.terms import subterms
from owl_lsp.reasoning.normalization.compiler import rules_of
from owl_lsp.reasoning.normalization.concepts import AND, EDGE, NOMINAL, SOME, TOP, Concept, Role
from owl_lsp.reasoning.normalization.puns import Puns
from owl_lsp.reasoning.normalization.role_box import RoleBox
from owl_lsp.reasoning.normalization.rules import (
    ConceptDisjointness,
    ConceptInclusion,
    Definition,
    Key,
    Mention,
    RoleDisjointness,
    RoleInclusion,
    Rule,
    SafeRule,
)
from owl_lsp.reasoning.normalization.values import Values

if TYPE_CHECKING:
    from owl_lsp.reasoning.swrl.plans import Plans


class RuleIndex:
    """The rules of a set of axioms, each listed under its triggers.

    Invariant: a rule that defines a helper name is present while some axiom needs it.
    """

    def __init__(self) -> None:
        self.told: dict[Concept, list[ConceptInclusion]] = {}
        self.pairs: dict[Concept, dict[Concept, list[ConceptInclusion]]] = {}
        """Each rule with a partner stands under both of its triggers."""
        self.exclusions: dict[Concept, list[ConceptDisjointness]] = {}
        self.keys: list[Key] = []
        self.safe_rules: dict[SafeRule, None] = {}
        self.roles = RoleBox()
        self.values = Values()
        self.individuals: dict[Concept, None] = {}
        """The nominals that trigger some rule."""
        self._shared: dict[Rule, int] = {}
        self._inert: dict[Role, bool] = {}
        self._bases: dict[Role, frozenset[Concept]] = {}
        self._puns = Puns()
        self._plans: Plans | None = None
        self._mentions: dict[Mention, None] = {}
        self._stand_in: ConceptInclusion | None = None

    @property
    def pun_count(self) -> int:
        return len(self._puns.bridges)

    @property
    def plans(self) -> Plans:
        if self._plans is None:
            from owl_lsp.reasoning.swrl.plans import Plans

            self._plans = Plans(self.safe_rules, self.roles)
        return self._plans

    def update(
        self, added: Iterable[LogicalAxiom], removed: Iterable[LogicalAxiom]
    ) -> tuple[list[Rule], list[Rule]]:
        """Returns the rules that were added and those that were removed."""
        added_rules = [
            rule
            for axiom in added
            for rule in rules_of(axiom)
            if rule.axiom is not None or self._share(rule, 1) == 1
        ]
        removed_rules = [
            rule
            for axiom in removed
            for rule in rules_of(axiom)
            if rule.axiom is not None or self._share(rule, -1) == 0
        ]
        added_rules, removed_rules = self._puns.resolved(added_rules, removed_rules)
        for rule in added_rules:
            self._add(rule)
        for rule in removed_rules:
            self._remove(rule)
        kinds = {type(rule) for rule in added_rules + removed_rules}
        if RoleInclusion in kinds or RoleDisjointness in kinds:
            self.roles.forget_answers()
        if RoleInclusion in kinds or SafeRule in kinds:
            self._plans = None
        if Mention in kinds or SafeRule in kinds:
            added_rules = [rule for rule in added_rules if type(rule) is not Mention]
            removed_rules = [rule for rule in removed_rules if type(rule) is not Mention]
            self._renew_stand_in(added_rules, removed_rules)
        self._inert.clear()
        self._bases.clear()
        return added_rules, removed_rules

    def is_read_by_rules(self, role: Role) -> bool:
        """Whether a SWRL rule's body has this data property, or one above it."""
        if not self.safe_rules:
            return False
        return not self.plans.by_data_role.keys().isdisjoint(self.roles.supers(role))

    def with_an_individual(self, trace: frozenset[LogicalAxiom]) -> frozenset[LogicalAxiom]:
        """The trace, with an axiom that names an individual if its rules would have none."""
        if self.safe_rules and lacks_individuals(trace):
            for nominal in self.individuals:
                rules = (*self.told.get(nominal, ()), *self.exclusions.get(nominal, ()))
                axiom = next((rule.axiom for rule in rules if rule.axiom), None)
                if axiom and type(nominal.source) is NamedIndividual:
                    return trace | {axiom}
        return trace

    def successor_core(self, role: Role, concepts: Iterable[Concept]) -> frozenset[Concept]:
        """All that a successor by this role starts from, given what its predecessor asks."""
        base = self._bases.get(role)
        if base is None:
            back = role.top if self.is_inert(role.inverse) else role.inverse.edge
            base = self._bases[role] = frozenset((role.top, back))
        return base.union(concepts)

    def closure(self, concepts: Iterable[Concept], known: Iterable[Concept] = ()) -> set[Concept]:
        """What follows without a choice or a successor. `known` is taken as closed."""
        facts, pending = set(known), list(concepts)
        for concept in pending:
            if concept not in facts:
                facts.add(concept)
                self.fire(concept, facts, pending)
                if concept.kind == AND:
                    pending += concept.operands
                elif concept.kind == SOME:
                    pending.append(concept.role.edge)
        return facts

    def fire(self, concept: Concept, facts: set[Concept], results: list[Concept]) -> None:
        """Appends the results of the inclusions that a concept sets off among some facts."""
        rules = self.told.get(concept)
        if rules is not None:
            for rule in rules:
                results.append(rule[2])
        partners = self.pairs.get(concept) if concept.paired else None
        if partners is None:
            return
        if len(partners) <= len(facts):
            for partner in partners:
                if partner in facts:
                    results += [rule[2] for rule in partners[partner]]
        else:
            for fact in facts:
                if fact.paired and fact in partners:
                    results += [rule[2] for rule in partners[fact]]

    def inert_roles(self) -> dict[Role, bool]:
        """What `is_inert` has answered since the last update."""
        return dict(self._inert)

    def is_inert(self, role: Role) -> bool:
        """Whether having a successor by this role leads to nothing but the roles above it."""
        inert = self._inert.get(role)
        if inert is None:
            supers = self.roles.supers(role)
            inert = self._inert[role] = all(
                above.edge not in self.pairs
                and above.edge not in self.exclusions
                and not above.edge.counted
                and all(
                    rule.result.kind == EDGE and rule.result.role in supers
                    for rule in self.told.get(above.edge, ())
                )
                for above in supers
            )
        return inert

    def _renew_stand_in(self, added_rules: list[Rule], removed_rules: list[Rule]) -> None:
        """SWRL rules also apply to individuals of which nothing is asserted.

        Those could all be one, so it is enough that one of them is among the `individuals`.
        """
        mention = next(iter(self._mentions), None) if self.safe_rules else None
        wanted = mention and ConceptInclusion(mention.nominal, None, TOP, mention.axiom)
        if wanted != self._stand_in:
            if self._stand_in:
                self._remove(self._stand_in)
                removed_rules.append(self._stand_in)
            if wanted:
                self._add(wanted)
                added_rules.append(wanted)
            self._stand_in = wanted

    def _share(self, rule: Rule, change: int) -> int:
        users = self._shared.pop(rule, 0) + change
        if users:
            self._shared[rule] = users
        return users

    def _add(self, rule: Rule) -> None:
        if type(rule) is ConceptInclusion:
            trigger, partner = rule.trigger, rule.partner
            if partner is None:
                self.told.setdefault(trigger, []).append(rule)
            else:
                rules = self.pairs.setdefault(trigger, {}).setdefault(partner, [])
                self.pairs.setdefault(partner, {})[trigger] = rules
                rules.append(rule)
                trigger.paired = True
                partner.paired = True
                if partner.kind == NOMINAL:
                    self.individuals[partner] = None
            if trigger.kind == NOMINAL:
                self.individuals[trigger] = None
        elif isinstance(rule, (RoleDisjointness, RoleInclusion)):
            self.roles.add(rule)
        elif isinstance(rule, ConceptDisjointness):
            for member in rule.members:
                self.exclusions.setdefault(member, []).append(rule)
                member.excluded = True
                if member.kind == NOMINAL:
                    self.individuals[member] = None
        elif isinstance(rule, Key):
            self.keys.append(rule)
        elif isinstance(rule, SafeRule):
            self.safe_rules[rule] = None
        elif isinstance(rule, Mention):
            self._mentions[rule] = None
        elif isinstance(rule, Definition):
            self.values.add(rule.axiom)

    def _remove(self, rule: Rule) -> None:
        if isinstance(rule, ConceptInclusion):
            trigger, partner = rule.trigger, rule.partner
            if partner is None:
                _discard(self.told, trigger, rule)
            else:
                _discard(self.pairs[trigger], partner, rule)
                if partner not in self.pairs[trigger]:
                    del self.pairs[partner][trigger]
                self._release(partner)
            self._release(trigger)
        elif isinstance(rule, ConceptDisjointness):
            for member in rule.members:
                _discard(self.exclusions, member, rule)
                self._release(member)
        elif isinstance(rule, Key):
            self.keys.remove(rule)
        elif isinstance(rule, SafeRule):
            del self.safe_rules[rule]
        elif isinstance(rule, Mention):
            del self._mentions[rule]
        elif isinstance(rule, Definition):
            self.values.remove(rule.axiom)
        elif isinstance(rule, RoleInclusion | RoleDisjointness):
            self.roles.remove(rule)

    def _release(self, trigger: Concept) -> None:
        if not self.pairs.get(trigger):
            self.pairs.pop(trigger, None)
            if trigger not in self.told and trigger not in self.exclusions:
                self.individuals.pop(trigger, None)


def lacks_individuals(trace: Collection[LogicalAxiom]) -> bool:
    """Whether it has a SWRL rule, but no named individual to apply that to."""
    return any(type(axiom) is DLSafeRule for axiom in trace) and not any(
        type(part) is NamedIndividual for axiom in trace for part in subterms(axiom)
    )


def _discard(table: dict[Concept, list[Any]], key: Concept, rule: Rule) -> None:
    table[key].remove(rule)
    if not table[key]:
        del table[key]
