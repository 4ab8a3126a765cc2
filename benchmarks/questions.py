"""How many questions `repair --interactive` takes to find mistakes that were planted.

One, two or three wrong axioms are added to a coherent ontology, and the unbroken ontology
answers: yes to what it entails, and no to all else. A case is right if the plan repairs the
ontology and changes only planted axioms. The variable SEED chooses the cases.
"""

import os
import random
import sys
from collections import defaultdict
from itertools import islice
from statistics import median

from benchmarks.corpus import axioms_of, files, header, row
from benchmarks.mistakes import KINDS, Stock
from benchmarks.planted_faults import FILES, descriptions_of, harmful, settings_with
from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.decisions import decided
from owl_lsp.repair.interactive.diagnosis import Answer, next_step
from owl_lsp.repair.results import Plan
from owl_lsp.repair.scopes import EVERYTHING

CASES = 4
"""For each number of mistakes in each ontology."""


def interview(broken, unbroken, settings):
    """The plan, and how many questions led to it."""
    answers = []
    while not isinstance(
        step := next_step(broken, EVERYTHING, settings, answers, Budget(60)), Plan
    ):
        answers.append(Answer(step.axiom, decided(unbroken.entails(step.axiom, Budget(60)))))
    return step, len(answers)


def results(path, rng):
    axioms, settings = axioms_of(path), settings_with(descriptions_of(path))
    unbroken, stock = Reasoner(axioms, "native"), Stock(axioms, rng)
    mistakes = [each for kind in KINDS for each in islice(harmful(kind, stock, unbroken), 2)]
    for number in (1, 2, 3) if len(mistakes) >= 3 else ():
        for _ in range(CASES):
            planted = rng.sample(mistakes, number)
            broken = Reasoner(rng.sample([*axioms, *planted], len(axioms) + number), "native")
            plan, questions = interview(broken, unbroken, settings)
            is_right = bool(plan.repairs) and all(old in planted for old, _ in plan.changes)
            yield number, is_right, questions


def main():
    _, paths = files(__doc__, FILES)
    rng, scores = random.Random(int(os.environ.get("SEED", 0))), defaultdict(list)
    for number, *score in (result for path in paths for result in results(path, rng)):
        scores[str(number)].append(score)
    scores["all"] = [score for each in scores.values() for score in each]
    header("Mistakes", "Cases", "Right", "Median questions", "Most questions")
    for name, each in scores.items():
        rights, questions = zip(*each, strict=True)
        row(name, len(each), sum(rights), f"{median(questions):g}", max(questions))
    rights, questions = zip(*scores["all"], strict=True)
    sys.exit(not all(rights) or median(questions) > 4)


if __name__ == "__main__":
    main()
