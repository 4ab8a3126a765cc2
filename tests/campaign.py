"""The long differential campaign: python -m tests.campaign [--rules] FIRST_SEED COUNT

Each seed is one random ontology, with SWRL rules if asked. It is decided by the reasoner, by the
bare tableau, by the replayed inferences and, where a JDK is present, by HermiT. Each also gives
one entailment and one walk of edits. The search for small models checks the traces, settles
disagreements, and stands in for HermiT where that gives no answer.
"""

import argparse
import shutil
import sys
import traceback
from collections import Counter

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.axioms import DLSafeRule
from owl_lsp.reasoning.answers import unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.differential import (
    check_arithmetic,
    check_edit_walk,
    check_elimination,
    check_entailment,
    check_walk_among_individuals,
    checked_coherence,
    ontology,
    ontology_with_rules,
)
from tests.support.hermit_batch import hermit_verdicts, predicates
from tests.support.small_models import find_model

BATCH = 1000
SECONDS = 3
LARGEST_MODEL = 6


def compare(axioms, coherence, verdict):
    if verdict is None or verdict.consistent is None:
        return confirm_by_small_models(axioms, coherence)
    if coherence.consistent != verdict.consistent:
        refuted = coherence.consistent and find_model(axioms) is not None
    elif disputed := coherence.unsatisfiable.keys() ^ verdict.unsatisfiable:
        refuted = all(
            find_model(axioms, unsatisfiability_axiom(each).sub) is not None for each in disputed
        )
    else:
        return "agreed"
    return "a small model refutes HermiT" if refuted else "DISAGREES with HermiT"


def confirm_by_small_models(axioms, coherence):
    """That a trace has no small model has been checked already."""
    satisfiable = [each for each in predicates(axioms) if each not in coherence.unsatisfiable]
    if coherence.consistent and not (
        find_model(axioms, max_size=LARGEST_MODEL)
        and all(
            find_model(axioms, unsatisfiability_axiom(each).sub, max_size=LARGEST_MODEL)
            for each in satisfiable
        )
    ):
        return "no answer from HermiT, and no small model"
    return "agreed with small models"


def rules_matter(axioms, coherence):
    rest = [each for each in axioms if not isinstance(each, DLSafeRule)]
    other = Reasoner(rest, "native").coherence(Budget(SECONDS))
    return other.consistent != coherence.consistent or (
        other.unsatisfiable.keys() != coherence.unsatisfiable.keys()
    )


def run(seed, source, verdict, outcomes):
    axioms = source(seed)
    try:
        coherence = checked_coherence(axioms, Budget(SECONDS))
        check_arithmetic(axioms, Budget(SECONDS))
        check_elimination(axioms, Budget(SECONDS))
        check_entailment(seed, Budget(SECONDS), source)
        if source is ontology:
            check_edit_walk(seed, 6, Budget(SECONDS))
            check_walk_among_individuals(seed, 12, Budget(SECONDS))
        else:
            check_edit_walk(seed, 24, Budget(SECONDS), axioms)
    except UndecidedError as error:
        return f"undecided: {error}"
    except Exception:
        print(seed, traceback.format_exc(), flush=True)
        return "FAILED"
    if not coherence.complete:
        reason = coherence.inconsistency.reason or next(iter(coherence.undecided.values()))
        return f"undecided: {reason}"
    if source is ontology_with_rules:
        outcomes["(the rules change the answer)"] += rules_matter(axioms, coherence)
    return compare(axioms, coherence, verdict)


def main(first, count, source):
    outcomes = Counter()
    for start in range(first, first + count, BATCH):
        seeds = range(start, min(start + BATCH, first + count))
        with_java = shutil.which("javac") is not None
        verdicts = hermit_verdicts(map(source, seeds)) if with_java else [None] * len(seeds)
        for seed, verdict in zip(seeds, verdicts, strict=True):
            outcome = run(seed, source, verdict, outcomes)
            outcomes[outcome] += 1
            if not outcome.startswith("agreed"):
                print(seed, outcome, flush=True)
        print(dict(outcomes), flush=True)
    return bool(outcomes["FAILED"] or outcomes["DISAGREES with HermiT"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rules", action="store_true")
    parser.add_argument("first_seed", type=int)
    parser.add_argument("count", type=int)
    options = parser.parse_args()
    source = ontology_with_rules if options.rules else ontology
    sys.exit(main(options.first_seed, options.count, source))
