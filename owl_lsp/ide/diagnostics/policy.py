"""What a project makes of each problem: its severity, and whether it is an accepted one."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.ide.diagnostics.report import Severity
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.lints.quality import PROFILE_CODES
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.config.settings import Config
from owl_lsp.workspace.vfs.reading import read_text


class Code(NamedTuple):
    """The default severity and the meaning of a diagnostic code."""

    severity: Severity
    meaning: str
    is_on: bool = True
    """If it is not, a severity in owl-lsp.toml turns it on."""


CODES = {
    "syntax": Code(Severity.ERROR, "A statement cannot be read"),
    "configuration": Code(Severity.ERROR, "A setting or a catalog cannot be used"),
    "inconsistent-ontology": Code(Severity.ERROR, "The ontology contradicts itself"),
    "incoherent-mapping": Code(Severity.ERROR, "A correspondence causes a contradiction"),
    "unsatisfiable-class": Code(Severity.ERROR, "A class can have no member"),
    "unsatisfiable-property": Code(Severity.ERROR, "A property can relate nothing"),
    "failed-test": Code(Severity.ERROR, "An entailment is missing or unwanted"),
    "undecided": Code(Severity.WARNING, "A question stayed open"),
    "unresolved-import": Code(Severity.WARNING, "An import was not found"),
    "not-owl2-dl": Code(Severity.WARNING, "An axiom breaks a restriction of OWL 2 DL"),
    "unsupported-datatype": Code(Severity.WARNING, "A datatype is outside the OWL 2 map"),
    "unsupported-axiom": Code(Severity.WARNING, "A statement is not reasoned with"),
    "undeclared-entity": Code(Severity.WARNING, "A name is used but never declared"),
    "legacy-encoding": Code(Severity.WARNING, "A file has bytes that are not UTF-8"),
    "obo-instance": Code(
        Severity.WARNING, "OWL API stops reading an OBO file at its first instance"
    ),
    "substituted-import": Code(Severity.WARNING, "An import now resolves to another file"),
    "equivalent-to-thing": Code(Severity.WARNING, "Everything belongs to a class"),
    "subsumption-cycle": Code(Severity.WARNING, "Classes are subclasses of each other"),
    "unintended-equivalence": Code(Severity.WARNING, "Classes are inferred to be equivalent"),
    "deprecated-reference": Code(Severity.WARNING, "An axiom uses a deprecated term"),
    "duplicate-label": Code(Severity.WARNING, "Two terms have the same label"),
    "multiple-labels": Code(
        Severity.WARNING, "A term has several labels in one language", is_on=False
    ),
    "missing-label": Code(Severity.WARNING, "A term has no label", is_on=False),
    "missing-definition": Code(Severity.WARNING, "A term has no definition", is_on=False),
    "duplicate-definition": Code(
        Severity.WARNING, "Two terms have the same definition", is_on=False
    ),
    "label-whitespace": Code(Severity.WARNING, "A label has stray white space", is_on=False),
    "duplicate-label-synonym": Code(
        Severity.WARNING, "An exact synonym equals a label", is_on=False
    ),
    "same-cause": Code(
        Severity.INFORMATION, "A root is part of a fault that is reported at another"
    ),
    "derived-unsatisfiable": Code(Severity.INFORMATION, "An entity inherits a contradiction"),
    "redundant-parent": Code(Severity.HINT, "A stated parent follows anyway", is_on=False),
}
"""In the order in which problems are listed."""

_UNSATISFIABLE = ("unsatisfiable-class", "unsatisfiable-property", "derived-unsatisfiable")
_ACCEPTED_HEADING = "# Known problems that `owl-lsp check` lets pass. Written by `check --accept`."


class Policy:
    """The severities and the accepted problems of a project, as they were when it was made."""

    def __init__(self, config: Config) -> None:
        profile = dict.fromkeys(PROFILE_CODES if config.lint_profile else (), "warning")
        self._severities = {**profile, **config.severities}
        self.accepted = read_accepted(config.accepted) if config.accepted else frozenset()

    def is_on(self, code: str) -> bool:
        return self._severities.get(code, "" if CODES[code].is_on else "off") != "off"

    def accepts(self, fingerprint: str) -> bool:
        """An entity stays accepted when a closer look takes it for a root, or no longer does."""
        code, _, subject = fingerprint.partition(" ")
        if self.accepted and code in _UNSATISFIABLE:
            return any(f"{each} {subject}" in self.accepted for each in _UNSATISFIABLE)
        return fingerprint in self.accepted

    def severity(self, code: str, fingerprint: str) -> Severity:
        """Only for a code that is on."""
        if self.accepts(fingerprint):
            return Severity.HINT
        return Severity(self._severities.get(code, CODES[code].severity))


def fingerprint_of(code: str, subject: str) -> str:
    return f"{code} {printable(subject)}".strip()


def read_accepted(path: Path) -> frozenset[str]:
    """A file that is missing or unreadable accepts nothing, so that no problem goes unseen."""
    try:
        lines = read_text(path).text.splitlines()
    except UnreadableError:
        return frozenset()
    return frozenset(line.strip() for line in lines if line.strip() and not line.startswith("#"))


def accepted_text(fingerprints: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in (_ACCEPTED_HEADING, *sorted(set(fingerprints))))
