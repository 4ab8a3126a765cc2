"""Each kind of evidence turns a choice that the logic leaves open."""

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import Change
from owl_lsp.model.vocabulary import local_name
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.plans import plan
from owl_lsp.repair.ranking.descriptions import Description
from owl_lsp.repair.scopes import EVERYTHING
from owl_lsp.repair.settings import History, RepairSettings
from tests.support.ontology import axiom, axioms
from tests.support.repairs import fixes, titles
from tests.support.sentences import text

RANGE = "ObjectPropertyRange(:carries :Cargo)"


def fleet(obeying, breaking):
    """A third sort of thing keeps a wider range from being everything."""
    uses = [(f"Barge{n}", f"Load{n}", "Cargo") for n in range(obeying)]
    uses += [(f"Yacht{n}", f"Trip{n}", "Voyage") for n in range(breaking)]
    return f"{RANGE} DisjointClasses(:Cargo :Voyage :Port)" + "".join(
        f"SubClassOf(:{user} ObjectSomeValuesFrom(:carries :{value})) SubClassOf(:{value} :{kind})"
        for user, value, kind in uses
    )


def misuse(number):
    return axiom(f"SubClassOf(:Yacht{number} ObjectSomeValuesFrom(:carries :Trip{number}))")


def planned(snippet, **settings):
    reasoner = Reasoner(axioms(snippet), "native")
    return plan(reasoner, EVERYTHING, RepairSettings(**settings), Budget(30))


def blamed(snippet, **settings):
    return {old for old, _ in planned(snippet, **settings).changes}


def describing(**descriptions):
    return lambda entity: descriptions.get(local_name(entity.iri), Description())


def test_misuses_of_a_guard_that_others_obey_are_one_event():
    found = planned(fleet(8, 4))
    assert set(found.changes) == {Change(misuse(n)) for n in range(4)}
    reason = "8 other uses obey the range of carries, and it is one of 4 alike"
    assert {text(step.reason) for step in found.steps} == {reason}
    assert fixes(fleet(8, 4), "Yacht0")[0].changes == (Change(misuse(0)),)


def test_a_guard_that_every_use_breaks_is_the_mistake():
    assert blamed(fleet(0, 4)) == {axiom(RANGE)}
    assert titles(fleet(0, 4), "Yacht0")[0].startswith("Widen the range")


def test_uses_of_an_inverse_or_a_subproperty_count():
    others = "".join(
        f"SubClassOf(:Load{n} :Cargo) SubClassOf(:Load{n} ObjectSomeValuesFrom(:aboard :Ship))"
        for n in range(5)
    )
    links = "InverseObjectProperties(:aboard :stows) SubObjectPropertyOf(:stows :carries)"
    assert blamed(fleet(0, 1) + others) == {axiom(RANGE)}
    assert blamed(fleet(0, 1) + others + links) == {misuse(0)}


@pytest.mark.parametrize("guard", [RANGE, RANGE + "ObjectPropertyRange(:carries :Voyage)"])
def test_a_guard_is_never_first_widened_to_everything(guard):
    snippet = (
        fleet(0, 3).replace(" :Port", "").replace(RANGE, guard)
        + "SubClassOf(owl:Thing ObjectUnionOf(:Cargo :Voyage))"
    )
    assert not fixes(snippet, "Yacht0")[0].changes[0].new
    assert not any(new for _, new in planned(snippet).changes)


def test_giving_up_a_guard_is_a_loss():
    best = fixes(fleet(0, 4), "Yacht0")[0]
    assert (best.lost, best.remark) == ((axiom(RANGE),), "loses 1 check")


TWO_PARENTS = "SubClassOf(:X :P) SubClassOf(:X :Q) DisjointClasses(:P :Q :R)"


@pytest.mark.parametrize(
    "description",
    [
        Description(definition="An X is a small {} that floats."),
        Description(definition="A {} with a keel."),
        Description(label="river {}"),
        Description(label="{} of burden"),
    ],
)
@pytest.mark.parametrize(("meant", "wrong"), [("boat", "Q"), ("race", "P")])
def test_the_text_names_the_parent_that_was_meant(description, meant, wrong):
    own = Description(*(each and each.format(meant) for each in description[:2]))
    describe = describing(X=own, P=Description("boat"), Q=Description("race"))
    assert blamed(TWO_PARENTS, describe=describe) == {axiom(f"SubClassOf(:X :{wrong})")}


