import random

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.explain.roots.dependency_graph import dependency_graph
from owl_lsp.explain.roots.mips import Mips
from owl_lsp.model.axioms import DisjointClasses, SubClassOf
from owl_lsp.model.expressions import Class, ObjectUnionOf
from owl_lsp.model.vocabulary import local_name
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import all_justifications, faulty_ontologies
from tests.support.ontology import NAMESPACE, axiom, axioms

THREE_ALIKE = """
    EquivalentClasses(:Solid ObjectIntersectionOf(:Matter ObjectExactCardinality(1 :state)))
    EquivalentClasses(:Liquid ObjectIntersectionOf(:Matter ObjectExactCardinality(1 :state)))
    EquivalentClasses(:Gas ObjectIntersectionOf(:Matter ObjectExactCardinality(1 :state)))
    EquivalentClasses(:Ice ObjectIntersectionOf(:Matter ObjectExactCardinality(1 :state)))
    DisjointClasses(:Solid :Liquid) DisjointClasses(:Solid :Gas) DisjointClasses(:Liquid :Gas)
    SubClassOf(:Glacier ObjectSomeValuesFrom(:madeOf :Ice))
"""


def named(name):
    return Class(NAMESPACE + name)


def graph_of(source, **options):
    reasoner = Reasoner(axioms(source), "native") if isinstance(source, str) else source
    return dependency_graph(reasoner, reasoner.coherence(Budget()), Budget(), **options)


def names(entities):
    return sorted(local_name(entity.iri) for entity in entities)


def statuses(graph):
    return {local_name(entity.iri): graph.status(entity) for entity in graph}


def inherited_from(entity, justification, every):
    return {
        other
        for other, theirs in every.items()
        if (type(other) is Class or type(entity) is not Class)
        and any(each < justification for each in theirs)
    }


def check_against_the_definition(reasoner, every):
    quick, exact = graph_of(reasoner), graph_of(reasoner, exact=True)
    for entity, justifications in every.items():
        parents = [inherited_from(entity, each, every) for each in justifications]
        status = "derived" if all(parents) else "partially-derived" if any(parents) else "root"
        assert exact.status(entity) == status
        assert bool(exact.parents(entity)) == any(parents)
        for graph in (quick, exact):
            assert set(graph.parents(entity)) <= every.keys()
            shown = graph.justification(entity, Budget())
            assert shown in justifications
            if entity in graph.roots:
                assert not inherited_from(entity, shown, every)
                assert graph.dependant_count(entity) == len(graph.dependants(entity))
            else:
                assert graph.roots_of(entity)
    every_one = {each for justifications in every.values() for each in justifications}
    found = [core.axioms for core in Mips(reasoner, Budget())]
    least = {each for each in every_one if not any(other < each for other in every_one)}
    assert (set(found), len(found)) == (least, len(least))


def test_roots_and_mips_of_random_ontologies():
    for ontology, reasoner, goals in faulty_ontologies(range(150)):
        if goals != [INCONSISTENCY]:
            entities = reasoner.coherence(Budget()).unsatisfiable
            every = {
                entity: all_justifications(ontology, unsatisfiability_axiom(entity))
                for entity in entities
            }
            check_against_the_definition(reasoner, every)


@pytest.mark.parametrize("seed", range(12))
def test_roots_and_mips_of_hierarchies_with_many_empty_classes(seed):
    rng = random.Random(seed)
    classes = [named(f"C{number}") for number in range(30)]
    ontology = [
        SubClassOf(each, rng.choice(classes[:n][-4:])) for n, each in enumerate(classes) if n
    ]
    ontology += [SubClassOf(*rng.sample(classes, 2)) for _ in range(2)]
    ontology.append(SubClassOf(rng.choice(classes), ObjectUnionOf(tuple(rng.sample(classes, 2)))))
    ontology += [
        DisjointClasses((classes[0], classes[1])),
        DisjointClasses(tuple(rng.sample(classes, 2))),
    ]
    reasoner = Reasoner(ontology, "native")
    entities = reasoner.coherence(Budget()).unsatisfiable
    every = {
        each: set(Justifications(reasoner, unsatisfiability_axiom(each), Budget()))
        for each in entities
    }
    check_against_the_definition(reasoner, every)


