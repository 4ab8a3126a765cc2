"""The intermediate steps that a reader of the axioms is least likely to see."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.splitting import AxiomPart
from owl_lsp.explain.names import individuals_in, names_in
from owl_lsp.explain.verbalization.rule_conclusions import rule_conclusions
from owl_lsp.explain.verbalization.sentence import Sentence, finished
from owl_lsp.explain.verbalization.theory import Theory
from owl_lsp.explain.verbalization.verbalizer import Verbalizer
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term, subterms
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.answers import INCONSISTENCY

_MOST_CANDIDATES = 6
_TRUE_OF_ANYTHING = (
    ex.ObjectAllValuesFrom,
    ex.DataAllValuesFrom,
    ex.ObjectMaxCardinality,
    ex.DataMaxCardinality,
    ex.ObjectComplementOf,
)


class Lemma(NamedTuple):
    """An intermediate conclusion of a justification, with its sentence."""

    axiom: ax.LogicalAxiom
    """It follows from the justification, and not merely because that is contradictory."""
    sentence: Sentence


def lemmas(
    theory: Theory, goal: ax.LogicalAxiom, order: Sequence[ax.LogicalAxiom], verbalizer: Verbalizer
) -> Iterator[Lemma]:
    """`order` has the theory's axioms as they are shown."""
    used = {name for axiom_part in theory.axiom_parts for name in names_in(axiom_part.statement)}
    named = {n: None for axiom in (goal, *order) for n in names_in(axiom) if n in used}
    classes = [name for name in named if isinstance(name, ex.Class)][:_MOST_CANDIDATES]
    if universal := _universal(theory, goal, classes):
        yield universal
        return
    individuals = individuals_in(axiom_part.statement for axiom_part in theory.axiom_parts)[
        :_MOST_CANDIDATES
    ]
    for axiom_part in theory.axiom_parts:
        lemma = _by_definition(theory, axiom_part, [*individuals, *classes], verbalizer)
        if lemma and lemma.axiom is not goal:
            yield lemma
    for axiom_part in theory.axiom_parts:
        for claim in rule_conclusions(theory, axiom_part, individuals):
            words = verbalizer.statement(claim)
            if words and claim is not goal:
                yield Lemma(claim, finished(("by a rule, ", *words)))


def _universal(theory: Theory, goal: ax.LogicalAxiom, classes: Sequence[ex.Class]) -> Lemma | None:
    """A class that, for want of a condition that anything could fail, holds everything."""
    conditions = (
        p.statement.sub for p in theory.axiom_parts if isinstance(p.statement, ax.SubClassOf)
    )
    if not any(isinstance(t, _TRUE_OF_ANYTHING) for each in conditions for t in subterms(each)):
        return None
    # Some part must go for an inconsistent theory to have consequences worth stating.
    theories = map(theory.without, theory.axiom_parts) if goal is INCONSISTENCY else [theory]
    for part in theories:
        for named in classes:
            claim = ax.SubClassOf(THING, named)
            if claim is not goal and part.entails(claim) and not part.entails(INCONSISTENCY):
                rest = (", so everything is in it",)
                words = (named, " is equivalent to ", THING, *rest)
                return Lemma(ax.EquivalentClasses((named, THING)), finished(words))
    return None


def _by_definition(
    theory: Theory, axiom_part: AxiomPart, candidates: Sequence[Term], verbalizer: Verbalizer
) -> Lemma | None:
    """An equivalence read from right to left, which newcomers overlook."""
    source, statement = axiom_part.source, axiom_part.statement
    if not isinstance(source, ax.EquivalentClasses) or not isinstance(statement, ax.SubClassOf):
        return None
    defined = [each for each in source.operands if isinstance(each, ex.Class)]
    if len(defined) != 1 or axiom_part.path == (source.operands.index(defined[0]),):
        return None
    if isinstance(statement.sub, ex.ObjectOneOf):
        return None
    hub = statement.sup
    if not isinstance(hub, ex.Class) or not _concludes(theory, hub, defined[0]):
        return None
    rest = theory.without(axiom_part)
    for candidate in candidates:
        member = ex.ObjectOneOf((candidate,)) if isinstance(candidate, ex.Individual) else candidate
        assert isinstance(member, ex.ClassExpression)
        if (
            candidate is not defined[0]
            and rest.entails(ax.SubClassOf(member, statement.sub))
            and not rest.entails(ax.SubClassOf(member, defined[0]))
        ):
            return _meets_definition(candidate, defined[0], verbalizer)
    return None


def _concludes(theory: Theory, hub: ex.Class, defined: ex.Class) -> bool:
    return any(axiom_part.statement.parts == (hub, defined) for axiom_part in theory.axiom_parts)


def _meets_definition(member: Term, defined: ex.Class, verbalizer: Verbalizer) -> Lemma:
    if isinstance(member, ex.Individual):
        claim: ax.LogicalAxiom = ax.ClassAssertion(defined, member)
        subject: Sentence = (member,)
    else:
        assert isinstance(member, ex.Class)
        claim, subject = ax.SubClassOf(member, defined), verbalizer.every(member)
    words = (
        *subject,
        " meets the definition of ",
        defined,
        ", and so is ",
        *verbalizer.one(defined),
    )
    return Lemma(claim, finished(words))
