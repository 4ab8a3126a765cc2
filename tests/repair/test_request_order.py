import random

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.abduction.why_not import why_not
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.fixes import quick_fixes
from owl_lsp.repair.plans import plan
from owl_lsp.repair.ranking.table import repair_table
from owl_lsp.repair.scopes import EVERYTHING, ROOTS
from owl_lsp.repair.settings import RepairSettings
from tests.support.ontology import axiom, axioms
from tests.support.repairs import goal_for

TOOLS = ("Adze", "Awl", "Rasp")
STATED = axioms(
    "".join(f"SubClassOf(:{each} :Tool) SubClassOf(:{each} :Ware)" for each in TOOLS)
    + """
    DisjointClasses(:Tool :Ware) SubClassOf(:Bradawl :Awl)
    EquivalentClasses(:Kit ObjectIntersectionOf(:Ware :Box ObjectSomeValuesFrom(:holds :Tool)))
    SubClassOf(:Chest ObjectIntersectionOf(:Kit :Tool))
    """
)


def request(name, reasoner):
    settings, budget = RepairSettings(), Budget(30)
    if name in (EVERYTHING, ROOTS):
        return plan(reasoner, name, settings, budget)
    if name == "table":
        return repair_table(reasoner, ROOTS, settings, budget)
    if name == "why not":
        return why_not(reasoner, axiom("SubClassOf(:Box :Ware)"), budget)
    return list(quick_fixes(reasoner, goal_for(name), settings, budget))


def test_shuffled_requests_give_equal_fixes_and_edit_no_reasoner():
    names = [*TOOLS, "Chest", EVERYTHING, ROOTS, "table", "why not"]
    expected = {name: request(name, Reasoner(STATED, "native")) for name in names}
    assert all(expected[name] for name in names[:-1])
    for seed in range(3):
        reasoner = Reasoner(STATED, "native")
        reasoner.update = None
        order = random.Random(seed).sample(names, len(names))
        assert {name: request(name, reasoner) for name in order} == expected
