"""Turns an estimated dependency graph into the exact one, without listing every justification.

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
from owl_lsp.explain.roots.estimator import RootEstimator
from owl_lsp.explain.roots.evidence import may_inherit
from owl_lsp.explain.roots.root_search import JointSearch, beyond
from owl_lsp.model.expressions import Class
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import ClassOrProperty, unsatisfiability_axiom

_FIRST_TRY = 3.0
"""Seconds for each entity at first, so that a hard one does not starve the others."""


def settle(estimator: RootEstimator, budget: Budget) -> None:
    """Where that fails for some entity, its estimate stays, and `estimator.reason` says why."""
    for core in estimator.cores:
        for owner in core.owners:
            estimator.own.setdefault(owner, core.axioms)
    classes_done = False
    with suppress(UndecidedError):
        classes_done = _search_all_classes(estimator, budget.within(budget.remaining * 0.75))
    groups = map(set, components(estimator.needed, estimator.needed.__getitem__))
    pending = {entity: group for group in groups for entity in sorted(group, key=sort_key)}
    total, reason = len(pending), ""
    for seconds in (_FIRST_TRY, math.inf):
        for entity, cycle in list(pending.items()):
            budget.report("Finding roots", total - len(pending), total)
            try:
                _settle(estimator, entity, cycle, classes_done, budget.within(seconds))
                del pending[entity]
            except UndecidedError as error:
                reason = str(error)
                if not budget.remaining:
                    break
    if pending:
        estimator.reason = reason


def _search_all_classes(estimator: RootEstimator, budget: Budget) -> bool:
    """Whether all classes with a contradiction of their own have been found."""
    classes = {entity for entity in estimator.needed if type(entity) is Class}
    cores = [axioms for axioms, owners in estimator.cores if not classes.isdisjoint(owners)]
    search = JointSearch(estimator.evidence.reasoner, classes, cores, budget)
    for entity, justification in search:
        cores.append(estimator.examine(entity, justification, budget).axioms)
    return search.finished


def _settle(
    estimator: RootEstimator,
    entity: ClassOrProperty,
    cycle: set[ClassOrProperty],
    classes_done: bool,
    budget: Budget,
) -> None:
    budget.check()
    if entity not in estimator.own and not (classes_done and type(entity) is Class):
        _seek_own(estimator, entity, budget)
    if entity in estimator.own and not _inherits(estimator, entity, budget):
        estimator.needed[entity] = {}
    elif doubtful := cycle.intersection(estimator.needed[entity]):
        _confirm_parents(estimator, entity, doubtful, budget)


def _seek_own(estimator: RootEstimator, entity: ClassOrProperty, budget: Budget) -> None:
    cores: list[Justification] = []

    def pass_over(core: Justification) -> None:
        # A class's core does not list the properties that share it.
        if type(entity) is not Class and any(entity in names_in(axiom) for axiom in core):
            found = estimator.evidence.within(core, entity, budget)
            if found is not None:
                estimator.examine(entity, found, budget)
        cores.append(core)

    for axioms, owners in list(estimator.cores):
        if any(may_inherit(entity, owner) for owner in owners):
            pass_over(axioms)
    others = beyond(estimator.evidence.reasoner, entity, cores, budget)
    while entity not in estimator.own and (justification := next(others, None)) is not None:
        pass_over(estimator.examine(entity, justification, budget).axioms)


def _inherits(estimator: RootEstimator, entity: ClassOrProperty, budget: Budget) -> bool:
    return entity in estimator.proven or any(
        estimator.examine(entity, justification, budget).axioms != justification
        for justification in _likeliest_first(estimator, entity, budget)
    )


def _likeliest_first(
    estimator: RootEstimator, entity: ClassOrProperty, budget: Budget
) -> Iterator[Justification]:
    """All its justifications, after any that a plain parent's trace gives away."""
    for parent, link in estimator.needed[entity].items():
        trace = estimator.coherence.trace(parent).union(link)
        if (found := estimator.evidence.within(trace, entity, budget)) is not None:
            yield found
    yield from justifications_in(
        estimator.evidence.reasoner.subset_checker(unsatisfiability_axiom(entity), budget), budget
    )


def _confirm_parents(
    estimator: RootEstimator,
    entity: ClassOrProperty,
    doubtful: set[ClassOrProperty],
    budget: Budget,
) -> None:
    """On a cycle, the supposed parent may owe its own unsatisfiability to the linking axiom."""
    if entity not in estimator.proven:
        estimator.examine_one(entity, budget)
    for parent in doubtful:
        link = estimator.needed[entity][parent]
        if not estimator.coherence.trace(parent).isdisjoint(link):
            checker = estimator.evidence.reasoner.subset_checker(
                unsatisfiability_axiom(parent), budget
            )
            if checker.test(checker.everything & ~checker.mask_of(link), budget) is None:
                del estimator.needed[entity][parent]
