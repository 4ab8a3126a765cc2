"""What reasoning found, with neither names nor positions, so that it outlives edits."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from typing import TypeVar

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.diagnostics.policy import Policy, fingerprint_of
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.model.axioms import Axiom, LogicalAxiom
from owl_lsp.model.expressions import Entity, ObjectPropertyChain
from owl_lsp.model.terms import Term
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render
from owl_lsp.workspace.config.stated_axioms import EntailmentTest

T = TypeVar("T")

FAULT_CODES = (
    "inconsistent-ontology",
    "incoherent-mapping",
    "unsatisfiable-class",
    "unsatisfiable-property",
    "failed-test",
)
"""The problems that an axiom can be blamed for."""


class Test(NamedTuple):
    """Stands for the place of a test, which moves as its file is edited."""

    axiom: LogicalAxiom
    entailed: bool

    @staticmethod
    def of(test: EntailmentTest) -> Test:
        return Test(test.axiom, test.entailed)


class Restatement(NamedTuple):
    """A further place of an axiom: the first has the number 0."""

    axiom: LogicalAxiom
    number: int


Anchor = Entity | Axiom | Test | Restatement


class Finding(NamedTuple):
    """One problem, in terms of axioms and entities.

    It holds neither labels nor positions, so it stays true while its justifications are stated.
    """

    code: str
    subject: str
    """With the code it makes the fingerprint."""
    headline: Sentence
    anchors: tuple[Anchor, ...] = ()
    """Where it should stand, best first. The axioms of its justification come after these."""
    target: Target | None = None
    justifications: tuple[Justification, ...] = ()
    """Of the target's goal."""
    notes: tuple[tuple[Anchor, Sentence], ...] = ()
    entity: Entity | None = None
    status: Status | None = None
    is_new: bool | None = None
    """Whether the baseline lacked this fault, if that is known."""
    blamed: tuple[LogicalAxiom, ...] = ()
    """The new axioms of a new fault."""
    is_echo: bool = False
    """Whether it repeats a fault at one of its new axioms."""
    same_cause_as: Entity | None = None
    """The root whose finding stands for this root's fault."""

    @property
    def fingerprint(self) -> str:
        return fingerprint_of(self.code, self.subject)

    def survives(self, axioms: Container[LogicalAxiom]) -> bool:
        return all(axiom in axioms for each in self.justifications for axiom in each)


def subject_of(term: Term) -> str:
    """The same in every run, whichever way round the file writes unordered operands."""
    if isinstance(term, Entity):
        return f"<{term.iri}>"
    if not term.parts:
        return render(term, Format.FUNCTIONAL)
    words = []
    for field in term.fields:
        if isinstance(field, tuple):
            operands = [subject_of(each) for each in field]
            words += operands if isinstance(term, ObjectPropertyChain) else sorted(operands)
        else:
            words.append(subject_of(field) if isinstance(field, Term) else str(field))
    return f"{type(term).__name__}({' '.join(words)})"


def capped(
    code: str, items: Iterable[T], subject: Callable[[T], str], policy: Policy, limit: int | None
) -> tuple[list[T], int]:
    """Those to list, and how many more there are. Accepted ones never crowd out new ones."""
    if not policy.is_on(code):
        return [], 0
    new, accepted = list(items), []
    if policy.accepted:
        verdicts = [(each, policy.accepts(fingerprint_of(code, subject(each)))) for each in new]
        new = [each for each, is_accepted in verdicts if not is_accepted]
        accepted = [each for each, is_accepted in verdicts if is_accepted]
    return (new + accepted)[:limit], 0 if limit is None else max(0, len(new) - limit)


def undecided(question: Sentence, reason: str, more_time: str, *anchors: Anchor) -> Finding:
    """`question` continues "It is undecided …"."""
    headline = ("It is undecided ", *question, ": ", with_advice(reason, more_time))
    words = (word if isinstance(word, str) else subject_of(word) for word in question)
    entity = anchors[0] if anchors and isinstance(anchors[0], Entity) else None
    return Finding("undecided", "".join(words), headline, anchors, entity=entity)


def with_advice(reason: str, more_time: str) -> str:
    reason = reason.rstrip(".")
    return f"{reason}. {more_time}" if "time limit" in reason else reason
