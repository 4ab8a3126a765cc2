"""A proof as plain data that can be pickled, with sentences in labels and places for its leaves."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.presentation.markup import Markup, Run, item, link_to
from owl_lsp.ide.presentation.views import AxiomView
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.source import Location

if TYPE_CHECKING:
    from owl_lsp.explain.proofs.proof import Proof
    from owl_lsp.ide.context import Context

_LINES_AT_FIRST = 14
_DEEPEST_INDENT = 12


class ProofStep(NamedTuple):
    """A statement that follows from its premises alone, or else a stated axiom.

    One that has no premise and is not stated holds in every ontology.
    """

    sentence: str
    axiom: AxiomView
    premises: tuple[int, ...]
    """Positions in the proof, all after this step's own."""
    is_stated: bool
    reason: str = ""
    """In a few words, how it follows, such as "by the definition". It may be empty."""
    is_open: bool = False
    """Whether a view that can fold shows its premises at first."""
    is_routine: bool = False
    """Whether it, and all below it, only climbs a hierarchy."""


class ProofLine(NamedTuple):
    """One line of a proof that is printed."""

    depth: int
    step: ProofStep
    is_repeated: bool
    """Whether the step's premises were printed further up."""

    @property
    def remark(self) -> str:
        """Such as " (by the definition)", to follow the sentence."""
        words = "shown above" if self.is_repeated else self.step.reason
        return f" ({words})" if words else ""


class ProofView(NamedTuple):
    """The conclusion comes first. A step may be a premise of several others."""

    steps: tuple[ProofStep, ...]

    def lines(self) -> Iterator[ProofLine]:
        """For a medium that cannot fold: a routine step is followed by just its stated axioms."""
        shown: set[int] = set()
        pending = [(0, 0)]
        while pending:
            number, depth = pending.pop()
            step = self.steps[number]
            is_repeated = number in shown and bool(step.premises)
            yield ProofLine(min(depth, _DEEPEST_INDENT), step, is_repeated)
            if not is_repeated:
                shown.add(number)
                below = self._leaves(number) if step.is_routine else step.premises
                pending += ((each, depth + 1) for each in reversed(below))

    def citing(self, cite: Callable[[Location], Run] = link_to) -> Markup:
        """As a nested list. `cite` writes the place of a stated axiom."""
        items = []
        for line in self.lines():
            axiom = line.step.axiom
            place = (" (", cite(axiom.location), ")") if axiom.location else ()
            new = Run(axiom.remark, strong=axiom.is_new)
            items.append(item(line.depth, line.step.sentence, line.remark, *place, new))
        return Markup(tuple(items))

    def _leaves(self, number: int) -> list[int]:
        found: dict[int, None] = {}
        pending = [number]
        while pending:
            if (current := pending.pop()) not in found:
                found[current] = None
                pending += reversed(self.steps[current].premises)
        return [each for each in found if not self.steps[each].premises]


def proof_view(
    context: Context, goal: LogicalAxiom, axioms: Collection[LogicalAxiom], budget: Budget
) -> ProofView:
    """The axioms must entail the goal. It raises only `CancelledError`."""
    from owl_lsp.explain.proofs.proof import prove
    from owl_lsp.explain.proofs.sentences import reason_of, routine_steps, sentence_of

    proof = prove(goal, axioms, budget)
    naming, routine = context.naming.among([goal, *axioms]), routine_steps(proof)
    opened, steps = _open_at_first(proof, routine), []
    for number, (axiom, premises, rule) in enumerate(proof):
        budget.check_cancelled()
        view = AxiomView(axiom, naming.runs(axiom))
        if rule is None:
            place = context.places.of(axiom)
            view = view._replace(location=place, guilty=place, is_new=context.is_new(axiom))
        reason = reason_of(proof, number)
        sentence = naming.sentence(sentence_of(axiom, naming.name))
        flags = number in opened, number in routine
        steps.append(ProofStep(sentence, view, premises, rule is None, reason, *flags))
    return ProofView(tuple(steps))


def _open_at_first(proof: Proof, routine: Collection[int]) -> set[int]:
    """The steps nearest to the conclusion that are no routine, as far as they fit on a screen."""
    opened: set[int] = set()
    lines, pending = 1, deque([0])
    while pending:
        number = pending.popleft()
        premises = proof[number].premises
        fits = number == 0 or lines + len(premises) <= _LINES_AT_FIRST
        if premises and fits and number not in routine and number not in opened:
            opened.add(number)
            lines += len(premises)
            pending += premises
    return opened
