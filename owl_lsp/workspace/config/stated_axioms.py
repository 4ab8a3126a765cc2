"""The axioms that owl-lsp.toml states: its tests, and what repairs must keep or remove."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import Axiom, LogicalAxiom
from owl_lsp.syntax.source import START, Location, Problem
from owl_lsp.workspace.config.settings import Config, Setting
from owl_lsp.workspace.layout import Layout, TestFile
from owl_lsp.workspace.names import NameProblem


class EntailmentTest(NamedTuple):
    """An axiom that must be entailed, or must not, with the place that asks for it."""

    axiom: LogicalAxiom
    entailed: bool
    """Whether the axiom must, or must not, be entailed."""
    location: Location


class StatedAxioms(NamedTuple):
    """The axioms of the settings that could be read, and the problems of the others."""

    tests: list[EntailmentTest]
    kept: list[LogicalAxiom]
    removed: list[LogicalAxiom]
    problems: list[Problem]


def read_stated_axioms(
    config: Config, layout: Layout, parse: Callable[[str], Axiom], stated: Container[Axiom]
) -> StatedAxioms:
    problems: list[Problem] = []

    def read(settings: Iterable[Setting]) -> Iterator[tuple[LogicalAxiom, Location]]:
        for text, location in settings:
            try:
                yield _logical(parse(text)), location
            except NameProblem as error:
                # A file outside the entry points need not know their names.
                if layout.has_tests:
                    message = f"This axiom is left out. {error}"
                    problems.append(Problem("configuration", message, location))

    tests = []
    if layout.has_tests:
        for settings, entailed in (config.entailed, True), (config.not_entailed, False):
            tests += [EntailmentTest(axiom, entailed, at) for axiom, at in read(settings)]
        for test_file in layout.test_files:
            tests += _tests_in(test_file)
            problems += test_file.file.source.problems
    kept = [axiom for axiom, _ in read(config.keep) if axiom in stated]
    removed = [axiom for axiom, _ in read(config.remove) if axiom in stated]
    return StatedAxioms(tests, kept, removed, problems)


def _logical(axiom: Axiom) -> LogicalAxiom:
    if not isinstance(axiom, LogicalAxiom):
        raise NameProblem("It is not a logical axiom.")
    return axiom


def _tests_in(test_file: TestFile) -> Iterator[EntailmentTest]:
    source = test_file.file.source
    for axiom in source.axioms:
        if isinstance(axiom, LogicalAxiom):
            span = source.occurrences_of(axiom)[0].span or START
            yield EntailmentTest(axiom, test_file.entailed, Location(source.uri, span))
