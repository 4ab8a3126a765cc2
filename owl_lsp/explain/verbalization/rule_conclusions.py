"""What a SWRL rule concludes in a justification, which its variables hide from the reader."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from owl_lsp.explain.justifications.splitting import AxiomPart
from owl_lsp.explain.verbalization.theory import Theory
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.abox_model import ABoxModel
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.engine import Engine
from owl_lsp.reasoning.entailment.goals import assertion_of
from owl_lsp.reasoning.normalization.concepts import RANGE

_MOST_CONCLUSIONS = 3


def rule_conclusions(
    theory: Theory, axiom_part: AxiomPart, individuals: Sequence[ex.Individual]
) -> list[ax.LogicalAxiom]:
    """Assertions that follow from a consistent part of the theory, and only with this rule."""
    rule = axiom_part.statement
    if not isinstance(rule, ax.DLSafeRule):
        return []
    parts = [theory]
    if theory.entails(INCONSISTENCY):
        parts = [
            theory.without(each) for each in reversed(theory.axiom_parts) if each is not axiom_part
        ]
    for part in parts:
        rest = part.without(axiom_part)
        claims = _claims(rule, individuals, part)
        if found := [each for each in claims if part.entails(each) and not rest.entails(each)]:
            return found[:_MOST_CONCLUSIONS]
    return []


def _claims(
    rule: ax.DLSafeRule, individuals: Sequence[ex.Individual], theory: Theory
) -> Iterator[ax.LogicalAxiom]:
    """The head's atoms for all these individuals, and all values in a model of the theory."""
    model = Engine(each.statement for each in theory.axiom_parts).consistency(theory.budget)
    if not isinstance(model, ABoxModel):
        return
    enumerations = (each.source for each in model.witness.facts if each.kind == RANGE)
    literals = {each.literals[0] for each in enumerations if isinstance(each, ex.DataOneOf)}
    candidates: list[Term] = [*individuals, *sorted(literals, key=lambda each: each.fields)]
    claims = {
        assertion_of(atom, arguments): None
        for atom in rule.head
        if atom.predicate is not NOTHING
        for arguments in product(
            *(candidates if isinstance(each, ax.Variable) else [each] for each in atom.arguments)
        )
    }
    yield from filter(None, claims)