def test_classes_that_share_contradictions_are_all_roots():
    graph = graph_of(THREE_ALIKE)
    assert (
        names(graph.roots) == names(graph.roots_of(named("Glacier"))) == ["Gas", "Liquid", "Solid"]
    )
    exact = statuses(graph_of(THREE_ALIKE, exact=True))
    assert (exact["Gas"], exact["Ice"]) == ("partially-derived", "derived")


def test_a_parent_that_nobody_stated_is_found_with_its_links():
    links = "SubClassOf(:Calf :Cow) SubClassOf(:Calf ObjectSomeValuesFrom(:eats :Fish))"
    graph = graph_of(f"""{links} DisjointClasses(:Hunter :Cow)
        EquivalentClasses(:Hunter ObjectIntersectionOf(:Cow ObjectSomeValuesFrom(:eats :Fish)))""")
    assert statuses(graph) == {"Hunter": "root", "Calf": "derived"}
    assert set(graph.links(named("Calf"), named("Hunter"))) == set(axioms(links))


def test_mutual_dependencies_leave_somewhere_to_start():
    text = "SubClassOf(:A owl:Nothing) SubClassOf(:B owl:Nothing) EquivalentClasses(:A :B)"
    assert graph_of(text).roots
    assert set(statuses(graph_of(text, exact=True)).values()) == {"partially-derived"}


def test_an_equivalent_class_is_not_a_parent():
    graph = graph_of(
        "SubClassOf(:R owl:Nothing) SubClassOf(:A :R) EquivalentClasses(:A :B)", exact=True
    )
    assert names(graph.parents(named("A"))) == ["R"]


def test_a_property_inherits_from_a_class_but_no_class_from_a_property():
    graph = graph_of("""
        SubClassOf(:A owl:Nothing) ObjectPropertyRange(:p :A)
        ObjectPropertyRange(:q owl:Nothing) SubClassOf(:B ObjectSomeValuesFrom(:q owl:Thing))
    """)
    assert statuses(graph) == {"A": "root", "p": "derived", "q": "root", "B": "root"}


def test_a_long_chain_needs_no_recursion_and_its_root_comes_first():
    chain = [SubClassOf(named(f"L{n + 1}"), named(f"L{n}")) for n in range(5000)]
    graph = graph_of(
        Reasoner(
            [unsatisfiability_axiom(named("Lone")), unsatisfiability_axiom(named("L0")), *chain],
            "native",
        )
    )
    assert graph.roots == [named("L0"), named("Lone")]
    assert graph.dependant_count(named("L0")) == 5000


def test_an_estimate_does_not_depend_on_what_was_found_before_an_edit():
    own = axiom("DisjointClasses(:B :X)")
    reasoner = Reasoner(
        [own, *axioms("SubClassOf(:A owl:Nothing) SubClassOf(:B :A) SubClassOf(:B :X)")]
    )
    graph = graph_of(reasoner, exact=True)
    reasoner.update(axioms("SubClassOf(:C :B)"))
    graph = graph_of(reasoner, previous=graph)
    assert statuses(graph) == statuses(graph_of(Reasoner(reasoner.axioms)))
    assert not graph.is_exact
    reasoner.update(removed=[own])
    graph = graph_of(reasoner, previous=graph)
    assert statuses(graph)["B"] == "derived"
    assert own not in graph.justification(named("B"), Budget())


def test_without_time_there_is_still_a_root_and_a_reason():
    reasoner = Reasoner(axioms(THREE_ALIKE), "native")
    graph = dependency_graph(reasoner, reasoner.coherence(Budget()), Budget(0), exact=True)
    assert graph.roots
    assert not graph.complete
    assert "time" in graph.reason


def test_mips_of_a_coherent_and_of_an_inconsistent_ontology():
    none = Mips(Reasoner(axioms("SubClassOf(:A :B)")), Budget())
    assert (list(none), none.entailed, none.complete) == ([], False, True)
    some = Mips(Reasoner(axioms("SubClassOf(:A owl:Nothing) ClassAssertion(:A :a)")), Budget())
    assert [core.owners for core in some] == [(named("A"),)]
    assert not some.complete
    assert "inconsistent" in some.reason
