"""Justifications on their way to the reader: verbalized, then worded, then placed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.verbalization.sentence import article
from owl_lsp.ide.presentation.markup import Run
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.places import Places
from owl_lsp.ide.presentation.views import AxiomView, Explanation
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import Path, sort_key
from owl_lsp.reasoning.fallback import Strategy

if TYPE_CHECKING:
    from owl_lsp.explain.justifications.precise import Precise
    from owl_lsp.explain.verbalization.justification import VerbalizedJustification

T = TypeVar("T")

_MOST_REMEMBERED = 2000
_CHAIN_END = 100


class _Line(NamedTuple):
    axiom: LogicalAxiom
    runs: tuple[Run, ...]
    guilty: Path = ()
    depth: int = 0


class WordedExplanation(NamedTuple):
    """An explanation that has its words but not yet its places."""

    clash: str
    lines: tuple[_Line, ...]
    lemmas: tuple[str, ...] = ()
    omission: str = ""

    @staticmethod
    def of(
        verbalized: VerbalizedJustification, goal: LogicalAxiom, naming: Naming
    ) -> WordedExplanation:
        naming = naming.among([goal, *(step.axiom for step in verbalized.steps)])
        lines = (
            _Line(axiom, naming.runs(axiom, struck), guilty, depth)
            for axiom, depth, struck, guilty in verbalized.steps
        )
        lemmas = (naming.sentence(lemma.sentence) for lemma in verbalized.lemmas)
        return WordedExplanation(naming.sentence(verbalized.clash), tuple(lines), tuple(lemmas))

    @staticmethod
    def bare(justification: Justification | Precise, naming: Naming) -> WordedExplanation:
        """Only the axioms, which takes no reasoning."""
        struck = {} if isinstance(justification, frozenset) else justification.irrelevant
        axioms = sorted(struck or axioms_of(justification), key=sort_key)
        naming = naming.among(axioms)
        return WordedExplanation(
            "", tuple(_Line(a, naming.runs(a, struck.get(a, ()))) for a in axioms)
        )

    def in_whole_axioms(self) -> WordedExplanation:
        return self._replace(lines=tuple(line._replace(guilty=()) for line in self.lines))

    def placed(self, places: Places, is_new: Callable[[LogicalAxiom], bool]) -> Explanation:
        steps = [
            AxiomView(axiom, runs, places.of(axiom), places.of(axiom, guilty), depth, is_new(axiom))
            for axiom, runs, guilty, depth in self.lines
        ]
        return Explanation(self.clash, tuple(steps), self.lemmas, omission=self.omission)


class Verbalizations:
    """A bounded cache of verbalized justifications.

    Each depends on nothing but its axioms, so it stays true whatever is edited.
    """

    def __init__(self, strategy: Strategy, name_of: Callable[[Entity], str]) -> None:
        self._strategy = strategy
        self._name_of = name_of
        self._verbalized: dict[
            tuple[LogicalAxiom, Justification], tuple[VerbalizedJustification, dict[Entity, str]]
        ] = {}

    def verbalize(self, goal: LogicalAxiom, justification: Justification, budget: Budget) -> None:
        """Does the reasoning that `worded` needs. Raises `OutOfTimeError` if none is left."""
        key = goal, justification
        known = self._verbalized.pop(key, None)
        if known is None:
            articles: dict[Entity, str] = {}
            known = self.fresh(goal, justification, budget, articles), articles
            budget.check()
        self._verbalized[key] = known
        if len(self._verbalized) > _MOST_REMEMBERED:
            del self._verbalized[next(iter(self._verbalized))]

    def fresh(
        self,
        goal: LogicalAxiom,
        justification: Justification | Precise,
        budget: Budget,
        articles: dict[Entity, str] | None = None,
    ) -> VerbalizedJustification:
        """`articles` receives the article that each name was given."""
        from owl_lsp.explain.verbalization.justification import verbalize

        def name_of(entity: Entity) -> str:
            name = self._name_of(entity)
            if articles is not None:
                articles[entity] = article(name)
            return name

        return verbalize(justification, goal, self._strategy, budget, name_of)

    def worded(
        self, goal: LogicalAxiom, justification: Justification, naming: Naming
    ) -> WordedExplanation:
        """For a diagnostic. Of a very long chain it keeps the two ends."""
        worded = self._worded(goal, justification, naming)
        if len(justification) <= 2 * _CHAIN_END:
            return worded
        omission = (
            f"{len(justification) - 2 * _CHAIN_END:,} more axioms lie in the middle of the chain."
        )
        return worded._replace(lines=_ends(worded.lines), omission=omission)

    def _worded(
        self, goal: LogicalAxiom, justification: Justification, naming: Naming
    ) -> WordedExplanation:
        key = goal, justification
        if key not in self._verbalized:
            return WordedExplanation.bare(justification, naming)
        if any(
            article(self._name_of(each)) != given
            for each, given in self._verbalized[key][1].items()
        ):
            del self._verbalized[key]
            self.verbalize(goal, justification, Budget())
        verbalized = self._verbalized[key][0]
        return WordedExplanation.of(
            verbalized._replace(steps=_ends(verbalized.steps)), goal, naming
        )


def axiom_views(axioms: Iterable[LogicalAxiom], naming: Naming, places: Places) -> list[AxiomView]:
    axioms = list(axioms)
    naming = naming.among(axioms)
    return [AxiomView(each, naming.runs(each), places.of(each), places.of(each)) for each in axioms]


def axioms_of(justification: Justification | Precise) -> Justification:
    return justification if isinstance(justification, frozenset) else justification.justification


def _ends(items: Sequence[T]) -> tuple[T, ...]:
    return (*items[:_CHAIN_END], *items[_CHAIN_END:][-_CHAIN_END:])
