"""Whatever fix is offered, its edits give exactly the planned axioms."""

import random

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.fixes import quick_fixes
from owl_lsp.repair.plans import plan
from owl_lsp.repair.scopes import EVERYTHING
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import AxiomOccurrence
from tests.support.ide import Fixture
from tests.support.random_ontology import BASE, random_ontology
from tests.support.repairs import changed, faults


def offers(stated):
    """Each as its changes and the goals that it must end."""
    reasoner, settings = Reasoner(stated, "native"), RepairSettings()
    coherence = reasoner.coherence(Budget())
    goals = (
        [*map(unsatisfiability_axiom, coherence.unsatisfiable)]
        if coherence.consistent
        else [INCONSISTENCY]
    )
    for goal in goals[:1]:
        yield from (
            (fix.changes, {goal}) for fix in quick_fixes(reasoner, goal, settings, Budget())
        )
        yield plan(reasoner, EVERYTHING, settings, Budget()).changes, set(goals)


@pytest.mark.parametrize("syntax", [Format.FUNCTIONAL, Format.MANCHESTER])
def test_applying_a_fix_and_reading_again(syntax):
    count = 0
    for seed in range(70):
        places = [AxiomOccurrence("", None, each) for each in random_ontology(random.Random(seed))]
        text = render_document(places, {"": BASE}, None, (), syntax)
        stated = list(Fixture(text).project.logical_axioms)
        before = faults(stated)
        for changes, goals in offers(stated):
            fixture = Fixture(text)
            by_file = fixture.project.edits_for(changes)
            fixture.apply({uri: [e for p in own for e in p.edits] for uri, own in by_file.items()})
            result = fixture.project.logical_axioms
            assert not fixture.project.problems, fixture.text
            assert set(result) == set(changed(stated, changes)), (seed, fixture.text)
            after = faults(result)
            assert goals.isdisjoint(after), seed
            assert after <= before or INCONSISTENCY in before, seed
            count += 1
    assert count > 100
