"""Huge and hostile files, each in a process whose memory and processor time are capped."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cli import write

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps hold only on Linux")


def capped(*arguments, megabytes, seconds):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)

    command = [sys.executable, "-m", "owl_lsp", *arguments, "--format", "json"]
    return subprocess.run(command, preexec_fn=cap, capture_output=True, text=True)


def sparse_file():
    with open("big.ofn", "wb") as file:
        file.truncate(2 << 30)
    return "big.ofn"


def entity_bomb():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    root = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">&e12;</rdf:RDF>'
    return write("bomb.rdf", f'<!DOCTYPE r [<!ENTITY e0 "ha">{entities}]>{root}')


def deep_expression():
    return write("deep.ofn", f"SubClassOf(:A {'ObjectComplementOf(' * 10**5}:B{')' * 10**5})")


def deep_manchester():
    nested = "not (" * 10**5 + "B" + ")" * 10**5
    return write("deep.omn", f"Prefix: : <urn:x#> Class: A SubClassOf: {nested}")


def many_imports():
    for number in range(2100):
        Path(f"m{number}.ofn").write_text(f"Ontology(Import(<m{number + 1}.ofn>))")
    return "m0.ofn"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (sparse_file, "1,073,741,824"),
        (entity_bomb, "entit"),
        (deep_expression, "200"),
        (deep_manchester, "200"),
        (many_imports, "2,000"),
    ],
)
def test_past_a_limit_comes_a_message_that_names_it(make, words):
    done = capped("check", make(), megabytes=500, seconds=30)
    assert done.returncode in (0, 1, 2) and "Traceback" not in done.stderr
    assert words in done.stdout + done.stderr


def test_a_chain_of_100_000_subclasses():
    chain = "\n".join(f"SubClassOf(:C{n + 1} :C{n})" for n in range(100_000))
    file = write("chain.ofn", chain + "\nDisjointClasses(:C0 :C1)")
    found = json.loads(capped("check", file, megabytes=2000, seconds=200).stdout)
    assert found["complete"] and len(found["unsatisfiable"]) == 100_000


def test_a_disjointness_of_10_000_classes():
    names = " ".join(f":C{n}" for n in range(10_000))
    file = write("wide.ofn", f"DisjointClasses({names})\nSubClassOf(:C7 :C9000)")
    found = json.loads(capped("check", file, megabytes=500, seconds=60).stdout)
    assert found["complete"] and len(found["unsatisfiable"]) == 1
    assert json.loads(capped("repair", file, megabytes=1000, seconds=60).stdout)["repairs"]


def test_chains_that_nest_too_deeply_leave_a_check_undecided():
    chains = [f"SubObjectPropertyOf(ObjectPropertyChain(:r{n} :p) :r{n + 1})" for n in range(6000)]
    uses = "ObjectAllValuesFrom(:r6000 :B) ObjectSomeValuesFrom(:r0 :C)"
    rest = f"SubClassOf(:A ObjectIntersectionOf({uses})) DisjointClasses(:B :C)"
    file = write("nested.ofn", "\n".join([*chains, rest]))
    done = capped("check", file, "--engine", "native", megabytes=1000, seconds=60)
    assert done.returncode == 3 and "nested too deeply" in done.stdout
