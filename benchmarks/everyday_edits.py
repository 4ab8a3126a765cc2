"""From an everyday edit to the verdict on it, in milliseconds, beside Konclude's whole run.

Each edit adds a random axiom of a usual kind, and the next takes it back. SEED picks the axioms.
"""

import os
import random
import time
from statistics import median

from benchmarks import peers
from benchmarks.corpus import axioms_of, files, header, ratio, row, stated_parents
from benchmarks.typing_at import typing_at
from owl_lsp.model.expressions import ObjectProperty, signature

FILES = [
    "incoherent/pizza.ofn",
    "coherent/wine.ofn",
    "coherent/dolce_all.ofn",
    "coherent/galen.ofn",
    "projects/ro/ro-edit.owl",
    "projects/oeo/oeo.omn",
    "projects/cl/cl-edit.owl",
]
ROUNDS = 6
EDITS = [
    "SubClassOf(<{child}> <{other}>)",
    "SubClassOf(<{child}> ObjectSomeValuesFrom(<{property}> <{other}>))",
    "DisjointClasses(<{parent}> <{other}>)",
    "ObjectPropertyDomain(<{property}> <{parent}>)",
    "Declaration(Class(<urn:new>)) EquivalentClasses(<urn:new> "
    "ObjectIntersectionOf(<{parent}> ObjectSomeValuesFrom(<{property}> <{other}>)))",
    'AnnotationAssertion(rdfs:label <{child}> "another label")',
]
"""In functional syntax, which a Manchester file may hold between its frames."""


def measure(path, rng):
    """The seconds until the final status of each edit, and how many stayed undecided."""
    pairs = stated_parents(path)
    used = {entity for axiom in axioms_of(path) for entity in signature(axiom)}
    properties = sorted(each.iri for each in used if isinstance(each, ObjectProperty))
    waits, undecided = [], 0
    with typing_at(path) as typist:
        for form in EDITS * ROUNDS:
            (child, parent), (_, other) = rng.sample(pairs, 2)
            property = rng.choice(properties)
            start = time.perf_counter()
            typist.type(form.format(child=child, parent=parent, other=other, property=property))
            undecided += typist.client.settle(typist.uri)["state"] == "partial"
            settled = time.perf_counter()
            typist.undo()
            waits += [settled - start, time.perf_counter() - settled]
    return waits, undecided


def summary(waits):
    ordered = sorted(wait * 1000 for wait in waits)
    return median(ordered), ordered[len(ordered) * 9 // 10], ordered[-1]


def main():
    _, paths = files(__doc__, FILES)
    columns = "Median", "90th percentile", "Worst", "Undecided"
    header("File", *columns, "Konclude", "90th percentile ÷ Konclude")
    every_wait, all_undecided = [], 0
    for path in paths:
        waits, undecided = measure(path, random.Random(os.environ.get("SEED", "1")))
        every_wait += waits
        all_undecided += undecided
        with peers.flattened(path) as flat:
            konclude = peers.seconds(peers.konclude(flat))
        times = summary(waits)
        against = (konclude * 1000, ratio(times[1], konclude * 1000)) if konclude else (None, None)
        row(path.stem, *times, undecided, *against)
    if every_wait:
        row("all", *summary(every_wait), all_undecided, "", "")


if __name__ == "__main__":
    main()
