"""Each runs in a process of its own, since a release walks the whole heap."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

PRELUDE = """
import gc, sys
from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.terms import interned_count
from owl_lsp.reasoning.interning import release_unused_terms
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.ontology import axioms

def project(name, size):
    return axioms(f"DisjointClasses(:{name}0 :{name}1) TransitiveObjectProperty(:r)" + "".join(
        f"EquivalentClasses(:{name}{n + 2} ObjectIntersectionOf(:{name}{n % 2}"
        f" ObjectSomeValuesFrom(:r ObjectComplementOf(:{name}{n + 3}))))" for n in range(size)
    ))
"""


def run(script):
    command = [sys.executable, "-c", PRELUDE + dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert done.returncode == 0, done.stderr


def test_the_memory_of_a_dropped_project_comes_back():
    run("""
        Reasoner(project("Warm", 5), "native").coherence(Budget())
        release_unused_terms()
        terms, blocks = interned_count(), sys.getallocatedblocks()
        Reasoner(project("Gone", 400), "native").coherence(Budget())
        gc.collect()
        gc.freeze()
        held = sys.getallocatedblocks() - blocks
        release_unused_terms()
        assert interned_count() == terms
        assert sys.getallocatedblocks() - blocks < held / 10
    """)


def test_a_live_reasoner_goes_on_with_the_same_terms_and_concepts():
    run("""
        kept = project("Kept", 20)
        reasoner = Reasoner(kept, "native")
        assert not reasoner.coherence(Budget()).unsatisfiable
        release_unused_terms()
        assert all(old is new for old, new in zip(kept, project("Kept", 20), strict=True))
        reasoner.update(axioms("SubClassOf(:Kept2 :Kept1)"))
        fresh = Reasoner(reasoner.axioms, "native").coherence(Budget()).unsatisfiable
        assert fresh and reasoner.coherence(Budget()).unsatisfiable.keys() == fresh.keys()
        release_unused_terms()
        reasoner.update(removed=kept)
        assert not reasoner.coherence(Budget()).unsatisfiable
        assert len(reasoner.engine.index.told) == 1
    """)
