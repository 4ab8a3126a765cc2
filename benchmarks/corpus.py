"""The command line that the benchmarks share, and their table."""

import argparse
import compileall
import json
import random
from pathlib import Path

import owl_lsp
from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.tuning import tune_interpreter
from owl_lsp.model.axioms import AnnotationAssertion, SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace


def files(description, defaults):
    """The corpus folder and those of the named files that it holds."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=Path, help="a folder of ontologies")
    parser.add_argument("names", nargs="*", help="files within it, in place of the usual ones")
    options = parser.parse_args()
    corpus = options.corpus.resolve()
    paths = [corpus / name for name in options.names or defaults]
    for path in paths:
        if not path.exists():
            print(f"skipped, since it is missing: {path}")
    # As pip does on installing. With PYTHONDONTWRITEBYTECODE, a checkout compiles at each start.
    compileall.compile_dir(Path(owl_lsp.__file__).parent, quiet=1)
    tune_interpreter()
    return corpus, [path for path in paths if path.exists()]


def axioms_of(path):
    """The logical axioms of the import closure that are reasoned with."""
    return list(Reasoner(Workspace().project(uris.from_path(path)).logical_axioms).axioms)


def annotated_axioms_of(path):
    """Those, and the labels, definitions and other annotation assertions that an editor holds."""
    stated = Workspace().project(uris.from_path(path)).axioms
    return [*axioms_of(path), *(each for each in stated if isinstance(each, AnnotationAssertion))]


def stated_parents(path):
    """Pairs of IRIs: each satisfiable named class with each named superclass that is stated."""
    axioms = axioms_of(path)
    unsatisfiable = Reasoner(axioms, expects_edits=False).coherence(Budget()).unsatisfiable
    return sorted(
        tuple(each.iri for each in axiom.parts)
        for axiom in axioms
        if isinstance(axiom, SubClassOf)
        and all(isinstance(each, Class) and each is not THING for each in axiom.parts)
        and axiom.parts[0] not in unsatisfiable
    )


def pairs_to_contradict(corpus, path):
    """Five of those, unless the corpus has an edits.json that maps the file to its pairs."""
    listed = corpus / "edits.json"
    chosen = json.loads(listed.read_text()) if listed.exists() else {}
    name = path.relative_to(corpus).as_posix()
    return chosen.get(name) or random.Random(1).sample(stated_parents(path), 5)


def header(*cells):
    row(*cells)
    row(*("---" for _ in cells))


def row(*cells):
    print("| " + " | ".join(map(_cell, cells)) + " |", flush=True)


def ratio(peer, ours):
    return None if peer is None else f"{peer / ours:.1f}×"


def _cell(value):
    if value is None:
        return "absent"
    return (
        f"{value:.3g}"
        if isinstance(value, float) and value < 100
        else (f"{value:.0f}" if isinstance(value, float) else str(value))
    )
