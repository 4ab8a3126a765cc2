"""All justifications of all unsatisfiable classes, beside Protégé's explanation library.

Loading and finding the unsatisfiable classes are left out on both sides. The garbage collector
is set as the commands set it.
"""

import time
from pathlib import Path

from benchmarks import peers
from benchmarks.corpus import axioms_of, files, header, ratio, row
from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.ide.tuning import tune_interpreter
from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.answers import unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner

FILES = [
    f"incoherent/{name}.ofn" for name in ("CHEM-A", "Economy", "proton", "miniTambis", "tambis")
]
peers.LIMIT = 600


def ours(path):
    reasoner = Reasoner(axioms_of(path), "native")
    empty = [each for each in reasoner.coherence(Budget()).unsatisfiable if isinstance(each, Class)]
    start, found = time.perf_counter(), 0
    for named in empty:
        justifications = Justifications(
            reasoner, unsatisfiability_axiom(named), Budget(peers.LIMIT)
        )
        found += len(list(justifications))
        assert justifications.complete, f"{named.iri}: {justifications.reason}"
    return len(empty), found, time.perf_counter() - start


def protege(path):
    """The count and the seconds; no count if it did not finish."""
    if not peers.ROBOT_JAR:
        return None, None
    program = Path(__file__).with_name("AllJustifications.java")
    with peers.flattened(path) as flat:
        result = peers.run("java", "-cp", peers.ROBOT_JAR, program, flat)
    if result.seconds >= peers.LIMIT:
        return "unfinished", float(peers.LIMIT)
    found, seconds = result.output.split()[-2:]
    return int(found), float(seconds)


def main():
    _, paths = files(__doc__, FILES)
    tune_interpreter(is_short_lived=True)
    header("File", "Classes", "Justifications", "Seconds", "Protégé's", "Seconds", "Ratio")
    for path in paths:
        classes, found, seconds = ours(path)
        theirs = protege(path)
        bound = "over " if theirs[0] == "unfinished" else ""
        speed = theirs[1] and bound + ratio(theirs[1], seconds)
        row(path.stem, classes, found, seconds, *theirs, speed)


if __name__ == "__main__":
    main()
