"""A justification as a reader needs it: one sentence, then the axioms as a chain."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.justifications.precise import Precise, guilty_part, precise_within
from owl_lsp.explain.verbalization.clash import clash_sentence
from owl_lsp.explain.verbalization.layout import chain
from owl_lsp.explain.verbalization.lemmas import Lemma, lemmas
from owl_lsp.explain.verbalization.sentence import NameOf, Sentence, plain_name
from owl_lsp.explain.verbalization.theory import Theory
from owl_lsp.explain.verbalization.verbalizer import Verbalizer, definition, paraphrase
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import Class, ClassExpression, signature
from owl_lsp.model.terms import Path
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.fallback import Strategy

__all__ = [
    "Lemma",
    "Sentence",
    "Step",
    "VerbalizedJustification",
    "definition",
    "paraphrase",
    "verbalize",
]

_ANYTHING_FOLLOWS = "These axioms are inconsistent, so anything follows from them. "
_SECONDS = 2.0
"""Wording is a courtesy: after this long a plainer sentence will do."""


class Step(NamedTuple):
    """One axiom of a verbalized justification, with its depth in the chain."""

    axiom: LogicalAxiom
    depth: int
    struck: Sequence[Path]
    """The parts that play no role."""
    guilty: Path
    """The part to point at, which is empty for the whole axiom."""


class VerbalizedJustification(NamedTuple):
    """A justification as a summary sentence, its axioms in reading order, and lemmas.

    Invariant: each claim in it has been checked against the justification.
    """

    clash: Sentence
    """The contradiction, or for any other goal what follows."""
    steps: Sequence[Step]
    lemmas: Sequence[Lemma]


def verbalize(
    justification: Justification | Precise,
    goal: LogicalAxiom,
    strategy: Strategy,
    budget: Budget,
    name_of: NameOf = plain_name,
) -> VerbalizedJustification:
    """It never raises `UndecidedError`: what cannot be confirmed in time is left unsaid."""
    budget = budget.within(_SECONDS)
    if strategy.engine == "hermit":
        # Starting Java for each of these many small questions would use up the time.
        strategy = Strategy("native")
    precise = (
        justification
        if isinstance(justification, Precise)
        else precise_within(justification, goal, strategy, budget)
    )
    irrelevant = precise.irrelevant
    steps = [
        Step(axiom, depth, irrelevant[axiom], guilty_part(axiom, irrelevant[axiom]))
        for axiom, depth in chain(precise.axiom_parts, goal)
    ]
    position = {step.axiom: number for number, step in enumerate(steps)}
    axiom_parts = sorted(precise.axiom_parts, key=lambda axiom_part: position[axiom_part.source])
    theory, verbalizer = Theory(axiom_parts, strategy, budget), Verbalizer(name_of)
    if isinstance(goal, SubClassOf) and goal.sup is NOTHING:
        sentence = _unsatisfiability(theory, goal.sub, verbalizer)
    else:
        sentence = _conclusion(theory, goal, name_of)
    found: list[Lemma] = []
    with suppress(UndecidedError):
        found.extend(lemmas(theory, goal, [step.axiom for step in steps], verbalizer))
    return VerbalizedJustification(sentence, steps, found)


def _unsatisfiability(
    theory: Theory, unsatisfiable: ClassExpression, verbalizer: Verbalizer
) -> Sentence:
    """Only where the axioms do not name the class is it worth asking whether they need it."""
    named = {name for axiom_part in theory.axiom_parts for name in signature(axiom_part.source)}
    with suppress(UndecidedError):
        if (
            unsatisfiable is not THING
            and named.isdisjoint(signature(unsatisfiable))
            and theory.entails(INCONSISTENCY)
        ):
            return (_ANYTHING_FOLLOWS, *clash_sentence(theory, THING, verbalizer))
    return clash_sentence(theory, unsatisfiable, verbalizer)


def _conclusion(theory: Theory, goal: LogicalAxiom, name_of: NameOf) -> Sentence:
    if not theory.axiom_parts:
        return ("This is true in every ontology.",)
    verbalizer = Verbalizer(name_of)
    with suppress(UndecidedError):
        if theory.entails(INCONSISTENCY):
            reason = clash_sentence(theory, THING, verbalizer)
            return (_ANYTHING_FOLLOWS, *reason)
        subject = goal.sub if isinstance(goal, SubClassOf) else None
        if isinstance(subject, Class) and theory.entails(unsatisfiability_axiom(subject)):
            reason = clash_sentence(theory, subject, verbalizer)
            return (subject, " is unsatisfiable, so it is a subclass of every class. ", *reason)
    return paraphrase(goal, name_of) or (goal, " follows from these axioms.")
