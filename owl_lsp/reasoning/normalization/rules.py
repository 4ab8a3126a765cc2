"""The rules that axioms compile to.

Each carries the axiom that it came from. One that carries None only defines a helper name,
so it holds in every ontology and never shows in a trace.
"""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.model.axioms import DatatypeDefinition, LogicalAxiom
from owl_lsp.model.expressions import DataProperty
from owl_lsp.reasoning.normalization.concepts import Concept, Role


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


class Definition(NamedTuple):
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
    | Definition
    | DataUse
)


def triggers_of(rule: Rule) -> tuple[Concept, ...]:
    """The concepts that set a rule off. Rules about roles, keys and datatypes have none."""
    if isinstance(rule, ConceptInclusion):
        return (rule.trigger,) if rule.partner is None else (rule.trigger, rule.partner)
    return rule.members if isinstance(rule, ConceptDisjointness) else ()
