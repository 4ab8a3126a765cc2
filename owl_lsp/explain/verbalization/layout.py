"""Orders the axioms of a justification as a chain, each under the one that leads to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.explain.justifications.splitting import FRESH, AxiomPart
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Entity, Individual
from owl_lsp.model.terms import Term, sort_key, subterms
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES

_DEEPEST = 8
"""Further indenting would only push a long chain off the screen."""


def chain(
    axiom_parts: Sequence[AxiomPart], goal: ax.LogicalAxiom
) -> list[tuple[ax.LogicalAxiom, int]]:
    """The parts' axioms in reading order, each with its depth."""
    about: dict[ax.LogicalAxiom, dict[Term, None]] = defaultdict(dict)
    mentions: dict[ax.LogicalAxiom, dict[Term, None]] = defaultdict(dict)
    for axiom_part in sorted(axiom_parts, key=lambda each: (sort_key(each.source), each.path)):
        about[axiom_part.source].update(_names(_subjects(axiom_part.statement)))
        mentions[axiom_part.source].update(_names([axiom_part.statement]))
    under = defaultdict(list)
    for axiom, names in about.items():
        for name in names:
            under[name].append(axiom)
    depths: dict[ax.LogicalAxiom, int] = {}

    def following(names: Iterable[Term]) -> Iterator[ax.LogicalAxiom]:
        # Taking all of a name's axioms at once keeps them side by side.
        return iter([axiom for name in names for axiom in under.pop(name, ())])

    def descend(starts: Iterable[ax.LogicalAxiom]) -> None:
        stack = [iter(starts)]
        while stack:
            axiom = next(stack[-1], None)
            if axiom is None:
                stack.pop()
            elif axiom not in depths:
                depths[axiom] = min(len(stack) - 1, _DEEPEST)
                stack.append(following(mentions[axiom]))

    descend(sorted(following(_names(_subjects(goal))), key=_is_disjointness))
    reached = {name for axiom in about for name in mentions[axiom] if name not in about[axiom]}
    descend(
        sorted(
            sorted(about, key=sort_key),
            key=lambda axiom: (not isinstance(axiom, ax.Assertion), about[axiom].keys() <= reached),
        )
    )
    return list(depths.items())


def _is_disjointness(axiom: ax.LogicalAxiom) -> bool:
    """It reads best at the end of the chain that it closes."""
    return isinstance(axiom, ax.DisjointClasses | ax.DisjointObjectProperties)


def _subjects(axiom: ax.LogicalAxiom) -> Sequence[Term]:
    """The parts that an axiom is about, from which one reads on to the others."""
    if isinstance(axiom, ax.DLSafeRule):
        return axiom.body
    if isinstance(axiom.fields[0], tuple):
        return axiom.parts
    return axiom.parts[1:2] if isinstance(axiom, ax.Assertion) else axiom.parts[:1]


def _names(terms: Iterable[Term]) -> dict[Term, None]:
    return {
        part: None
        for term in terms
        for part in subterms(term)
        if isinstance(part, Individual)
        or (isinstance(part, Entity) and not part.iri.startswith((FRESH, *RESERVED_NAMESPACES)))
    }
