"""HermiT's verdicts on many small ontologies, from one Java process. It needs a JDK."""

import shutil
from base64 import b64encode
from pathlib import Path
from typing import NamedTuple

import pytest

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.expressions import signature
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES
from owl_lsp.reasoning.answers import ClassOrProperty
from owl_lsp.reasoning.hermit.hermit import class_path
from owl_lsp.reasoning.hermit.input import hermit_input
from owl_lsp.reasoning.hermit.java import run_guarded

needs_jdk = pytest.mark.skipif(shutil.which("javac") is None, reason="no JDK is installed")

_PROGRAM = Path(__file__).with_name("HermitBatch.java")


class Verdict(NamedTuple):
    consistent: bool | None
    """None after a time-out or a refusal, which `reason` tells apart."""
    unsatisfiable: frozenset = frozenset()
    """Among the `predicates` of a consistent ontology."""
    reason: str = ""


def predicates(axioms):
    """The classes and properties that the axioms name, other than the built-in ones."""
    names = dict.fromkeys(entity for axiom in axioms for entity in signature(axiom))
    return [
        entity
        for entity in names
        if isinstance(entity, ClassOrProperty) and not entity.iri.startswith(RESERVED_NAMESPACES)
    ]


def hermit_verdicts(ontologies, seconds_each=2.0):
    """A `Verdict` for each list of axioms."""
    prepared = list(map(_input, ontologies))
    verdicts = iter(_run([each for each in prepared if type(each) is not Verdict], seconds_each))
    return [each if type(each) is Verdict else next(verdicts) for each in prepared]


def _input(axioms):
    try:
        return hermit_input(axioms, predicates(axioms), Budget())
    except UndecidedError as error:
        return Verdict(None, reason=f"refused {error}")


def _run(inputs, seconds_each):
    jobs = [" ".join([b64encode(text.encode()).decode(), *asked]) for text, asked in inputs]
    java = Path(shutil.which("javac")).resolve().with_name("java")
    command = [str(java), "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", class_path()]
    command += [str(_PROGRAM), "jobs", str(round(seconds_each * 1000))]
    lines = []
    while len(lines) < len(jobs):
        run = run_guarded(command, {"jobs": "\n".join(jobs[len(lines) :])}, Budget())
        assert run.returncode == 0 and run.stdout, run.stderr
        lines += run.stdout.splitlines()
    return [_verdict(line, each.questions) for line, each in zip(lines, inputs, strict=True)]


def _verdict(line, questions):
    word, *iris = line.split()
    if word == "consistent":
        return Verdict(True, frozenset(questions[iri] for iri in iris))
    return Verdict(False) if word == "inconsistent" else Verdict(None, reason=line)
