import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.vocabulary import local_name
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.ontology import axioms

BASE = """DisjointClasses(:Land :Sea) SubClassOf(:Bay :Sea) SubClassOf(:Cape :Land)
    SubClassOf(:Cape ObjectSomeValuesFrom(:faces :Bay)) ClassAssertion(:Cape :horn)"""


@pytest.fixture
def reasoner():
    made = Reasoner(axioms(BASE), "native")
    assert unsatisfiable(made) == set()
    return made


def unsatisfiable(reasoner, seconds=60):
    coherence = reasoner.coherence(Budget(seconds))
    assert coherence.complete
    return {local_name(e.iri) for e in coherence.unsatisfiable} if coherence.consistent else None


def test_an_undo_takes_no_reasoning_and_the_next_edit_is_still_checked(reasoner):
    mistake = axioms("SubClassOf(:Bay :Land)")
    for _ in range(2):
        reasoner.update(mistake)
        assert unsatisfiable(reasoner) is None
        reasoner.update(removed=mistake)
        assert unsatisfiable(reasoner, seconds=0) == set()
        reasoner.restore_witnesses(Budget())


def test_a_new_definition_reopens_only_the_class_that_it_defines(reasoner):
    reasoner.update(
        axioms("""EquivalentClasses(:Odd
            ObjectIntersectionOf(:Bay :Land ObjectSomeValuesFrom(:faces :Sea)))""")
    )
    assert [local_name(e.iri) for e in reasoner.coherence(Budget(0)).undecided] == ["Odd"]
    assert unsatisfiable(reasoner) == {"Odd"}


@pytest.mark.parametrize(
    ("before", "definition"),
    [
        ("", "EquivalentClasses(:Bay ObjectComplementOf(:Sea))"),
        ("", "EquivalentClasses(:Odd ObjectComplementOf(:Odd))"),
        (
            """HasKey(:Odd () ()) ClassAssertion(:Sea :sea)""",
            "EquivalentClasses(:Odd ObjectUnionOf(:Land :Sea))",
        ),
        (
            "SubClassOf(:Odd owl:Nothing)",
            "EquivalentClasses(:Odd ObjectSomeValuesFrom(:faces :Sea))",
        ),
    ],
)
def test_a_definition_that_constrains_other_classes_is_checked(reasoner, before, definition):
    reasoner.update(axioms(before))
    assert unsatisfiable(reasoner) is not None
    reasoner.update(axioms(definition))
    assert unsatisfiable(reasoner) is None
