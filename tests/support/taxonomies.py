"""Taxonomies by brute force, and walks of random edits that compare them with the classifier's."""

import random

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.expressions import Class, NamedIndividual, signature
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.taxonomy.classifier import Classifier, is_classified
from owl_lsp.reasoning.taxonomy.difference import inclusion
from tests.support.differential import ontology, tableau_entails


def entities_of(axioms):
    return list(
        {each: None for axiom in axioms for each in signature(axiom) if is_classified(each)}
    )


def classified(axioms, engine="native", entities=None):
    entities = entities_of(axioms) if entities is None else entities
    return Classifier(Reasoner(axioms, engine)).classify(entities, Budget(20))


def pairs_of(taxonomy):
    """None for an inconsistent ontology."""
    if taxonomy.consistent is False:
        return None
    return {(sub, sup) for sub, above in taxonomy.subsumers.items() for sup in above}


def pairs_by_brute_force(axioms, entities, budget):
    """Every pair is put to the bare tableau."""
    if tableau_entails(axioms, INCONSISTENCY, budget):
        return None
    pairs = set()
    for sub in (THING, *entities):
        is_individual = isinstance(sub, NamedIndividual)
        if not is_individual and tableau_entails(axioms, inclusion(sub, NOTHING), budget):
            pairs.add((sub, NOTHING))
            continue
        kind = Class if is_individual else type(sub)
        candidates = (each for each in (THING, *entities) if type(each) is kind)
        pairs |= {
            (sub, e) for e in candidates if tableau_entails(axioms, inclusion(sub, e), budget)
        }
        pairs.add((sub, sub))
    return pairs


def walk(seed, steps):
    """Yields a reasoner after each random edit, with the entities of all axioms it may get."""
    rng = random.Random(seed)
    pool = list(dict.fromkeys([*ontology(seed), *ontology(seed + 1)[:5]]))
    entities, reasoner = entities_of(pool), Reasoner(pool[:5], "native")
    for _ in range(steps):
        changed = rng.sample(pool, rng.randint(1, 2))
        present = {*reasoner.axioms, *reasoner.ignored_axioms}
        reasoner.update([a for a in changed if a not in present], present.intersection(changed))
        if rng.random() < 0.3:
            reasoner.coherence(Budget(5))
        if rng.random() < 0.8:
            yield reasoner, entities


def check_walk(seed, steps):
    """Returns how many consistent states were compared with a fresh start."""
    compared, classifier, last = 0, None, None
    for reasoner, entities in walk(seed, steps):
        classifier = classifier or Classifier(reasoner)
        got = classifier.classify(entities, Budget(5))
        if last:
            got.reuse(last)
        last, fresh = got, classified(list(reasoner.axioms), entities=entities)
        if got.complete and fresh.complete:
            assert pairs_of(got) == pairs_of(fresh), seed
            for each in got.subsumers:
                assert set(got.parents(each)) == set(fresh.parents(each)), seed
            compared += got.consistent
    return compared
