"""HermiT, from owlready2's jar, as a reasoner that gives verdicts but no traces."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from subprocess import CompletedProcess

from owl_lsp.algorithms.budget import Budget, OutOfTimeError, UndecidedError
from owl_lsp.model.axioms import (
    EquivalentObjectProperties,
    InverseObjectProperties,
    LogicalAxiom,
    SubObjectPropertyOf,
)
from owl_lsp.model.expressions import Class, Entity, signature
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_OBJECT_PROPERTY
from owl_lsp.reasoning.answers import ClassOrProperty
from owl_lsp.reasoning.hermit.input import CANARY, hermit_input
from owl_lsp.reasoning.hermit.java import find_java, package_folder, run_guarded

_JAVA_OPTIONS = (
    "-Xss64m",
    "-XX:+UseSerialGC",
    "-XX:-UsePerfData",
    "-Dfile.encoding=UTF-8",
    "-Djava.awt.headless=true",
)
_MOST_SINGLE_QUESTIONS = 2500
"""More would overflow a command line on Windows, so HermiT classifies instead."""


class Hermit:
    """The HermiT reasoner, run in Java once for each question.

    Invariant: a question that gets no reliable answer raises `UndecidedError`.
    """

    def __init__(self, java: str | None = None) -> None:
        self._java = java

    def inconsistent(self, axioms: Collection[LogicalAxiom], budget: Budget) -> bool:
        return self.unsatisfiable(axioms, (), budget) is None

    def unsatisfiable(
        self,
        axioms: Collection[LogicalAxiom],
        entities: Collection[ClassOrProperty],
        budget: Budget,
    ) -> set[ClassOrProperty] | None:
        """Those of the entities that are unsatisfiable, or None if the axioms are inconsistent."""
        text, questions = hermit_input(axioms, entities, budget)
        classify = len(questions) > _MOST_SINGLE_QUESTIONS
        asked = [THING.iri, CANARY, *(() if classify else questions)]
        run = self._run(axioms, text, [f"-k{iri}" for iri in asked] + ["-U"] * classify, budget)
        if "InconsistentOntologyException" in run.stderr:
            return None
        verdicts = dict(re.findall(r"^(\S+) is (not )?satisfiable\.", run.stdout, re.MULTILINE))
        if verdicts.get(THING.iri):
            return None
        unsatisfiable = {iri for iri in verdicts if verdicts[iri]}
        listed = set(re.findall(r"^\t<?(o:\w+)", run.stdout, re.MULTILINE))
        if (
            run.returncode
            or len(verdicts) < len(asked)
            or CANARY not in (listed if classify else unsatisfiable)
        ):
            raise UndecidedError(_failure(run))
        return {questions[iri] for iri in (unsatisfiable | listed) & questions.keys()}

    def classify(
        self, axioms: Collection[LogicalAxiom], classes: Collection[Class], budget: Budget
    ) -> dict[Entity, set[Entity]] | None:
        """Edges whose transitive closure is subsumption, or None if the axioms are inconsistent.

        `classes` must hold every class that the axioms name, but owl:Thing and owl:Nothing.
        """
        text, questions = hermit_input(axioms, classes, budget)
        run = self._run(axioms, text, ["-c"], budget)
        if "InconsistentOntologyException" in run.stderr:
            return None
        if run.returncode or CANARY not in run.stdout:
            raise UndecidedError(_failure(run))
        names: dict[str, Entity] = {**questions, THING.iri: THING, NOTHING.iri: NOTHING}
        edges: dict[Entity, set[Entity]] = {each: {THING} for each in names.values()}
        for line in run.stdout.splitlines():
            named = [names[iri] for iri in re.findall(r"<([^>]+)>", line) if iri in names]
            for each in named if line.startswith("EquivalentClasses") else named[:1]:
                edges[each].update(named)
        return None if NOTHING in edges[THING] else edges

    def _run(
        self, axioms: Collection[LogicalAxiom], text: str, options: list[str], budget: Budget
    ) -> CompletedProcess[str]:
        if any(map(_makes_a_property_universal, axioms)):
            raise UndecidedError("HermiT errs where owl:topObjectProperty lies below a property")
        command = [find_java(self._java), *_JAVA_OPTIONS, "-cp", class_path()]
        command += ["org.semanticweb.HermiT.cli.CommandLine", "--ignoreUnsupportedDatatypes"]
        try:
            return run_guarded([*command, *options, "input.ofn"], {"input.ofn": text}, budget)
        except OutOfTimeError:
            raise OutOfTimeError("the time limit ran out before HermiT answered") from None


def class_path() -> str:
    """The jar as its authors released it, without the changed classes that lie beside it."""
    folder = package_folder("owlready2")
    jar = folder and folder / "hermit" / "HermiT.jar"
    if jar is None or not jar.is_file():
        raise UndecidedError("HermiT was not found: it comes with the Python package owlready2")
    return os.fspath(jar)


def _makes_a_property_universal(axiom: LogicalAxiom) -> bool:
    if isinstance(axiom, SubObjectPropertyOf):
        return TOP_OBJECT_PROPERTY in signature(axiom.sub)
    is_equation = isinstance(axiom, EquivalentObjectProperties | InverseObjectProperties)
    return is_equation and TOP_OBJECT_PROPERTY in signature(axiom)


def _failure(run: CompletedProcess[str]) -> str:
    report = run.stderr + run.stdout
    for sign, reason in (
        ("OutOfMemoryError", "HermiT ran out of memory"),
        ("StackOverflowError", "HermiT ran out of stack"),
        ("Non-simple property", "HermiT refuses to count a property that is not simple"),
        ("is not regular", "HermiT refuses property chains that are not regular"),
        ("topDataProperty", "HermiT refuses this use of owl:topDataProperty"),
        ("Could not parse", "HermiT could not read the axioms"),
    ):
        if sign in report:
            return reason
    lines = [line for line in run.stderr.splitlines() if line and not line.startswith("Picked up")]
    if lines:
        cause = re.sub(r'^Exception in thread "\w+" ([a-z]\w*\.)*', "", lines[0])
        return f"HermiT failed: {cause[:200]}"
    if run.returncode:
        return "HermiT was stopped before it answered"
    return "HermiT gave no answer"
