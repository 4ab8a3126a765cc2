"""How often the quick fixes touch one wrong axiom that was planted in a coherent ontology.

Each case is judged in a new process that gets the axioms in a random order, so nothing tells
where or when the wrong one was added. The variable SEED chooses the cases.
"""

import multiprocessing
import os
import pickle
import random
from collections import defaultdict
from contextlib import suppress
from itertools import islice
from statistics import mean

from benchmarks.corpus import axioms_of, files, header, row
from benchmarks.mistakes import KINDS, Stock
from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.inconsistency import causes
from owl_lsp.ide.repairs.settings import describe
from owl_lsp.ide.tuning import tune_interpreter
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.fixes import quick_fixes
from owl_lsp.repair.ranking.descriptions import Description
from owl_lsp.repair.scopes import ROOTS, first_goals
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace

FILES = [
    *(f"coherent/{name}.ofn" for name in ("wine", "sio", "dolce_all", "galen")),
    *(f"networks/{name}.ofn" for name in ("cmt", "conference", "confof", "ekaw")),
]
CASES, ATTEMPTS = 4, 40
"""For each kind of mistake in each ontology."""


def harmful(kind, stock, reasoner):
    """Distinct mistakes that make the ontology incoherent."""
    tried = set()
    for _ in range(ATTEMPTS):
        axiom = None
        with suppress(IndexError):  # The ontology has nothing of the sort to draw from.
            axiom = kind(stock)
        if axiom and axiom not in tried and axiom not in reasoner.axioms:
            tried.add(axiom)
            reasoner.update([axiom])
            after, is_dl = reasoner.coherence(Budget(10)), not reasoner.ignored_axioms
            reasoner.update(removed=[axiom])
            if is_dl and after.complete and (after.unsatisfiable or not after.consistent):
                yield axiom


def descriptions_of(path):
    """The labels and definitions, which an editor has too."""
    project = Workspace().project(uris.from_path(path))
    return {entity: describe(project, entity) for entity in project.all_entities}


def settings_with(descriptions):
    return RepairSettings(describe=lambda entity: descriptions.get(entity, Description()))


def judge(data):
    """For the first root: the axioms that each of three fixes changes, and a justification."""
    tune_interpreter()
    axioms, descriptions = pickle.loads(data)
    reasoner, budget = Reasoner(axioms, "native"), Budget(60)
    goal = first_goals(reasoner, ROOTS, budget)[0]
    justification = reasoner.justify(goal, reasoner.entails(goal, budget).trace, budget)
    known = list(causes(reasoner, budget)) if goal is INCONSISTENCY else ()
    fixes = islice(quick_fixes(reasoner, goal, settings_with(descriptions), budget, known), 3)
    return [[old for old, _ in fix.changes] for fix in fixes], justification


def cases(path, rng):
    axioms, descriptions = axioms_of(path), descriptions_of(path)
    reasoner, stock = Reasoner(axioms, "native"), Stock(axioms, rng)
    before = reasoner.coherence(Budget())
    assert before.consistent and not before.unsatisfiable, f"{path} is not coherent"
    for kind in KINDS:
        for planted in islice(harmful(kind, stock, reasoner), CASES):
            shuffled = rng.sample([*axioms, planted], len(axioms) + 1)
            yield kind, planted, pickle.dumps((shuffled, descriptions))


def main():
    _, paths = files(__doc__, FILES)
    rng, scores = random.Random(int(os.environ.get("SEED", 0))), defaultdict(list)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for kind, planted, data in (case for path in paths for case in cases(path, rng)):
            touched, justification = pool.apply(judge, (data,))
            hits = [planted in each for each in touched]
            chance = 1 / len(justification)
            score = any(hits[:1]), any(hits), chance, min(1, 3 * chance)
            scores[kind.__name__.replace("_", " ")].append(score)
    scores["all"] = [score for each in scores.values() for score in each]
    header("Mistake", "Cases", "First fix", "First three", "A random axiom", "Three random")
    for name, each in scores.items():
        row(name, len(each), *(f"{mean(column):.0%}" for column in zip(*each, strict=True)))


if __name__ == "__main__":
    main()
