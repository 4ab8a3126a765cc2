"""Finishes a definition that was copied from another class and not adapted."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.editing.name_index import folded
from owl_lsp.model.axioms import Change, EquivalentClasses, LogicalAxiom
from owl_lsp.model.expressions import Entity, signature
from owl_lsp.model.terms import T, Term, with_parts
from owl_lsp.model.vocabulary import local_name
from owl_lsp.reasoning.sandbox import Sandbox


class Adaptation(NamedTuple):
    """A change to the definition of `defined`, which puts the name `new` for `old`.

    Invariant: it ends the equivalence, and makes nothing unsatisfiable.
    """

    change: Change
    defined: Entity
    old: Entity
    new: Entity


def adaptations(context: Context, target: Target, budget: Budget) -> Iterator[Adaptation]:
    """Where 'plum jam' is defined by plum, the class that is named 'fig jam' wants fig."""
    for copy, original in permutations(signature(target.goal), 2):
        for axiom in target.axioms:
            if isinstance(axiom, EquivalentClasses) and copy in axiom.parts:
                for old in (each for each in signature(axiom) if each not in (copy, original)):
                    for new in _counterparts(context, copy, original, old):
                        change = Change(axiom, (_substituted(axiom, old, new),))
                        if _cures(context, target.goal, change, budget):
                            yield Adaptation(change, copy, old, new)


def _counterparts(context: Context, copy: Entity, original: Entity, old: Entity) -> list[Entity]:
    """Those whose names stand in the copy's name where that of `old` stands in the original's."""

    def name(entity: Entity) -> str:
        return folded(context.project.label(entity.iri) or local_name(entity.iri))

    own, word = name(copy), name(old)
    before, found, after = name(original).partition(word) if word else ("", "", "")
    if not (found and own.startswith(before) and own.endswith(after)):
        return []
    wanted = own[len(before) : len(own) - len(after)]
    alike = (each for each in context.project.all_entities if type(each) is type(old))
    return [each for each in alike if name(each) == wanted and each not in (copy, old)]


def _cures(context: Context, goal: LogicalAxiom, change: Change, budget: Budget) -> bool:
    reasoner = context.reasoner
    before, sandbox = reasoner.coherence(budget), Sandbox(reasoner)
    sandbox.suppose([change])
    after = sandbox.coherence(budget)
    is_harmless = after.complete and after.unsatisfiable.keys() <= before.unsatisfiable.keys()
    return is_harmless and sandbox.entails(goal, budget).entailed is False


def _substituted(term: T, old: Term, new: Term) -> T:
    parts = [new if part is old else _substituted(part, old, new) for part in term.parts]
    return with_parts(term, list(parts)) if parts else term
