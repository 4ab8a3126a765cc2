"""Justifications on their way to the reader: told by reasoning, then worded, then placed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from owl_lsp.algorithms.budget import Budget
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


class Script(NamedTuple):
    """An explanation that has its words but not yet its places."""

    clash: str
    lines: tuple[_Line, ...]
    lemmas: tuple[str, ...] = ()
    omission: str = ""

    @staticmethod
    def of(verbalized: VerbalizedJustification, goal: LogicalAxiom, naming: Naming) -> Script:
        naming = naming.among([goal, *(step.axiom for step in verbalized.steps)])
        lines = (
            _Line(axiom, naming.runs(axiom, struck), guilty, depth)
            for axiom, depth, struck, guilty in verbalized.steps
        )
        lemmas = (naming.sentence(lemma.sentence) for lemma in verbalized.lemmas)
        return Script(naming.sentence(verbalized.clash), tuple(lines), tuple(lemmas))

    @staticmethod
    def bare(justification: Justification | Precise, naming: Naming) -> Script:
        """Only the axioms, which takes no reasoning."""
        struck = {} if isinstance(justification, frozenset) else justification.irrelevant
        axioms = sorted(struck or axioms_of(justification), key=sort_key)
        naming = naming.among(axioms)
        return Script("", tuple(_Line(a, naming.runs(a, struck.get(a, ()))) for a in axioms))

    def placed(self, places: Places) -> Explanation:
        steps = [
            AxiomView(axiom, runs, places.of(axiom), places.of(axiom, guilty), depth)
            for axiom, runs, guilty, depth in self.lines
        ]
        return Explanation(self.clash, tuple(steps), self.lemmas, omission=self.omission)


class Verbalizations:
    """A story depends on nothing but its axioms, so it stays true whatever is edited."""

    def __init__(self, strategy: Strategy, name_of: Callable[[Entity], str]) -> None:
        self._strategy = strategy
        self._name_of = name_of
        self._told: dict[
            tuple[LogicalAxiom, Justification], tuple[VerbalizedJustification, dict[Entity, str]]
        ] = {}

    def tell(self, goal: LogicalAxiom, justification: Justification, budget: Budget) -> None:
        """Does the reasoning that `script` needs. Raises `OutOfTimeError` if none is left."""
        key = goal, justification
        told = self._told.pop(key, None)
        if told is None:
            articles: dict[Entity, str] = {}
            told = self.fresh(goal, justification, budget, articles), articles
            budget.check()
        self._told[key] = told
        if len(self._told) > _MOST_REMEMBERED:
            del self._told[next(iter(self._told))]

    def fresh(
        self,
        goal: LogicalAxiom,
        justification: Justification | Precise,
        budget: Budget,
        articles: dict[Entity, str] | None = None,
    ) -> VerbalizedJustification:
        """`articles` is told which article each name was given."""
        from owl_lsp.explain.verbalization.justification import tell

        def name_of(entity: Entity) -> str:
            name = self._name_of(entity)
            if articles is not None:
                articles[entity] = article(name)
            return name

        return tell(justification, goal, self._strategy, budget, name_of)

    def script(self, goal: LogicalAxiom, justification: Justification, naming: Naming) -> Script:
        """For a diagnostic. Of a very long chain it keeps the two ends."""
        script = self._script(goal, justification, naming)
        if len(justification) <= 2 * _CHAIN_END:
            return script
        omission = (
            f"{len(justification) - 2 * _CHAIN_END:,} more axioms lie in the middle of the chain."
        )
        return script._replace(lines=_ends(script.lines), omission=omission)

    def _script(self, goal: LogicalAxiom, justification: Justification, naming: Naming) -> Script:
        key = goal, justification
        if key not in self._told:
            return Script.bare(justification, naming)
        if any(article(naming.name(each)) != given for each, given in self._told[key][1].items()):
            del self._told[key]
            self.tell(goal, justification, Budget())
        verbalized = self._told[key][0]
        return Script.of(verbalized._replace(steps=_ends(verbalized.steps)), goal, naming)


def axiom_views(axioms: Iterable[LogicalAxiom], naming: Naming, places: Places) -> list[AxiomView]:
    return [AxiomView(each, naming.runs(each), places.of(each), places.of(each)) for each in axioms]


def axioms_of(justification: Justification | Precise) -> Justification:
    return justification if isinstance(justification, frozenset) else justification.justification


def _ends(items: Sequence[T]) -> tuple[T, ...]:
    return (*items[:_CHAIN_END], *items[_CHAIN_END:][-_CHAIN_END:])
