"""The long differential campaign: python -m tests.campaign FIRST_SEED COUNT

Each seed is one random ontology. It is decided by the reasoner, by the bare tableau, by the
replayed inferences and, where a JDK is present, by HermiT. Each also gives one entailment and
one walk of edits. The search for small models checks the traces and settles disagreements.
"""

import shutil
import sys
import traceback
from collections import Counter

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.reasoning.answers import unsatisfiability_axiom
from tests.support.differential import (
    check_arithmetic,
    check_edit_walk,
    check_elimination,
    check_entailment,
    check_walk_among_individuals,
    checked_coherence,
    ontology,
)
from tests.support.hermit_batch import hermit_verdicts
from tests.support.small_models import find_model

BATCH = 1000
SECONDS = 3


def compare(axioms, coherence, verdict):
    if verdict.consistent is None:
        return "HermiT gave no answer"
    if coherence.consistent != verdict.consistent:
        refuted = coherence.consistent and find_model(axioms) is not None
    elif disputed := coherence.unsatisfiable.keys() ^ verdict.unsatisfiable:
        refuted = all(
            find_model(axioms, unsatisfiability_axiom(each).sub) is not None for each in disputed
        )
    else:
        return "agreed"
    return "a small model refutes HermiT" if refuted else "DISAGREES with HermiT"


def run(seed, verdict):
    axioms = ontology(seed)
    try:
        coherence = checked_coherence(axioms, Budget(SECONDS))
        check_arithmetic(axioms, Budget(SECONDS))
        check_elimination(axioms, Budget(SECONDS))
        check_entailment(seed, Budget(SECONDS))
        check_edit_walk(seed, 6, Budget(SECONDS))
        check_walk_among_individuals(seed, 12, Budget(SECONDS))
    except UndecidedError:
        return "undecided"
    except Exception:
        print(seed, traceback.format_exc(), flush=True)
        return "FAILED"
    if not coherence.complete:
        return "undecided"
    return compare(axioms, coherence, verdict) if verdict else "agreed"


def main(first, count):
    outcomes = Counter()
    for start in range(first, first + count, BATCH):
        seeds = range(start, min(start + BATCH, first + count))
        with_java = shutil.which("javac") is not None
        verdicts = hermit_verdicts(map(ontology, seeds)) if with_java else [None] * len(seeds)
        for seed, verdict in zip(seeds, verdicts, strict=True):
            outcome = run(seed, verdict)
            outcomes[outcome] += 1
            if outcome != "agreed":
                print(seed, outcome, flush=True)
        print(dict(outcomes), flush=True)
    return bool(outcomes["FAILED"] or outcomes["DISAGREES with HermiT"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
