import random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import LABEL, RDF, RDFS, THING, XSD, local_name
from owl_lsp.reasoning.profile.profile import Profile
from tests.support.random_data import restriction, xsd
from tests.support.random_ontology import random_ontology

A, B = ex.Class("urn:A"), ex.Class("urn:B")
D, E, F = (ex.Datatype("urn:" + name) for name in "DEF")
INTEGER, DATE = ex.Datatype(XSD + "integer"), ex.Datatype(XSD + "date")
P, Q = ex.DataProperty("urn:p"), ex.DataProperty("urn:q")
TOM, SOMEBODY = ex.NamedIndividual("urn:tom"), ex.AnonymousIndividual("x", "")


def value(literal, role=P):
    return ax.DataPropertyAssertion(role, TOM, literal)


def note(literal):
    return ax.AnnotationAssertion(LABEL, ex.IRI("urn:A"), literal)


def rule(head):
    return ax.DLSafeRule((), (ax.Atom("ClassAtom", head, (ax.Variable("urn:v"),)),))


def shown(profile):
    return [
        f"{each.code}: " + each.message_template.format(*(local_name(e.iri) for e in each.entities))
        for each in profile.warnings()
    ]


def profile_of(axioms):
    profile = Profile()
    profile.update(axioms, [])
    return profile


CASES = {
    "not-owl2-dl: p is an object property here, but a data property elsewhere": [
        ax.Declaration(P),
        ax.FunctionalDataProperty(P),
        ax.SubClassOf(A, ex.ObjectHasSelf(ex.ObjectInverseOf(ex.ObjectProperty(P.iri)))),
    ],
    "not-owl2-dl: A is a datatype here, but a class elsewhere": [
        ax.SubClassOf(A, B),
        ax.Declaration(A),
        ax.Declaration(ex.Datatype(A.iri)),
    ],
    "not-owl2-dl: List is reserved vocabulary, which OWL 2 DL does not allow as a class": [
        ax.SubClassOf(A, ex.Class(RDF + "List"))
    ],
    "not-owl2-dl: label is reserved vocabulary, which OWL 2 DL does not allow as a data property": [
        note(xsd("a", "string")),
        value(xsd("a", "string"), ex.DataProperty(RDFS + "label")),
    ],
    "not-owl2-dl: E has 2 definitions": [
        ax.DatatypeDefinition(E, INTEGER),
        ax.DatatypeDefinition(E, ex.DataComplementOf(INTEGER)),
    ],
    "not-owl2-dl: F is defined by itself, through D": [
        ax.DatatypeDefinition(D, F),
        ax.DatatypeDefinition(F, ex.DataUnionOf((D, INTEGER))),
    ],
    "not-owl2-dl: integer is built in": [ax.DatatypeDefinition(INTEGER, INTEGER)],
    'not-owl2-dl: "{0}\\n" is not a valid integer': [value(xsd("{0}\n", "integer"))],
    "not-owl2-dl: The literal here is not a valid dateTime. This does not affect": [
        note(xsd("2020-01-01", "dateTime"))
    ],
    'not-owl2-dl: The facet minInclusive with the integer value "0" does not apply to double': [
        ax.DataPropertyRange(P, restriction("double", minInclusive=xsd(0, "integer")))
    ],
    "not-owl2-dl: OWL 2 DL allows no facets on a defined datatype such as D": [
        ax.DatatypeDefinition(D, INTEGER),
        ax.DataPropertyRange(
            P, ex.DatatypeRestriction(D, restriction("int", length=xsd(1, "int")).restrictions)
        ),
    ],
    "not-owl2-dl: OWL 2 DL allows no literals of type D": [
        ax.DatatypeDefinition(D, INTEGER),
        value(ex.Literal("1", D.iri, "")),
    ],
    "not-owl2-dl: OWL 2 DL allows only named individuals here, and _:x is anonymous": [
        ax.ClassAssertion(A, SOMEBODY),
        ax.SubClassOf(A, ex.ObjectOneOf((TOM, SOMEBODY))),
    ],
    "unsupported-datatype: date is not an OWL 2 datatype": [
        note(xsd("2020-01-01", "date")),
        ax.Declaration(DATE),
        value(xsd("2020-01-01", "date")),
    ],
    "unsupported-datatype: This integer literal has too many digits": [
        value(xsd("1" * 5000, "integer"))
    ],
}
"""The last axiom of each brings the warning about."""


@pytest.mark.parametrize("message", CASES)
def test_a_warning_comes_and_goes_with_its_axiom(message):
    *innocent, guilty = CASES[message]
    profile = profile_of(innocent)
    assert not any(each.startswith(message) for each in shown(profile))
    before = shown(profile)
    profile.update([guilty], [])
    assert [each[: len(message)] for each in shown(profile)] == [message]
    assert profile.warnings()[0].axiom is guilty
    profile.update([], [guilty])
    assert shown(profile) == before


def test_one_warning_for_each_cause():
    axioms = [value(xsd(day, "date"), role) for day in range(3) for role in (P, Q)]
    axioms += [ax.DataPropertyRange(P, restriction("date", minInclusive=xsd(0, "date")))]
    axioms += [rule(A), rule(B), note(xsd("x", "int")), note(xsd("y", "int"))]
    datatype, annotations = shown(profile_of(axioms))
    assert "date is not" in datatype and "2 such literals" in annotations


def test_owl2_dl_gets_no_warning():
    punned = [
        ax.ClassAssertion(THING, ex.NamedIndividual(A.iri)),
        ax.SubClassOf(A, ex.Class(P.iri)),
    ]
    assert shown(profile_of([*punned, ax.Declaration(P)])) == []
    for seed in range(200):
        assert shown(profile_of(random_ontology(random.Random(seed)))) == []


def test_edits_leave_the_warnings_of_a_fresh_start():
    rng = random.Random(0)
    pool = list(dict.fromkeys(axiom for axioms in CASES.values() for axiom in axioms))
    profile, present = Profile(), set()
    for _ in range(500):
        toggled = set(rng.sample(pool, 3))
        profile.update(toggled - present, toggled & present)
        present ^= toggled
        assert sorted(shown(profile)) == sorted(shown(profile_of(present)))
