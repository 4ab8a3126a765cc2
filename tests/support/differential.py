"""Holds the native engines against each other and against the search for small models."""

import random
from contextlib import suppress

from owl_lsp.model.axioms import Assertion, ClassAssertion, SubClassOf
from owl_lsp.model.expressions import Class, ObjectOneOf
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.coherence.checker import membership
from owl_lsp.reasoning.dependencies import axioms_of
from owl_lsp.reasoning.elimination.encoding import UnsuitableError
from owl_lsp.reasoning.elimination.search import Elimination
from owl_lsp.reasoning.engine import Engine
from owl_lsp.reasoning.entailment.goals import reduce
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.tableau.arithmetic import InexactError
from owl_lsp.reasoning.tableau.search import Model, Tableau
from tests.support.counting_ontology import counting_ontology
from tests.support.hermit_batch import predicates
from tests.support.random_ontology import (
    CLASSES,
    FEATURES,
    INDIVIDUALS,
    random_axiom,
    random_ontology,
)
from tests.support.random_rules import random_rule_ontology
from tests.support.small_models import find_model


def ontology(seed):
    if seed % 5 == 4:
        return counting_ontology(random.Random(seed))
    return random_ontology(random.Random(seed), horn=seed % 5 == 0)


def ontology_with_rules(seed):
    """One in four has built-ins, which HermiT cannot judge."""
    return random_rule_ontology(random.Random(seed), built_ins=seed % 4 == 3)


def tableau_entails(axioms, goal, budget):
    """The bare tableau: no saturation, module, cache or backward pass."""
    _, concepts, extra, _ = reduce(goal)
    engine = Engine([*axioms, *extra], saturate=False)
    return all(engine.refute(concept, budget) is not None for concept in concepts)


def derives(proofs, mask):
    known, size = set(), -1
    while size != len(known):
        size = len(known)
        known.update(
            conclusion
            for conclusion, premises, axioms in proofs.inferences
            if known.issuperset(premises) and all(mask >> axiom & 1 for axiom in axioms)
        )
    return 0 in known


def checked_coherence(axioms, budget):
    """The reasoner's answer, after asserting that everything else agrees with it."""
    reasoner = Reasoner(axioms, "native")
    assert not reasoner.ignored_axioms
    coherence = reasoner.coherence(budget)
    if not coherence.complete:
        return coherence
    traces = {INCONSISTENCY: coherence.inconsistency.trace} if not coherence.consistent else {}
    traces |= {
        unsatisfiability_axiom(each): coherence.trace(each) for each in coherence.unsatisfiable
    }
    entities = predicates(axioms) if coherence.consistent else []
    for goal in [INCONSISTENCY, *map(unsatisfiability_axiom, entities)]:
        entailed = goal in traces
        assert tableau_entails(axioms, goal, budget) == entailed, f"bare tableau on {goal}"
        checker = reasoner.subset_checker(goal, budget)
        assert (checker.test(checker.everything, budget) is not None) == entailed, (
            f"module of {goal}"
        )
        _check_proofs(SubsetEntailmentChecker(axioms, goal, reasoner.strategy), budget)
    for goal, trace in traces.items():
        assert tableau_entails(trace, goal, budget), f"trace of {goal}"
        assert find_model(list(trace), goal.sub) is None, f"small model of the trace of {goal}"
    for named in (THING, *(each for each in entities[:2] if isinstance(each, Class))):
        _check_superclasses(reasoner, named, entities, budget)
    return coherence


def _check_proofs(checker, budget):
    proofs = checker.proofs(budget)
    rng = random.Random(len(checker.axioms))
    size = len(checker.axioms)
    for mask in (checker.everything, rng.getrandbits(size) | rng.getrandbits(size)):
        entailed = tableau_entails(checker.axioms_of(mask), checker.goal, budget)
        derived = derives(proofs, mask)
        assert derived == entailed or (entailed and not proofs.complete), (
            f"proofs of {checker.goal}"
        )


def _check_superclasses(reasoner, named, entities, budget):
    above = reasoner.superclasses(named, budget)
    for other in entities if above is not None else ():
        if isinstance(other, Class) and other is not named:
            goal = SubClassOf(named, other)
            assert (other in above) == tableau_entails(reasoner.axioms, goal, budget), goal


