import random
import shutil

import pytest

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import (
    BOTTOM_OBJECT_PROPERTY,
    NOTHING,
    THING,
    TOP_DATATYPE,
    TOP_OBJECT_PROPERTY,
    XSD,
)
from owl_lsp.reasoning.answers import unsatisfiability_axiom
from owl_lsp.reasoning.hermit import hermit
from owl_lsp.reasoning.hermit.hermit import Hermit
from tests.support.hermit_batch import hermit_verdicts, needs_jdk, predicates
from tests.support.random_data import restriction, xsd
from tests.support.random_ontology import random_ontology
from tests.support.small_models import find_model

pytestmark = pytest.mark.skipif(shutil.which("java") is None, reason="Java is not installed")

A, B = ex.Class("not an <IRI> #é"), ex.Class("urn:B")
R, S = ex.ObjectProperty("urn:pun"), ex.ObjectProperty("urn:s")
P = ex.DataProperty("urn:pun")
TOM, ANN = ex.NamedIndividual("urn:tom"), ex.NamedIndividual("urn:ann")
SOMEBODY = ex.AnonymousIndividual("x y", "file")
DATE, DAY, BAD = ex.Datatype(XSD + "date"), xsd("2020-01-01", "date"), xsd("one", "integer")


@pytest.mark.parametrize("most_single_questions", [0, 100])
def test_unsatisfiable_classes_and_properties(monkeypatch, most_single_questions):
    monkeypatch.setattr(hermit, "_MOST_SINGLE_QUESTIONS", most_single_questions)
    axioms = [ax.DisjointClasses((A, A, B)), ax.DataPropertyDomain(P, A)]
    axioms += [ax.ObjectPropertyDomain(R, B), ax.ObjectPropertyRange(S, A)]
    empty = {A, P, S, NOTHING, BOTTOM_OBJECT_PROPERTY}
    entities = [*empty, B, R, THING, ex.Class("urn:unused")]
    assert Hermit().unsatisfiable(axioms, entities, Budget(60)) == empty
    assert Hermit().unsatisfiable([*axioms, ax.ClassAssertion(A, TOM)], [B], Budget(60)) is None


def test_consistency():
    assert not Hermit().inconsistent([], Budget(60))
    assert Hermit().inconsistent([ax.SubClassOf(THING, NOTHING)], Budget(60))


@pytest.mark.parametrize(
    ("axioms", "reason"),
    [
        ([ax.TransitiveObjectProperty(R), ax.FunctionalObjectProperty(R)], "not simple"),
        ([ax.ClassAssertion(ex.ObjectMinCardinality(10**20, R, NOTHING), TOM)], "HermiT"),
    ],
)
def test_a_refusal_is_undecided(axioms, reason):
    with pytest.raises(UndecidedError, match=reason):
        Hermit().inconsistent(axioms, Budget(60))


@needs_jdk
def test_odd_axioms_keep_their_meaning():
    def some(filler):
        return ax.ClassAssertion(ex.DataSomeValuesFrom(P, filler), TOM)

    def only(name):
        return ax.DataPropertyRange(P, ex.Datatype(XSD + name))

    empty_string = restriction("string", length=xsd(0, "int"))
    no_string = ex.DataComplementOf(ex.Datatype(XSD + "string"))
    inconsistent = [
        [ax.DataPropertyAssertion(P, TOM, BAD)],
        [some(ex.DataOneOf((BAD,)))],
        [some(DATE), ax.DataPropertyRange(P, ex.DataComplementOf(DATE))],
        [some(ex.DataComplementOf(TOP_DATATYPE))],
        [ax.DataPropertyAssertion(P, TOM, xsd(2, "integer")), only("double")],
        [ax.DataPropertyAssertion(P, TOM, xsd("Cg==", "base64Binary")), only("hexBinary")],
        [ax.ClassAssertion(ex.DataMinCardinality(3, P, TOP_DATATYPE), TOM), only("boolean")],
        [ax.DataPropertyAssertion(P, TOM, DAY), ax.DataPropertyDomain(P, NOTHING)],
        [some(ex.DataIntersectionOf((empty_string, no_string)))],
        [ax.HasKey(THING, (TOP_OBJECT_PROPERTY,)), ax.DifferentIndividuals((TOM, ANN))],
        [ax.DifferentIndividuals((TOM, TOM))],
        [ax.SameIndividual((TOM, SOMEBODY)), ax.DifferentIndividuals((TOM, SOMEBODY))],
        [ax.DisjointObjectProperties((R, R)), ax.ObjectPropertyAssertion(R, TOM, TOM)],
        [ax.DisjointUnion(A, (B, B)), ax.ClassAssertion(ex.ObjectUnionOf((A,)), TOM)],
    ]
    consistent = [
        [ax.NegativeDataPropertyAssertion(P, TOM, BAD)],
        [some(ex.DataOneOf((xsd("Cg==", "base64Binary"),))), only("base64Binary")],
        [some(ex.DataOneOf((BAD, DAY, xsd(" 1 ", "int")))), some(ex.DataComplementOf(DATE))],
        [some(restriction("double", minInclusive=xsd(0, "integer")))],
        [ax.DataPropertyAssertion(P, TOM, xsd('é"\\\n# 😀', "string"))],
        [ax.EquivalentClasses((A,)), ax.DisjointClasses((A,)), ax.ClassAssertion(A, SOMEBODY)],
        [ax.HasKey(A, (R,)), ax.HasKey(A, (P,)), ax.ClassAssertion(A, SOMEBODY)],
    ]
    verdicts = hermit_verdicts(inconsistent + consistent, 30)
    expected = [False] * len(inconsistent) + [True] * len(consistent)
    assert [verdict.reason or verdict.consistent for verdict in verdicts] == expected


@needs_jdk
def test_the_oracles_agree_on_random_ontologies():
    ontologies = [random_ontology(random.Random(seed)) for seed in range(40)]
    for axioms, verdict in zip(ontologies, hermit_verdicts(ontologies, 30), strict=True):
        model = find_model(axioms, max_size=5)
        assert (model is not None) == verdict.consistent
        if model:
            assert all(map(model.satisfies, axioms)) and model.instances(THING)
            assert verdict.unsatisfiable == {
                entity
                for entity in predicates(axioms)
                if not find_model(axioms, unsatisfiability_axiom(entity).sub, max_size=5)
            }
