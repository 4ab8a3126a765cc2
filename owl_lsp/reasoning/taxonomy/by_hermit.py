"""Classification by HermiT. Properties and individuals go to it as classes that stand for them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import EquivalentClasses, LogicalAxiom, SubClassOf
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.coherence.checker import membership
from owl_lsp.reasoning.normalization.concepts import concept_of
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.taxonomy.taxonomy import BUILT_IN, UNSATISFIABLE, Subsumers, closed

_FRESH = "urn:owl-lsp:fresh:"
_PROPERTY = ex.ObjectProperty | ex.DataProperty


def subsumers_by_hermit(
    reasoner: Reasoner, entities: Sequence[ex.Entity], budget: Budget
) -> Iterator[tuple[ex.Entity, Subsumers]]:
    """One run of Java classifies the locality module of these entities of a consistent ontology."""
    seeds = (membership(e) if isinstance(e, _PROPERTY) else concept_of(e) for e in entities)
    axioms = reasoner.growing_module(budget).grow(seeds, budget)
    kinds = {ex.Class, *map(type, entities)} - {ex.NamedIndividual}
    names = [name for axiom in axioms for name in ex.signature(axiom) if type(name) in kinds]
    proxies: dict[ex.Entity, ex.Entity] = {}
    for entity in dict.fromkeys([*entities, *names]):
        if isinstance(entity, ex.Class):
            proxies[entity] = entity
        elif entity not in BUILT_IN:
            proxies[proxy := ex.Class(f"{_FRESH}proxy{len(proxies)}")] = entity
            axioms.append(_definition(proxy, entity))
    classes = [each for each in proxies if isinstance(each, ex.Class) and each not in BUILT_IN]
    edges = reasoner.strategy.hermit.classify(axioms, classes, budget)
    if edges is None:
        raise UndecidedError("HermiT takes the ontology to be inconsistent")
    proxies[THING] = THING
    wanted = set(entities)
    for name, entity in proxies.items():
        if entity in wanted:
            above = closed(name, edges)
            if above is not UNSATISFIABLE:
                kind = type(entity) if isinstance(entity, _PROPERTY) else ex.Class
                found = (proxies[each] for each in above)
                above = tuple(each for each in found if type(each) is kind or each is entity)
            yield entity, above


def _definition(proxy: ex.Class, entity: ex.Entity) -> LogicalAxiom:
    """One property is below another if its successors in any unknown set are the other's too."""
    if isinstance(entity, ex.NamedIndividual):
        return SubClassOf(proxy, ex.ObjectOneOf((entity,)))
    if isinstance(entity, ex.DataProperty):
        values = ex.Datatype(_FRESH + "values")
        return EquivalentClasses((proxy, ex.DataSomeValuesFrom(entity, values)))
    assert isinstance(entity, ex.ObjectProperty)
    return EquivalentClasses((proxy, ex.ObjectSomeValuesFrom(entity, ex.Class(_FRESH + "mark"))))
