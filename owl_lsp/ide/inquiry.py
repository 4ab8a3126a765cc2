"""Answers "why?" and "why not?" with a stream of explanations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import causes
from owl_lsp.explain.justifications.justifications import (
    Justification,
    Justifications,
    by_frequency,
    by_relevance,
)
from owl_lsp.explain.justifications.precise import Precise, PreciseJustifications
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import with_advice
from owl_lsp.ide.diagnostics.inconsistency import headline_of
from owl_lsp.ide.presentation.justifications import WordedExplanation, axioms_of
from owl_lsp.ide.presentation.proofs import proof_view
from owl_lsp.ide.presentation.views import AxiomView, Explanation, Outcome
from owl_lsp.ide.presentation.words import counted
from owl_lsp.model.axioms import Assertion, LogicalAxiom
from owl_lsp.model.expressions import signature
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.answers import INCONSISTENCY, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner

Reason = Justification | Precise

_OPENING_SECONDS = 0.3
_OPENING_SIZE = 50
"""So many are gathered, for at most so long, to begin the stream with the most relevant."""
_MOST_SHARED = 10


class Inquiry:
    """The search for the explanations of one question. Its stream ends with one `Outcome`.

    Without `verbalize`, explanations are bare lists of axioms.
    """

    def __init__(
        self,
        context: Context,
        budget: Budget,
        limit: int | None,
        verbalize: bool,
        prove: bool = False,
    ) -> None:
        self._context = context
        self._budget = budget
        self._limit = limit
        self._verbalize = verbalize
        self._prove = prove
        self._found: list[Justification] = []
        self._headings: dict[Justification, Sentence] = {}
        self._asked: dict[LogicalAxiom, LogicalAxiom] = {}
        """What the user wrote, for a goal whose anonymous individuals were rolled up."""
        self._complete = True
        self._reason = ""
        self._repair: dict[LogicalAxiom, None] = {}

    def explain(
        self, axioms: Sequence[LogicalAxiom], precise: bool, cheapest_repair: bool
    ) -> Iterator[Explanation | Outcome]:
        reasoner, budget = self._context.reasoner, self._budget
        try:
            goals = Reasoner.existential_goals(axioms)
        except UndecidedError as error:
            self._stop(str(error))
            yield self._outcome(_verdict(axioms, None), None)
            return
        if len(axioms) == 1:
            self._asked = dict.fromkeys(goals, axioms[0])
        answers = {goal: reasoner.entails(goal, budget) for goal in goals}
        if missing := [goal for goal, answer in answers.items() if answer.entailed is False]:
            yield self._why_not(axioms, goals, missing)
            return
        if reasons := [each.reason for each in answers.values() if each.entailed is None]:
            self._stop(reasons[0])
            yield self._outcome(_verdict(axioms, None), None)
            return
        for goal in goals:
            found = self._cheapest(goal) if cheapest_repair else self._reasons(goal, precise)
            yield from (self._explanation(goal, each) for each in found)
        outcome = self._outcome(_verdict(axioms, True), True)
        yield outcome._replace(order=self._order(goals[0])) if len(goals) == 1 else outcome

    def mips(self) -> Iterator[Explanation | Outcome]:
        """Under an inconsistency, those of the ontology without its assertions."""
        from owl_lsp.explain.roots.mips import Mips

        context, reasoner = self._context, self._context.reasoner
        if is_inconsistent := reasoner.inconsistency(self._budget).entailed:
            reasoner = context.without_abox
        stream = Mips(reasoner, self._budget)
        for axioms, owners in islice(stream, self._limit):
            yield self._explanation(
                unsatisfiability_axiom(owners[0]) if owners else INCONSISTENCY, axioms
            )
        if not stream.complete:
            self._stop(stream.reason)
        headings = {
            True: "The ontology is incoherent",
            False: "No class or property is unsatisfiable",
            None: "It is undecided whether the ontology is coherent",
        }
        heading = headings[stream.entailed]
        if is_inconsistent:
            heading = f"The ontology is inconsistent. Without its assertions, {_lowered(heading)}"
        yield self._outcome((heading,), stream.entailed)

    def _reasons(self, goal: LogicalAxiom, precise: bool) -> Iterator[Reason]:
        seen: set[object] = set()
        for reason in self._search(goal, precise):
            if (key := _identity(reason)) not in seen:
                if len(seen) == self._limit:
                    self._stop("")
                    return
                seen.add(key)
                yield reason

    def _search(self, goal: LogicalAxiom, precise: bool) -> Iterator[Reason]:
        """It may repeat itself. Reasons that an inconsistency would hide come first."""
        context, budget = self._context, self._budget
        search = PreciseJustifications if precise else Justifications
        if goal is INCONSISTENCY and self._limit is not None and not precise:
            yield from self._causes()
            if not self._complete:
                return
        if goal is not INCONSISTENCY and context.reasoner.inconsistency(budget).entailed:
            own = search(context.without_abox, goal, budget.within(budget.remaining / 2))
            yield from own
            if self._verbalize and own.entailed is not None and not isinstance(goal, Assertion):
                yield from () if own.entailed else self._only_by_inconsistency(goal)
                self._stop(
                    "the ontology is inconsistent, and reasons that say only that are left out"
                )
                return
        opening = search(context.reasoner, goal, budget.within(_OPENING_SECONDS))
        found: list[Reason] = list(islice(opening, _OPENING_SIZE))
        if not (found or precise or opening.complete):
            found += self._traced(goal)
        ranked = by_relevance(map(axioms_of, found), goal)
        yield from sorted(found, key=lambda each: ranked.index(axioms_of(each)))
        if opening.complete:
            return
        if self._limit is not None and len(found) >= self._limit:
            # Whether there is one more is not worth a long wait.
            self._stop("")
            return
        rest = search(context.reasoner, goal, budget)
        yield from islice(rest, self._limit)
        if not rest.complete:
            self._stop(rest.reason)

    def _only_by_inconsistency(self, goal: LogicalAxiom) -> list[Justification]:
        found = self._traced(goal)
        words = (*_verdict([goal], True), " only because the ontology is inconsistent")
        self._headings.update(dict.fromkeys(found, words))
        return found

    def _traced(self, goal: LogicalAxiom) -> list[Justification]:
        """Where the search for the smallest is slow, the proof at hand gives one much sooner."""
        reasoner = self._context.reasoner
        with suppress(UndecidedError):
            if (answer := reasoner.entails(goal, self._budget)).entailed:
                return [frozenset(reasoner.justify(goal, answer.trace, self._budget))]
        return []

    def _causes(self) -> Iterator[Justification]:
        """Where only some can be shown, one of each kind tells more than many that are alike."""
        for cause in causes(self._context.reasoner, self._budget):
            self._headings[cause.justification] = headline_of(cause)
            if len(cause.instances) > 1:
                self._stop("")
            yield cause.justification

    def _cheapest(self, goal: LogicalAxiom) -> Iterator[Reason]:
        stream = Justifications(self._context.reasoner, goal, self._budget, cheapest_repair=True)
        yield from islice(stream, self._limit)
        self._repair.update(dict.fromkeys(stream.repair or ()))
        self._stop(stream.reason)

    def _explanation(self, goal: LogicalAxiom, reason: Reason) -> Explanation:
        context = self._context
        self._found.append(axioms_of(reason))
        self._budget.report("Justifications found", len(self._found))
        if self._verbalize:
            worded = WordedExplanation.of(
                context.verbalizations.fresh(goal, reason, self._budget), goal, context.naming
            )
        else:
            worded = WordedExplanation.bare(reason, context.naming)
        asked = self._asked.get(goal, goal)
        words = self._headings.get(axioms_of(reason)) or _verdict([asked], True)
        terms = [*axioms_of(reason), *(word for word in words if not isinstance(word, str))]
        heading = context.naming.among(terms).sentence(words)
        if self._verbalize and not worded.lines:
            worded = worded._replace(clash="This is true in every ontology, so it needs no axiom.")
        proof = proof_view(context, goal, axioms_of(reason), self._budget) if self._prove else None
        return context.placed(worded, context.places)._replace(heading=heading, proof=proof)

    def _why_not(
        self, asked: Sequence[LogicalAxiom], goals: list[LogicalAxiom], missing: list[LogicalAxiom]
    ) -> Outcome:
        from owl_lsp.ide.inferences.why_not import answer_why_not

        context = self._context
        why_not, suggestions = (
            answer_why_not(context, goals[0], self._budget) if len(goals) == 1 else (None, [])
        )
        return self._outcome(_verdict(asked, False), False)._replace(
            suggestions=context.views(suggestions), missing=context.views(missing), why_not=why_not
        )

    def _stop(self, reason: str) -> None:
        self._complete = False
        self._reason = self._reason or with_advice(reason, self._context.options.more_time)

    def _order(self, goal: LogicalAxiom) -> tuple[int, ...]:
        rank = {each: number for number, each in enumerate(by_relevance(self._found, goal))}
        return tuple(sorted(range(len(self._found)), key=lambda at: rank[self._found[at]]))

    def _outcome(self, heading: Sentence, entailed: bool | None) -> Outcome:
        terms = [word for word in heading if not isinstance(word, str)]
        terms += {axiom for each in self._found for axiom in each}
        return Outcome(
            self._context.naming.among(terms).sentence(heading),
            entailed,
            self._complete,
            self._reason,
            tuple(range(len(self._found))),
            repair=self._context.views(self._repair),
            shared=tuple(self._shared()),
        )

    def _shared(self) -> Iterable[tuple[AxiomView, int]]:
        counts = dict(by_frequency(self._found)[:_MOST_SHARED])
        return zip(self._context.views(counts), counts.values(), strict=True)


def suggestions_for(reasoner: Reasoner, goal: LogicalAxiom, budget: Budget) -> list[LogicalAxiom]:
    """Axioms that would each make the goal hold. Nobody asks to make a class unsatisfiable."""
    from owl_lsp.explain.abduction.why_not import why_not

    if goal.parts[-1] is not NOTHING:
        with suppress(UndecidedError):
            return [each.axiom for each in why_not(reasoner, goal, budget)]
    return []


def _identity(reason: Reason) -> object:
    if isinstance(reason, frozenset):
        return reason
    return frozenset((axiom, *paths) for axiom, paths in reason.irrelevant.items())


def _verdict(goals: Sequence[LogicalAxiom], entailed: bool | None) -> Sentence:
    subject: Sentence
    if len(goals) != 1:
        axioms = counted(len(goals), "axiom")
        if entailed is False:
            return (f"Not all of the {axioms} are entailed",)
        subject, words = (f"{'A' if entailed else 'a'}ll {axioms}",), (" are entailed", "")
    elif goals[0] is INCONSISTENCY:
        subject = ("the ontology" if entailed is None else "The ontology",)
        words = " is inconsistent", " is consistent"
    elif (entity := _unsatisfiable_entity(goals[0])) is not None:
        subject = (entity,)
        words = " is unsatisfiable", " is satisfiable"
    else:
        subject, words = (goals[0],), (" is entailed", " is not entailed")
    if entailed is None:
        return ("It is undecided whether ", *subject, words[0])
    return (*subject, words[not entailed])


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _unsatisfiable_entity(goal: LogicalAxiom) -> ClassOrProperty | None:
    first = next(iter(signature(goal)), None)
    return (
        first
        if isinstance(first, ClassOrProperty) and unsatisfiability_axiom(first) is goal
        else None
    )
