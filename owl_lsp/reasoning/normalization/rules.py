"""The rules that axioms compile to.

Each carries the axiom that it came from. One that carries None only defines a helper name,
so it holds in every ontology and never shows in a trace.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import Any, Final, NamedTuple

from owl_lsp.model.axioms import DatatypeDefinition, DLSafeRule, LogicalAxiom
from owl_lsp.model.expressions import DataProperty
from owl_lsp.model.terms import Term
from owl_lsp.reasoning.normalization.concepts import BOTTOM, Concept, Role, helper

_new_tuple: Final[Any] = tuple.__new__


class ConceptInclusion(NamedTuple):
    """Whatever is in `trigger`, and in another `partner` if there is one, is in `result`."""

    trigger: Concept
    partner: Concept | None
    result: Concept
    axiom: LogicalAxiom | None


class ConceptDisjointness(NamedTuple):
    """Nothing is in two of the members. It keeps a wide disjointness linear."""

    members: tuple[Concept, ...]
    axiom: LogicalAxiom


class RoleInclusion(NamedTuple):
    """A path along the chain, which may be one role, is an edge of `sup`."""

    chain: tuple[Role, ...]
    sup: Role
    axiom: LogicalAxiom | None


class RoleDisjointness(NamedTuple):
    """No pair is related by two of the members."""

    members: tuple[Role, ...]
    axiom: LogicalAxiom


class Key(NamedTuple):
    """Named individuals in `trigger` that agree on the roles are equal, or one is in `escape`."""

    trigger: Concept
    escape: Concept
    roles: tuple[Role, ...]
    axiom: LogicalAxiom


class AtomKind(Enum):
    """What an atom of a SWRL rule says of its arguments."""

    CLASS = auto()
    ROLE = auto()
    DATA = auto()
    RANGE = auto()
    SAME = auto()
    DIFFERENT = auto()
    BUILT_IN = auto()


class RuleAtom(NamedTuple):
    """An atom whose predicate is a concept, a role, a built-in, or None for (in)equality.

    Invariant: each argument is a literal or serves as a variable.
    """

    kind: AtomKind
    predicate: Any
    arguments: tuple[Term, ...]
    escape: Concept = BOTTOM
    """What holds of those that get a body's trigger without being in the class that it is for."""


class SafeRule(NamedTuple):
    """Where named individuals and their values meet the body, they meet the head, if it has one.

    Invariant: built-ins and data ranges come last in the body, each after those that it needs.
    """

    body: tuple[RuleAtom, ...]
    head: tuple[RuleAtom, ...]
    axiom: DLSafeRule

    def conditions(self) -> list[Concept]:
        """It applies only where each of these has a member."""
        return [concept for atom in self.body for concept in _concepts(atom, (AtomKind.CLASS,))]

    def effects(self) -> list[Concept]:
        """All that it may add to a label."""
        both = (AtomKind.CLASS, AtomKind.RANGE)
        tested = [atom.predicate for atom in self.body if atom.kind is AtomKind.RANGE]
        escapes = [atom.escape for atom in self.body]
        return [*(c for atom in self.head for c in _concepts(atom, both)), *tested, *escapes]


def _concepts(atom: RuleAtom, kinds: tuple[AtomKind, ...]) -> list[Concept]:
    if atom.kind in (AtomKind.ROLE, AtomKind.DATA):
        return [atom.predicate.edge]
    return [atom.predicate] if atom.kind in kinds else []


class Mention(NamedTuple):
    """A class expression of the axiom names this individual. It reaches no engine."""

    nominal: Concept
    axiom: LogicalAxiom


class Definition(NamedTuple):
    """A datatype definition, which `Values` unfolds."""

    axiom: DatatypeDefinition


class DataUse(NamedTuple):
    """Some axiom has this data property. It is only for `Puns`, and reaches no engine."""

    property: DataProperty
    axiom: None = None


Rule = (
    ConceptInclusion
    | ConceptDisjointness
    | RoleInclusion
    | RoleDisjointness
    | Key
    | SafeRule
    | Mention
    | Definition
    | DataUse
)

NAMED: Final = helper("a named individual")
"""The trigger of every `SafeRule`. It is in no label, so such a rule outdates no context."""


def inclusion(
    trigger: Concept, partner: Concept | None, result: Concept, axiom: LogicalAxiom | None
) -> ConceptInclusion:
    """Compiled code makes a rule several times faster in this way than by calling its class."""
    rule: ConceptInclusion = _new_tuple(ConceptInclusion, (trigger, partner, result, axiom))
    return rule


def role_disjointness(members: tuple[Role, ...], axiom: LogicalAxiom) -> RoleDisjointness:
    rule: RoleDisjointness = _new_tuple(RoleDisjointness, (members, axiom))
    return rule


def triggers_of(rule: Rule) -> tuple[Concept, ...]:
    """The concepts that set a rule off. Rules about roles, keys and datatypes have none."""
    if isinstance(rule, ConceptInclusion):
        return (rule.trigger,) if rule.partner is None else (rule.trigger, rule.partner)
    if isinstance(rule, SafeRule):
        return (NAMED,)
    return rule.members if isinstance(rule, ConceptDisjointness) else ()
