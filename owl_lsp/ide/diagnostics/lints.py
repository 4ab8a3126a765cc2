"""The findings about entailments that are rarely meant."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Anchor, Finding, subject_of, with_advice
from owl_lsp.ide.diagnostics.report import Severity, Target
from owl_lsp.lints.entailments import REDUNDANT_PARENT, UNINTENDED_EQUIVALENCE, Lint
from owl_lsp.lints.inferable import is_plain
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import Entity
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import THING
from owl_lsp.syntax.source import START, Span
from owl_lsp.workspace.ownership import is_upstream, is_upstream_axiom

_CODES = ("equivalent-to-thing", "subsumption-cycle")
_SECONDS_FOR_A_WARNING = 10.0
"""A check does not wait longer for the equivalences, unless they count as errors."""


def lint_findings(context: Context, budget: Budget) -> Iterator[Finding]:
    if any(map(context.policy.is_on, _CODES)):
        yield from _universal_classes_and_cycles(context, budget)
    if context.policy.is_on(UNINTENDED_EQUIVALENCE):
        yield from _equivalences(context, budget)
    if context.policy.is_on(REDUNDANT_PARENT):
        yield from _redundant_parents(context, budget)


def _universal_classes_and_cycles(context: Context, budget: Budget) -> Iterator[Finding]:
    try:
        found = context.lints.find(budget)
    except UndecidedError as error:
        question = "whether a class is equivalent to owl:Thing or lies on a cycle"
        yield context.undecided((question,), str(error))
        return
    for lint in found:
        subject = min(map(subject_of, lint.entities))
        first = min(lint.entities, key=lambda each: _place(context, each))
        yield _finding(lint._replace(entities=[first]), subject, (first,), Target(lint.goal))


def _equivalences(context: Context, budget: Budget) -> Iterator[Finding]:
    """A mere warning that stays undecided must not make a check fail that would pass without."""
    is_error = context.policy.severity(UNINTENDED_EQUIVALENCE, "") is Severity.ERROR
    share = budget if is_error else budget.within(_SECONDS_FOR_A_WARNING)
    try:
        found = context.lints.equivalences(share, once=not context.options.expects_edits)
    except UndecidedError as error:
        question = "whether any classes are equivalent without being stated so"
        if is_error:
            yield context.undecided((question,), str(error))
        else:
            advice = "As an error under [severity] in owl-lsp.toml, it gets all the time there is"
            headline = f"It is undecided {question}: {with_advice(str(error), advice)}"
            yield Finding(UNINTENDED_EQUIVALENCE, "", (headline,))
        return
    for lint in found:
        new = sorted(filter(context.is_new, lint.justification), key=sort_key)
        # Of a definition and its copy, the copy mostly stands further down.
        places = {each: _place(context, each) for each in lint.entities}
        entities = sorted(
            places, key=lambda each: (not places[each][0], places[each]), reverse=True
        )
        target = Target(lint.goal, lint.justification, blamed=next(iter(new), None), lint=lint.code)
        subject = " ".join(sorted(map(subject_of, lint.entities)))
        yield _finding(lint._replace(entities=entities), subject, (*new, *entities), target)


def _place(context: Context, entity: Entity) -> tuple[bool, Span]:
    """Puts the entities of the user's own files first, in the order of the text."""
    location = context.places.definition(entity)
    is_own = location is not None and not is_upstream(context.project, location.uri)
    return not is_own, location.span if location else START


def _redundant_parents(context: Context, budget: Budget) -> Iterator[Finding]:
    axioms = [each for each in context.reasoner.axioms if _is_own_parent(context, each)]
    try:
        found = context.lints.redundant_parents(
            [a for a in axioms if isinstance(a, SubClassOf)], budget
        )
    except UndecidedError as error:
        yield context.undecided(("which stated parents follow anyway",), str(error))
        return
    for lint in found:
        yield _finding(lint, subject_of(lint.goal), (lint.goal,), Target(lint.goal, lint=lint.code))


def _is_own_parent(context: Context, axiom: LogicalAxiom) -> bool:
    """Protégé itself puts classes below owl:Thing."""
    if not is_plain(axiom) or axiom.fields[1] in (THING, axiom.fields[0]):
        return False
    return not is_upstream_axiom(context.project, axiom)


def _finding(lint: Lint, subject: str, anchors: tuple[Anchor, ...], target: Target) -> Finding:
    justifications = (lint.justification,)
    return Finding(
        lint.code, subject, lint.sentence, anchors, target, justifications, entity=lint.entities[0]
    )
