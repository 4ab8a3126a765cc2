"""The diff of inferences: live after an everyday edit, and as a command. Times are in ms.

The live time runs from the edit, through all its diagnostics, to the finished diff. It should
be below Konclude's time to classify, in the median. `diff --since` should cost at most 1.5 times
a cold `classify`. SEED picks the edits, and with CLOCK=cpu the live times are processor time.
"""

import os
import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.corpus import files, header, ratio, row, stated_parents
from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.analysis import Analysis
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, EquivalentClasses, SubClassOf
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.workspace.baseline import Baseline
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace

FILES = ["projects/oeo/oeo.omn", "projects/cl/cl-edit.owl"]
ROUNDS, RUNS = 8, 5
CLOCK = time.process_time if os.environ.get("CLOCK") == "cpu" else time.perf_counter


def everyday_changes(path, project, rng):
    """Removes a parent, adds one, adds a restriction, and defines a class, round after round."""
    stated = [SubClassOf(*map(ex.Class, pair)) for pair in stated_parents(path)]
    stated = [each for each in stated if project.editable(each)]
    restrictions = [
        axiom.sup
        for axiom in project.logical_axioms
        if isinstance(axiom, SubClassOf) and isinstance(axiom.sup, ex.ObjectSomeValuesFrom)
    ]
    for number in range(ROUNDS):
        (old, other), restriction = rng.sample(stated, 2), rng.choice(restrictions)
        definition = ex.ObjectIntersectionOf((old.sup, restriction))
        yield Change(old)
        yield SubClassOf(old.sub, other.sup)
        yield SubClassOf(old.sub, restriction)
        yield EquivalentClasses((ex.Class(f"urn:new:{number}"), definition))


def edits_of(project, change):
    """An axiom is added to the file that defines the first class in it."""
    if not isinstance(change, Change):
        homes = (project.definition(each) for each in ex.signature(change))
        sources = (project.editable_source(each.uri) for each in homes if each)
        source = next(filter(None, sources), project.editable_source(project.root))
        return {source.uri: source.addition_edits(change)}
    by_file = project.edits_for([change])
    return {uri: [edit for each in own for edit in each.edits] for uri, own in by_file.items()}


def live(path, rng):
    """The seconds for each edit that leaves the ontology coherent. Only those edits are kept."""
    workspace = Workspace()
    project = workspace.project(uris.from_path(path))
    analysis, waits = Analysis(project), []
    axioms = project.logical_axioms
    analysis.context.set_baseline(Baseline("the start", axioms, list(axioms)))
    list(analysis.reports(Budget()))
    for change in list(everyday_changes(path, project, rng)):
        edits = edits_of(project, change)
        texts = {uri: workspace.text(uri) for uri in edits}
        for uri, text in texts.items():
            workspace.open(uri, text)
        revision, start = analysis.context.reasoner.revision, CLOCK()
        for uri, own in edits.items():
            for edit in sorted(own, reverse=True):
                workspace.change(uri, edit)
        *_, report = analysis.reports(Budget())
        view = analysis.inferences.diff(Budget())
        if report.entities or not report.summary.consistent:
            for uri, text in texts.items():
                workspace.replace(uri, text)
            list(analysis.reports(Budget()))
            analysis.inferences.diff(Budget())
        elif analysis.context.reasoner.revision != revision:
            assert view.complete, view.reason
            waits.append(CLOCK() - start)
    return sorted(waits)


def commands(path, rng):
    """The best seconds of `classify` and of `diff`, on a copy that lacks one stated parent."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "project")
        shutil.copytree(path.parent, copy, copy_function=shutil.copyfile)
        copy.chmod(0o700)
        identity = ["-c", "user.name=benchmark", "-c", "user.email=benchmark@example.org"]
        for step in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "before"]):
            subprocess.run(["git", *identity, *step], cwd=copy, check=True)
        workspace, path = Workspace(), copy / path.name
        project = workspace.project(uris.from_path(path))
        for uri, own in edits_of(project, next(everyday_changes(path, project, rng))).items():
            uris.to_path(uri).write_bytes(apply_edits(workspace.text(uri), own).encode())
        runs = [
            (peers.owl_lsp("classify", path), peers.owl_lsp("diff", path, "--since", "HEAD"))
            for _ in range(RUNS)
        ]
        assert all('"complete": true' in each.output for pair in runs for each in pair)
        return [peers.seconds(*each) for each in zip(*runs, strict=True)]


def main():
    _, paths = files(__doc__, FILES)
    live_columns = "Live median", "90th percentile", "Konclude", "Median ÷ Konclude"
    header("File", *live_columns, "classify", "diff --since", "diff ÷ classify")
    for path in paths:
        rng = random.Random(os.environ.get("SEED", "1"))
        waits = live(path, rng)
        classify, diff = commands(path, rng)
        with peers.flattened(path) as flat:
            konclude = peers.seconds(*(peers.konclude(flat) for _ in range(3)))
        times = median(waits) * 1000, waits[len(waits) * 9 // 10] * 1000
        against = (konclude * 1000, ratio(median(waits), konclude)) if konclude else (None, None)
        row(path.stem, *times, *against, classify * 1000, diff * 1000, ratio(diff, classify))


if __name__ == "__main__":
    main()
