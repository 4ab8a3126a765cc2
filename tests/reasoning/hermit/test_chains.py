"""HermiT's answers do not depend on how chains, inverses and keys are written or ordered."""

import random

from tests.support.hermit_batch import hermit_verdicts, needs_jdk
from tests.support.ontology import axioms

CHAIN = """
    SubObjectPropertyOf(ObjectPropertyChain(:linkedTo :drainsInto) :drainsInto)
    SubObjectPropertyOf(:drainsInto :above) InverseObjectProperties(:below :above)
    ClassAssertion(ObjectSomeValuesFrom(:linkedTo ObjectSomeValuesFrom(:drainsInto :Sea)) :pond)
"""
INCONSISTENT = [
    CHAIN + "ClassAssertion(ObjectAllValuesFrom(:above ObjectComplementOf(:Sea)) :pond)",
    CHAIN + "ClassAssertion(ObjectMaxCardinality(0 ObjectInverseOf(:below) :Sea) :pond)",
    CHAIN
    + """InverseObjectProperties(:below ObjectInverseOf(:below))
    DisjointClasses(ObjectOneOf(:pond) ObjectMinCardinality(1 ObjectInverseOf(:below) :Sea))""",
    """TransitiveObjectProperty(:in) HasKey(:Gate (:in) ()) DifferentIndividuals(:a :b)
    ClassAssertion(:Gate :a) ClassAssertion(:Gate :b) ObjectPropertyAssertion(:in :a :wall)
    ClassAssertion(ObjectSomeValuesFrom(:in ObjectHasValue(:in :wall)) :b)""",
    """HasKey(owl:Thing () (:day :room)) DifferentIndividuals(:a :b)
    DataPropertyAssertion(:day :a "1999-09-09"^^xsd:date) DataPropertyAssertion(:room :a "7")
    DataPropertyAssertion(:day :b "1999-09-09"^^xsd:date) DataPropertyAssertion(:room :b "7")""",
]
CONSISTENT = [
    CHAIN + "ClassAssertion(ObjectAllValuesFrom(:below ObjectComplementOf(:Sea)) :pond)",
    """HasKey(owl:Thing () (:day)) DifferentIndividuals(:a :b)
    DataPropertyAssertion(:day :a "1999-09-09"^^xsd:date)
    DataPropertyAssertion(:day :b "1999-09-10"^^xsd:date)""",
]


@needs_jdk
def test_in_every_order():
    rng = random.Random(0)
    texts = [text for text in (*INCONSISTENT, *CONSISTENT) for _ in range(6)]
    shuffled = [rng.sample(each, len(each)) for each in map(axioms, texts)]
    verdicts = [each.reason or each.consistent for each in hermit_verdicts(shuffled, 30)]
    assert verdicts == [text in CONSISTENT for text in texts]
