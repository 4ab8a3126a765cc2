"""The size of proofs' steps, and the time of a proof beside that of its justification.

The goals are the inconsistency, or else a sample of the unsatisfiable entities and of the
subsumptions that are not stated. The justification is the first that `explain` would stream.
The targets are 95% of steps with at most three premises, and at most 3 for the ratio.
"""

import random
import time
from statistics import median, quantiles

from benchmarks.corpus import axioms_of, files, header, row
from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.explain.proofs.proof import prove
from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.expressions import Class, signature
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner

INCOHERENT = "CHEM-A DICE-A Economy MGED University koala mad_cows miniTambis pizza proton tambis"
MERGED = "Lily-cmt-conference VeeAlign-edas-iasted LogMapLt-mouse-human dbpedia_2014 km1500-tbox"
FILES = [
    *(f"incoherent/{name}.ofn" for name in f"{INCOHERENT} {MERGED}".split()),
    *(f"inconsistent/{name}-instances.ofn" for name in ("Economy", "koala", "tambis")),
    *(f"coherent/{name}.ofn" for name in ("galen", "sio", "wine")),
    "projects/oeo/oeo.omn",
    "projects/po/plant-ontology.obo",
]
SAMPLE = 20


def goals_of(reasoner):
    coherence, choose = reasoner.coherence(Budget()), random.Random(1)
    if not coherence.consistent:
        return [INCONSISTENCY]

    def sample(terms):
        return choose.sample(sorted(terms, key=sort_key), min(SAMPLE, len(terms)))

    stated = set(reasoner.axioms)
    classes = {e for axiom in stated for e in signature(axiom) if isinstance(e, Class)}
    inferred = {
        SubClassOf(sub, sup)
        for sub in sample(classes.difference(coherence.unsatisfiable))
        for sup in reasoner.superclasses(sub, Budget()) or ()
    }
    unsatisfiable = map(unsatisfiability_axiom, sample(coherence.unsatisfiable))
    return [*unsatisfiable, *sample(inferred - stated)]


def measure(path):
    """For each goal: its proof, and the CPU seconds for the justification and for the proof."""
    reasoner = Reasoner(axioms_of(path), "native")
    for goal in goals_of(reasoner):
        start = time.process_time()
        justification = next(iter(Justifications(reasoner, goal, Budget(20))), None)
        middle = time.process_time()
        if justification is not None:
            proof = prove(goal, justification, Budget())
            yield proof, middle - start, time.process_time() - middle


def report(name, results):
    sizes = [len(step.premises) for proof, _, _ in results for step in proof if step.rule]
    ratios = [proving / justifying for _, justifying, proving in results]
    small = f"{sum(size <= 3 for size in sizes) / len(sizes):.1%}"
    tail = quantiles(ratios, n=20, method="inclusive")[-1] if ratios[1:] else ratios[0]
    row(name, len(results), len(sizes), small, max(sizes), median(ratios), tail, max(ratios))


def main():
    _, paths = files(__doc__, FILES)
    ratios = "Proof ÷ justification, median", "95th percentile", "Worst"
    header("File", "Proofs", "Steps", "With at most 3 premises", "Most premises", *ratios)
    everything = []
    for path in paths:
        results = list(measure(path))
        everything += results
        report(path.stem, results)
    report("All", everything)


if __name__ == "__main__":
    main()
