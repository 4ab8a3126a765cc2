"""What each construct of SROIQ(D) makes unsatisfiable, and that each axiom is needed for it."""

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.vocabulary import local_name
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.ontology import axioms

INCONSISTENT = "inconsistent"

# Each ontology is one justification for its verdict: without any one axiom, the verdict goes.
CASES = {
    "union by cases": ("X", """
        SubClassOf(:X ObjectUnionOf(:A :B)) SubClassOf(:A :C) SubClassOf(:B :C)
        DisjointClasses(:X :C :D)"""),
    "a rule about everything": ("X", "SubClassOf(owl:Thing ObjectComplementOf(:X))"),
    "self-disjointness": ("X", "DisjointClasses(:X :X)"),
    "inverse": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r :A)) InverseObjectProperties(:r :s)
        SubClassOf(:A ObjectAllValuesFrom(:s ObjectComplementOf(:X)))"""),
    "transitive subproperty": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :A)))
        TransitiveObjectProperty(:r) SubObjectPropertyOf(:r :s)
        SubClassOf(:X ObjectAllValuesFrom(:s ObjectComplementOf(:A)))"""),
    "min 1 counts nothing": ("X", """
        SubClassOf(:X ObjectMinCardinality(1 :r ObjectMinCardinality(1 :r :A)))
        TransitiveObjectProperty(:r) SubClassOf(:X ObjectAllValuesFrom(:r ObjectComplementOf(:A)))
        """),
    "max 0 counts nothing": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :A)))
        SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)
        SubClassOf(:X ObjectMaxCardinality(0 :t :A))"""),
    "exactly 0 counts nothing": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :A)))
        TransitiveObjectProperty(:r) SubClassOf(:X ObjectExactCardinality(0 :r :A))"""),
    "an endless line with a start in a bounded group": ("X", """
        SubClassOf(:X :A) SubClassOf(:X ObjectAllValuesFrom(ObjectInverseOf(:next) owl:Nothing))
        SubClassOf(:A ObjectSomeValuesFrom(:next :A)) InverseFunctionalObjectProperty(:next)
        SubClassOf(:A ObjectHasValue(:in :group))
        ClassAssertion(ObjectMaxCardinality(4 ObjectInverseOf(:in)) :group)"""),
    "domain through a chain": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s owl:Thing)))
        SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyDomain(:t :A)
        DisjointClasses(:X :A)"""),
    "recursive chain": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s ObjectSomeValuesFrom(:s :A))))
        SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)
        DisjointClasses(:X ObjectSomeValuesFrom(:r :A))"""),
    "functional merge": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r :A)) SubClassOf(:X ObjectSomeValuesFrom(:s :B))
        SubObjectPropertyOf(:s :r) FunctionalObjectProperty(:r) DisjointClasses(:A :B)"""),
    "merge into the predecessor": ("X", """
        SubClassOf(:X ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(ObjectInverseOf(:r) :A)))
        InverseFunctionalObjectProperty(:r) DisjointClasses(:X :A)"""),
    "qualified counting": ("X", """
        SubClassOf(:X ObjectMinCardinality(3 :r)) SubClassOf(:X ObjectMaxCardinality(1 :r :A))
        SubClassOf(:X ObjectMaxCardinality(1 :r ObjectComplementOf(:A)))"""),
    "arithmetic": ("X", """
        SubClassOf(:X ObjectMinCardinality(200000 :r :A))
        SubClassOf(:X ObjectMinCardinality(300000 :r :B))
        SubClassOf(:X ObjectMaxCardinality(499999 :r)) DisjointClasses(:A :B)"""),
    "one of many successors counts its predecessor": ("X", """
        SubClassOf(:X ObjectMinCardinality(70 :r :A)) InverseFunctionalObjectProperty(:r)
        SubClassOf(:A ObjectSomeValuesFrom(ObjectInverseOf(:r) ObjectComplementOf(:X)))"""),
    "too few values": ("X", """
        SubClassOf(:X DataMinCardinality(1000 :p)) DataPropertyRange(:p xsd:byte)"""),
    "too few individuals": ("X", """
        SubClassOf(:X ObjectMinCardinality(3 :r :A)) SubClassOf(:A ObjectOneOf(:a :b))"""),
    "a nominal that counts its predecessors": ("X", """
        SubClassOf(:X ObjectMinCardinality(3 :r :A)) SubClassOf(:A ObjectHasValue(:s :a))
        ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(:s)) :a)"""),
    "self and irreflexivity": ("X", """
        SubClassOf(:X ObjectHasSelf(:r)) SubObjectPropertyOf(:r :s)
        IrreflexiveObjectProperty(:s)"""),
    "reflexivity": ("X", """
        ReflexiveObjectProperty(:r) ObjectPropertyRange(:r :A) DisjointClasses(:X :A)"""),
    "asymmetry": ("r", "AsymmetricObjectProperty(:r) SymmetricObjectProperty(:r)"),
    "disjoint properties through inverses": ("r", """
        SubObjectPropertyOf(ObjectInverseOf(:r) :s) SubObjectPropertyOf(:r :t)
        DisjointObjectProperties(ObjectInverseOf(:s) :t)"""),
    "top property": ("X", """
        SubClassOf(:X ObjectAllValuesFrom(owl:topObjectProperty :A))
        ClassAssertion(ObjectComplementOf(:A) :a)"""),
    "bottom property": ("p", "SubDataPropertyOf(:p owl:bottomDataProperty)"),
    "datatype definition": ("X", """
        DatatypeDefinition(:small
            DatatypeRestriction(xsd:integer xsd:maxExclusive "3"^^xsd:integer))
        DataPropertyRange(:p :small) SubClassOf(:X DataHasValue(:p "3.0"^^xsd:decimal))"""),
    "disjoint data properties": ("X", """
        DisjointDataProperties(:p :q) SubClassOf(:X DataMinCardinality(2 :p xsd:boolean))
        SubClassOf(:X DataSomeValuesFrom(:q xsd:boolean))"""),
    "disjoint union": ("X", """
        DisjointUnion(:A :B :C) SubClassOf(:X ObjectIntersectionOf(:B :C))"""),
    "key": (INCONSISTENT, """
        HasKey(:A (:r) (:p)) ClassAssertion(:A :a) ClassAssertion(:A :b) DifferentIndividuals(:a :b)
        ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :b :c)
        DataPropertyAssertion(:p :a "1"^^xsd:int) DataPropertyAssertion(:p :b "01"^^xsd:byte)"""),
    "negative assertion": (INCONSISTENT, """
        NegativeObjectPropertyAssertion(:r :a :c) SameIndividual(:b :c)
        ObjectPropertyAssertion(:r :a :b)"""),
    "anonymous individual": (INCONSISTENT, """
        ClassAssertion(:A _:x) ObjectPropertyAssertion(:r :a _:x)
        ObjectPropertyRange(:r ObjectComplementOf(:A))"""),
}  # fmt: skip


def entailed(ontology, verdict):
    coherence = Reasoner(ontology, "native").coherence(Budget())
    assert coherence.complete
    if not coherence.consistent:
        return INCONSISTENCY, coherence.inconsistency.trace
    for entity in coherence.unsatisfiable:
        if local_name(entity.iri) == verdict:
            return unsatisfiability_axiom(entity), coherence.trace(entity)
    return None


@pytest.mark.parametrize(("verdict", "text"), CASES.values(), ids=CASES)
def test_each_axiom_is_needed_and_traced(verdict, text):
    ontology = axioms(text)
    goal, trace = entailed(ontology, verdict)
    assert (goal is INCONSISTENCY) == (verdict == INCONSISTENT)
    assert trace == set(ontology)
    for dropped in ontology:
        assert entailed([each for each in ontology if each is not dropped], verdict) is None


@pytest.mark.parametrize(
    "text",
    [
        """SubClassOf(:X ObjectSomeValuesFrom(:r :A)) InverseFunctionalObjectProperty(:r)
           SubClassOf(:A ObjectSomeValuesFrom(:r :A))
           SubClassOf(:X ObjectMaxCardinality(0 ObjectInverseOf(:r)))""",
        """SubClassOf(:X ObjectMinCardinality(200000 :r :A))
           SubClassOf(:X ObjectMinCardinality(300000 :r :B))
           SubClassOf(:X ObjectMaxCardinality(300000 :r))""",
        "SubClassOf(:X DataMinCardinality(256 :p xsd:byte))",
        """HasKey(:A (:r) ()) ClassAssertion(:A :a) ClassAssertion(:A :b)
           DifferentIndividuals(:a :b)
           ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r :b _:x)""",
    ],
    ids=["only infinite models", "shared successors", "just enough values", "unnamed key value"],
)
def test_coherent(text):
    coherence = Reasoner(axioms(text), "native").coherence(Budget())
    assert coherence.complete and coherence.consistent and not coherence.unsatisfiable
