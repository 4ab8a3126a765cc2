"""What is reported does not depend on the terms that the process met before."""

import subprocess
import sys
from pathlib import Path

SCRIPT = """
import random, sys
from owl_lsp.model import expressions as ex
from owl_lsp.reasoning.normalization.concepts import concept_of, role_of

names = list("ABCDrstabc")
random.Random(sys.argv[1]).shuffle(names)
for name in names:
    iri = "http://example.org/random#" + name
    concept_of(ex.Class(iri)), concept_of(ex.NamedIndividual(iri)), role_of(ex.ObjectProperty(iri))

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.random_ontology import random_ontology

seeds = list(range(60))
random.Random(sys.argv[1]).shuffle(seeds)
for seed in seeds:
    reasoner = Reasoner(random_ontology(random.Random(seed)), "native")
    coherence = reasoner.coherence(Budget())
    goals = [unsatisfiability_axiom(each) for each in coherence.unsatisfiable]
    for goal in goals if coherence.consistent else [INCONSISTENCY]:
        found = Justifications(reasoner, goal, Budget())
        print(seed, goal, ascii([sorted(map(sort_key, each)) for each in found]))
"""


def test_justifications_come_in_the_same_order_in_every_process():
    first, second = (
        sorted(
            subprocess.check_output(
                [sys.executable, "-c", SCRIPT, history], cwd=Path(__file__).parents[3]
            ).splitlines()
        )
        for history in ("one", "another")
    )
    assert len(first) > 30
    assert first == second
