"""Quick fixes and plans for a snippet of functional syntax."""

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.fixes import quick_fixes
from owl_lsp.repair.settings import RepairSettings
from tests.support.ontology import NAMESPACE, axioms
from tests.support.sentences import text


def goal_for(name):
    """Without a name, the inconsistency."""
    return unsatisfiability_axiom(Class(NAMESPACE + name)) if name else INCONSISTENCY


def fixes(snippet, name="A", **settings):
    reasoner = Reasoner(axioms(snippet), "native")
    return list(quick_fixes(reasoner, goal_for(name), RepairSettings(**settings), Budget(30)))


def titles(snippet, name="A", **settings):
    return [text(each.title) for each in fixes(snippet, name, **settings)]


def changed(stated, changes):
    gone = {old for old, _ in changes}
    kept = [each for each in stated if each not in gone]
    return list(dict.fromkeys([*kept, *(each for _, new in changes for each in new)]))


def faults(stated):
    """The goals that should not be entailed and are, by a fresh reasoner."""
    coherence = Reasoner(stated, "native").coherence(Budget(30))
    assert coherence.complete
    return (
        {*map(unsatisfiability_axiom, coherence.unsatisfiable)}
        if coherence.consistent
        else {INCONSISTENCY}
    )