@pytest.mark.parametrize(("busy", "wrong"), ["PQ", "QP"])
def test_a_parent_with_other_children_was_meant(busy, wrong):
    siblings = "".join(f"SubClassOf(:S{n} :{busy})" for n in range(5))
    assert blamed(TWO_PARENTS + siblings) == {axiom(f"SubClassOf(:X :{wrong})")}


@pytest.mark.parametrize("old", "PQ")
def test_what_is_said_with_a_deprecated_name_goes_first(old):
    describe = describing(**{old: Description(is_deprecated=True)})
    [step] = planned(TWO_PARENTS, describe=describe).steps
    assert step.changes == (Change(axiom(f"SubClassOf(:X :{old})")),)
    assert text(step.reason) == f"{old} is deprecated"


@pytest.mark.parametrize("number", range(4))
def test_a_new_axiom_is_blamed_whatever_else_speaks_for_it(number):
    snippet = fleet(8, 1)
    new = [misuse(0), *axioms(fleet(0, 1))[:2], axiom("SubClassOf(:Trip0 :Voyage)")][number]
    history = History("HEAD", "HEAD", [new])
    assert blamed(snippet, history=history) == {new}
    best = fixes(snippet, "Yacht0", history=history)[0]
    assert ([old for old, _ in best.changes], text(best.reason)) == ([new], "new since HEAD")


def test_a_fault_of_the_baseline_is_ranked_as_if_there_were_none():
    new = axioms("SubClassOf(:A :B) DisjointClasses(:A :B)")[:1]
    snippet = fleet(8, 4) + "SubClassOf(:A :B) DisjointClasses(:A :B)"
    assert blamed(snippet, history=History("HEAD", "HEAD", new)) == {*new, *map(misuse, range(4))}


def test_an_edited_axiom_is_restored():
    old, new = axioms("SubClassOf(:X :Root) SubClassOf(:X :Q)")
    history = History("HEAD", "HEAD", [new], [old])
    assert fixes(TWO_PARENTS, "X", history=history)[0].changes == (Change(new, (old,)),)


def test_upstream_changes_only_if_nothing_own_would_do_and_is_named_if_likelier():
    upstream = set(axioms(fleet(0, 0)))
    found = planned(fleet(0, 9), is_upstream=upstream.__contains__)
    assert upstream.isdisjoint(old for old, _ in found.changes)
    assert found.upstream.axiom is axiom(RANGE)
    offered = fixes(fleet(0, 9), "Yacht0", is_upstream=upstream.__contains__)
    assert offered and all(upstream.isdisjoint(dict(each.changes)) for each in offered)
    assert planned(fleet(8, 1), is_upstream=upstream.__contains__).upstream is None
    only_upstream = {"is_upstream": upstream.__contains__, "keep": lambda a: a not in upstream}
    assert blamed(fleet(0, 9), **only_upstream) == {axiom(RANGE)}


def test_a_change_that_the_file_cannot_say_is_not_offered():
    offered = fixes(fleet(0, 4), "Yacht0", can_write=lambda change: not change.new)
    assert offered and not any(new for each in offered for _, new in each.changes)


def test_a_misuse_inside_a_definition_goes_before_the_guard():
    parts = ":Barge ObjectSomeValuesFrom(:carries :Load0)"
    definition = "EquivalentClasses(:GrainBarge ObjectIntersectionOf({}))"
    wrong = definition.format(parts + " ObjectSomeValuesFrom(:carries :Voyage)")
    expected = Change(axiom(wrong), (axiom(definition.format(parts)),))
    assert planned(fleet(1, 0) + wrong).changes == (expected,)


def test_a_disjointness_that_is_one_of_a_series_outweighs_a_link_between_its_members():
    link, apart = "SubClassOf(:P :Q)", "DisjointClasses(:P :Q)"
    assert blamed(link + apart) == {axiom(apart)}
    assert blamed(link + apart + "DisjointClasses(:P :R) DisjointClasses(:Q :R)") == {axiom(link)}
