"""Cold time, memory and edit time on generated EL ontologies of two sizes."""

import argparse
import json
import random
import tempfile
from pathlib import Path
from statistics import median, median_low

from benchmarks import peers
from benchmarks.corpus import header, ratio, row
from benchmarks.typing_at import typing_at

NAMESPACE = "http://example.org/grown#"
BRANCHES = 12
RUNS = 3
peers.LIMIT = 900


def generate(size, rng):
    """Like a clinical terminology: disjoint branches, several parents, and definitions.

    A class's attributes point into later branches. Returns the lines and each first parent.
    """
    lines = [f"Prefix(:=<{NAMESPACE}>)", "Ontology(<http://example.org/grown>"]
    lines += [f"Declaration(ObjectProperty(:r{number}))" for number in range(40)]
    lines += [f"SubObjectPropertyOf(:r{number} :r{number % 8})" for number in range(8, 40)]
    lines += ["TransitiveObjectProperty(:r0)"]
    lines += [f"DisjointClasses({' '.join(f':C{number}' for number in range(BRANCHES))})"]
    parents = {}
    for number in range(size):
        rank, branch = divmod(number, BRANCHES)
        lines += [f"Declaration(Class(:C{number}))"]
        lines += [f'AnnotationAssertion(rdfs:label :C{number} "concept {number}")']
        if not rank:
            continue
        parent = parents[number] = (rank - 1) // 6 * BRANCHES + branch
        if rng.random() < 0.2:
            lines += [
                f"SubClassOf(:C{number} :C{rng.randrange(rank // 6 + 1) * BRANCHES + branch})"
            ]
        if branch < BRANCHES // 2 and rng.random() < 0.7:
            filler = rng.randrange(rank) * BRANCHES + rng.randrange(branch + 1, BRANCHES)
            some = f"ObjectSomeValuesFrom(:r{rng.randrange(40)} :C{filler})"
            kind = "EquivalentClasses" if rng.random() < 0.5 else "SubClassOf"
            lines += [f"{kind}(:C{number} ObjectIntersectionOf(:C{parent} {some}))"]
        else:
            lines += [f"SubClassOf(:C{number} :C{parent})"]
    return [*lines, ")", ""], parents


def measure(size, folder):
    rng = random.Random(1)
    lines, parents = generate(size, rng)
    path = Path(folder, f"grown-{size}.ofn")
    path.write_text("\n".join(lines), encoding="utf-8")
    runs = [peers.owl_lsp("check", path, "--timeout", peers.LIMIT) for _ in range(RUNS)]
    cold = median_low(runs)
    report = json.loads(cold.output)
    assert report["complete"] and not report["unsatisfiable"]
    waits = []
    with typing_at(path) as typist:
        for number in rng.sample(sorted(parents), 21):
            waits.append(
                typist.contradict(f"{NAMESPACE}C{number}", f"{NAMESPACE}C{parents[number]}")[0]
            )
            typist.undo()
    return cold.seconds, cold.megabytes, median(waits) * 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[35_000, 350_000])
    header("Classes", "Cold check, s", "Peak, MB", "Edit to diagnostic, ms")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for size in parser.parse_args().sizes:
            results.append(measure(size, folder))
            row(f"{size:,}", *results[-1])
    row("Growth", *map(ratio, results[-1], results[0]))


if __name__ == "__main__":
    main()
