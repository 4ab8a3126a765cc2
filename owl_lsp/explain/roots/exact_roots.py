"""Turns an estimated lineage into the exact one, without listing every justification.

An entity's own justifications contain no other's, so they lie beyond the known cores, where
there is little to search. And one inherited justification settles that a root is only partly so.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.components import components
from owl_lsp.explain.justifications.justifications import Justification, justifications_in
from owl_lsp.explain.names import names_in
from owl_lsp.explain.roots.estimator import Lineage
from owl_lsp.explain.roots.evidence import may_inherit
from owl_lsp.explain.roots.root_search import Sweep, beyond
from owl_lsp.model.expressions import Class
from owl_lsp.model.terms import by_serial
from owl_lsp.reasoning.answers import Predicate, emptiness

_FIRST_TRY = 3.0
"""Seconds for each entity at first, so that a hard one does not starve the others."""


def settle(lineage: Lineage, budget: Budget) -> None:
    """Where that fails for some entity, its estimate stays, and `lineage.reason` says why."""
    for core in lineage.cores:
        for owner in core.owners:
            lineage.own.setdefault(owner, core.axioms)
    swept = False
    with suppress(UndecidedError):
        swept = _sweep_classes(lineage, budget.within(budget.remaining * 0.75))
    groups = map(set, components(lineage.needed, lineage.needed.__getitem__))
    pending = {entity: group for group in groups for entity in sorted(group, key=by_serial)}
    total, reason = len(pending), ""
    for seconds in (_FIRST_TRY, math.inf):
        for entity, cycle in list(pending.items()):
            budget.report("Finding roots", total - len(pending), total)
            try:
                _settle(lineage, entity, cycle, swept, budget.within(seconds))
                del pending[entity]
            except UndecidedError as error:
                reason = str(error)
                if not budget.remaining:
                    break
    if pending:
        lineage.reason = reason


def _sweep_classes(lineage: Lineage, budget: Budget) -> bool:
    """Whether all classes with a contradiction of their own have been found."""
    classes = {entity for entity in lineage.needed if type(entity) is Class}
    cores = [axioms for axioms, owners in lineage.cores if not classes.isdisjoint(owners)]
    sweep = Sweep(lineage.evidence.reasoner, classes, cores, budget)
    for entity, justification in sweep:
        cores.append(lineage.examine(entity, justification, budget).axioms)
    return sweep.finished


def _settle(
    lineage: Lineage, entity: Predicate, cycle: set[Predicate], swept: bool, budget: Budget
) -> None:
    budget.check()
    if entity not in lineage.own and not (swept and type(entity) is Class):
        _seek_own(lineage, entity, budget)
    if entity in lineage.own and not _inherits(lineage, entity, budget):
        lineage.needed[entity] = {}
    elif doubtful := cycle.intersection(lineage.needed[entity]):
        _confirm_parents(lineage, entity, doubtful, budget)


def _seek_own(lineage: Lineage, entity: Predicate, budget: Budget) -> None:
    cores: list[Justification] = []

    def pass_over(core: Justification) -> None:
        # A class's core does not list the properties that share it.
        if type(entity) is not Class and any(entity in names_in(axiom) for axiom in core):
            found = lineage.evidence.within(core, entity, budget)
            if found is not None:
                lineage.examine(entity, found, budget)
        cores.append(core)

    for axioms, owners in list(lineage.cores):
        if any(may_inherit(entity, owner) for owner in owners):
            pass_over(axioms)
    others = beyond(lineage.evidence.reasoner, entity, cores, budget)
    while entity not in lineage.own and (justification := next(others, None)) is not None:
        pass_over(lineage.examine(entity, justification, budget).axioms)


def _inherits(lineage: Lineage, entity: Predicate, budget: Budget) -> bool:
    return entity in lineage.proven or any(
        lineage.examine(entity, justification, budget).axioms != justification
        for justification in _likeliest_first(lineage, entity, budget)
    )


def _likeliest_first(
    lineage: Lineage, entity: Predicate, budget: Budget
) -> Iterator[Justification]:
    """All its justifications, after any that a plain parent's trace gives away."""
    for parent, link in lineage.needed[entity].items():
        trace = lineage.coherence.trace(parent).union(link)
        if (found := lineage.evidence.within(trace, entity, budget)) is not None:
            yield found
    yield from justifications_in(lineage.evidence.reasoner.focus(emptiness(entity), budget), budget)


def _confirm_parents(
    lineage: Lineage, entity: Predicate, doubtful: set[Predicate], budget: Budget
) -> None:
    """On a cycle, the supposed parent may owe its own emptiness to the linking axiom."""
    if entity not in lineage.proven:
        lineage.examine_one(entity, budget)
    for parent in doubtful:
        link = lineage.needed[entity][parent]
        if not lineage.coherence.trace(parent).isdisjoint(link):
            focus = lineage.evidence.reasoner.focus(emptiness(parent), budget)
            if focus.test(focus.everything & ~focus.mask_of(link), budget) is None:
                del lineage.needed[entity][parent]