def check_arithmetic(axioms, budget):
    """Counting everything by arithmetic answers as making each successor does."""
    index, compared = RuleIndex(), 0
    index.update(axioms, ())
    for entity in predicates(axioms)[:3] if "Cardinality(" in repr(axioms) else ():
        try:
            result = Tableau(index, None, 1).solve(membership(entity), index.individuals, budget)
        except InexactError:
            continue
        satisfiable = isinstance(result, Model)
        used = axioms if satisfiable else index.with_an_individual(axioms_of(result))
        assert tableau_entails(used, unsatisfiability_axiom(entity), budget) != satisfiable, (
            f"arithmetic on {entity}"
        )
        compared += 1
    return compared


def check_elimination(axioms, budget):
    """Where type elimination applies, it answers as the tableau. Returns how often it did."""
    index, compared = RuleIndex(), 0
    index.update(axioms, ())
    with suppress(UnsuitableError):
        search = Elimination(index)
        types = [ClassAssertion(named, each) for named in CLASSES[:2] for each in INDIVIDUALS]
        for goal in [INCONSISTENCY, *map(unsatisfiability_axiom, predicates(axioms)), *types]:
            _, [concept], extra, _ = reduce(goal)
            if extra:
                continue
            result = search.solve(concept, index.individuals, budget)
            satisfiable = isinstance(result, Model)
            used = axioms if satisfiable else result
            assert tableau_entails(used, goal, budget) != satisfiable, f"elimination on {goal}"
            compared += 1
    return compared


def check_entailment(seed, budget, source=ontology):
    """A random goal: no small model may violate it if it is entailed, even by the trace alone."""
    rng = random.Random(seed)
    axioms = source(seed)[:5]
    goal = random_axiom(rng, FEATURES, False, axioms)
    answer = Reasoner(axioms, "native").entails(goal, budget)
    if answer.entailed:
        assert find_model(list(answer.trace), violating=goal) is None, f"trace of {goal}"
    if answer.entailed is not None:
        assert tableau_entails(axioms, goal, budget) == answer.entailed, f"bare tableau on {goal}"
    return axioms, goal, answer


def check_edit_walk(seed, steps, budget, pool=None):
    """After each random edit, the reasoner answers as a fresh one. Returns how often it did."""
    compared = 0
    rng = random.Random(seed)
    pool = pool or [*ontology(seed), *ontology(seed + 1)[:4]]
    present, reasoner = {}, Reasoner((), "native", expects_edits=seed % 4 != 2)
    for _ in range(steps):
        changed = rng.sample(pool, rng.randint(1, 2))
        removed = [axiom for axiom in changed if axiom in present]
        added = [axiom for axiom in changed if axiom not in present]
        present = {axiom: None for axiom in (*present, *added) if axiom not in removed}
        if seed % 2:
            reasoner.prepare_for_edits(budget)
        if seed % 3 == 0 and rng.random() < 0.5:
            reasoner.restore_witnesses(budget)
        reasoner.update(added, removed)
        glimpse = reasoner.partial_coherence(budget)
        if rng.random() < 0.25:
            continue
        fresh = Reasoner(present, "native", expects_edits=seed % 4 != 1)
        got, wanted = reasoner.coherence(budget), fresh.coherence(budget)
        if (
            reasoner.ignored_axioms.keys() == fresh.ignored_axioms.keys()
            and got.complete
            and wanted.complete
        ):
            assert got.consistent == wanted.consistent
            assert got.unsatisfiable.keys() == wanted.unsatisfiable.keys()
            assert not got.consistent or glimpse.unsatisfiable.keys() <= got.unsatisfiable.keys()
            assert all(got.trace(entity) <= present.keys() for entity in got.unsatisfiable)
            assert got.inconsistency.trace <= present.keys()
            if got.consistent and rng.random() < 0.5:
                alone = ObjectOneOf((rng.choice(INDIVIDUALS),))
                assert reasoner.types(alone, budget) == fresh.types(alone, budget)
            compared += 1
    return compared


def check_walk_among_individuals(seed, steps, budget):
    """The edits are mostly such as mend the model of the individuals."""
    rng = random.Random(seed)
    features = ["assertions", "nominals", "disjunction", *rng.sample(FEATURES, 4)]
    pool = random_ontology(rng, features)
    for _ in range(30):
        axiom = random_axiom(rng, features, alongside=pool)
        if isinstance(axiom, Assertion | SubClassOf) and len(pool) < 22:
            pool.append(axiom)
    return check_edit_walk(seed, steps, budget, pool)
