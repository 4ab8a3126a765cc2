"""The inferred class hierarchy, one level at a time."""

from __future__ import annotations

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.model.expressions import Class, Entity, NamedIndividual, ObjectOneOf
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.reasoner import Reasoner


def direct_superclasses(reasoner: Reasoner, entity: Entity, budget: Budget) -> list[Class]:
    """An individual's are its most specific types. Equivalent classes are not among them."""
    if isinstance(entity, NamedIndividual):
        above = reasoner.types(ObjectOneOf((entity,)), budget) or frozenset()
    elif isinstance(entity, Class):
        above = _strictly_above(reasoner, entity, budget)
    else:
        return []
    indirect: set[Class] = set()
    for each in above:
        if each not in indirect:
            indirect |= _strictly_above(reasoner, each, budget)
    return list(above - indirect)


def direct_subclasses(context: Context, entity: Entity, budget: Budget) -> list[Class]:
    """Unsatisfiable classes, which lie below everything, are left out."""
    if not isinstance(entity, Class):
        return []
    reasoner = context.reasoner
    classes = (each for each in context.project.all_entities if isinstance(each, Class))
    candidates = [each for each in classes if each is not entity and each is not THING]
    below = set()
    for done, each in enumerate(candidates):
        budget.report("Classifying", done, len(candidates))
        budget.check()
        above = reasoner.superclasses(each, budget)
        if above is not None and (entity is THING or entity in above):
            below.add(each)
    below -= reasoner.superclasses(entity, budget) or set()
    return [each for each in below if below.isdisjoint(_strictly_above(reasoner, each, budget))]


def _strictly_above(reasoner: Reasoner, named: Class, budget: Budget) -> frozenset[Class]:
    above = reasoner.superclasses(named, budget) or ()
    return frozenset(
        each for each in above if named not in (reasoner.superclasses(each, budget) or ())
    )
