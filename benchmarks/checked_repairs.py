"""Has HermiT, within ROBOT, check the repairs of networks and the list of MIPS.

A repaired network must be coherent, and incoherent again with any one removed correspondence.
Removing any minimal hitting set of the MIPS must leave a coherent ontology.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import peers
from benchmarks.corpus import axioms_of, files, header, row
from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.roots.mips import Mips
from owl_lsp.ide.batch.job import Inputs, Job
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.ranking.told_hierarchy import sort_key

HITTING_SETS = 20


def coherent(ontologies):
    """HermiT's verdict on each list of axioms."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.ofn") for number in range(len(ontologies))]
        for path, axioms in zip(paths, ontologies, strict=True):
            peers.write_flat(axioms, path)
        program = Path(__file__).with_name("Coherent.java")
        printed = subprocess.check_output(["java", "-cp", peers.ROBOT_JAR, program, *paths])
    return [json.loads(line) for line in printed.splitlines()[-len(paths) :]]


def check_network(alignment):
    """The file is named after its ontologies, as in cmt-ekaw.Lily.rdf."""
    one, other = (alignment.with_name(f"{n}.ofn") for n in alignment.name.split(".")[0].split("-"))
    job = Job(one, Inputs([other], [alignment]))
    plan = job.plan(None, False, (), ())
    removed = [change.old.axiom for change in plan.changes]
    kept = [axiom for axiom in job.project.logical_axioms if axiom not in removed]
    repaired, *restored = coherent([kept, *([*kept, axiom] for axiom in removed)])
    mappings, degree = len(job.project.mapping_axioms), plan.inconsistency_degree
    row(alignment.stem, mappings, degree or 0, len(removed), repaired, restored.count(False))
    return repaired and not any(restored)


def random_hitting_set(sets, rng):
    chosen = {axiom for each in sets for axiom in each}
    for axiom in rng.sample(sorted(chosen, key=sort_key), len(chosen)):
        if all(len(each & chosen) > 1 for each in sets if axiom in each):
            chosen.remove(axiom)
    return chosen


def check_mips(path):
    axioms, rng = axioms_of(path), random.Random(1)
    mips = Mips(Reasoner(axioms, "native"), Budget())
    sets = [each.axioms for each in mips]
    removals = [set(), *(random_hitting_set(sets, rng) for _ in range(HITTING_SETS))]
    before, *after = coherent([[a for a in axioms if a not in each] for each in removals])
    row(path.stem, len(sets), before, f"{sum(after)} of {len(after)}")
    return mips.complete and before == (not sets) and all(after)


def main():
    corpus, paths = files(__doc__, ["learned/learned-100.ofn"])
    if not peers.ROBOT_JAR:
        return print("skipped, since ROBOT is absent")
    header("Network", "Correspondences", "Degree", "Removed", "Coherent", "Needed removals")
    verdicts = [check_network(each) for each in sorted(corpus.glob("networks/*.rdf"))]
    print()
    header("File", "MIPS", "Coherent before", "Coherent without a hitting set")
    return not all(verdicts + [check_mips(each) for each in paths])


if __name__ == "__main__":
    sys.exit(main())
