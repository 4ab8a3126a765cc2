"""Splits an axiom into the smallest parts that together say the same (Kalyanpur 2006, 4.4).

A subexpression that can be weakened on its own leaves a hole, filled by a made-up name, and
further parts define that name. The names never leave this layer: a part knows its path.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from hashlib import blake2b
from typing import Any

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import Polarity, polarities, sort_key
from owl_lsp.model.terms import Path, Term, with_parts
from owl_lsp.model.vocabulary import NOTHING, THING

FRESH = "urn:owl-lsp:fresh:"


class AxiomPart(NamedTuple):
    """One of the smallest statements into which an axiom splits.

    Invariant: `statement` says what `source` says at `path`, less what stands at the holes.
    """

    statement: ax.LogicalAxiom
    source: ax.LogicalAxiom
    path: Path = ()
    holes: tuple[Path, ...] = ()


@lru_cache(maxsize=4096)
def split(axiom: ax.LogicalAxiom) -> Sequence[AxiomPart]:
    """No two parts, of this or any other axiom, have the same statement."""
    return _Splitter(axiom).run() or [AxiomPart(axiom, axiom)]


def is_inside(path: Path, outer: Path) -> bool:
    return path[: len(outer)] == outer


class _Splitter:
    """An occurrence is `positive` where putting owl:Thing for it would weaken the axiom."""

    def __init__(self, axiom: ax.LogicalAxiom) -> None:
        self._axiom = axiom
        self._axiom_parts: list[AxiomPart] = []
        self._names = 0
        self._digest = blake2b(ascii(sort_key(axiom)).encode(), digest_size=12).hexdigest()

    def run(self) -> list[AxiomPart]:
        match axiom := self._axiom:
            case (
                ax.SubClassOf()
                | ax.ObjectPropertyDomain()
                | ax.ObjectPropertyRange()
                | ax.DataPropertyDomain()
                | ax.ClassAssertion()
                | ax.DisjointClasses((_, _))
            ):
                self._whole()
            case ax.EquivalentClasses(operands):
                self._equivalent(operands)
            case ax.DisjointUnion(union, operands):
                self._disjoint_union(union, operands)
            case _ if len(axiom.parts) > 2:
                self._many_operands()
        return self._axiom_parts

    def _many_operands(self) -> None:
        match self._axiom:
            case ax.DisjointClasses(classes):
                self._disjoint(classes, 0)
            case ax.DifferentIndividuals(individuals):
                self._disjoint([ex.ObjectOneOf((each,)) for each in individuals], 0)
            case ax.SameIndividual(individuals):
                self._equivalent([ex.ObjectOneOf((each,)) for each in individuals])
            case ax.DisjointObjectProperties():
                self._disjoint_properties(ex.ObjectProperty, ax.SubObjectPropertyOf)
            case ax.DisjointDataProperties():
                self._disjoint_properties(ex.DataProperty, ax.SubDataPropertyOf)
            case ax.EquivalentObjectProperties():
                self._equivalent_properties(ex.ObjectProperty, ax.SubObjectPropertyOf)
            case ax.EquivalentDataProperties():
                self._equivalent_properties(ex.DataProperty, ax.SubDataPropertyOf)

    def _whole(self) -> None:
        holes: list[Path] = []
        self._add(self._with_skeletons(self._axiom, (), True, holes), (), holes)

    def _equivalent(self, operands: Sequence[ex.ClassExpression]) -> None:
        hub = self._name()
        for index, operand in enumerate(operands):
            self._define(hub, operand, (index,), False)
            self._define(hub, operand, (index,), True)

    def _disjoint(self, operands: Sequence[ex.ClassExpression], first: int) -> None:
        holes: list[Path] = []
        names = [self._hole(each, (i,), False, holes) for i, each in enumerate(operands, first)]
        self._add(ax.DisjointClasses(tuple(names)), (), holes)

    def _disjoint_union(self, union: ex.Class, operands: Sequence[ex.ClassExpression]) -> None:
        self._disjoint(operands, 1)
        whole, part = self._name(), self._name()
        self._define(whole, union, (0,), False)
        self._add(ax.SubClassOf(whole, ex.ObjectUnionOf(tuple(operands))), ())
        self._define(part, union, (0,), True)
        for index, operand in enumerate(operands, 1):
            self._define(part, operand, (index,), False)

    def _disjoint_properties(self, kind: Callable[[str], Any], below: Callable[..., Any]) -> None:
        names: list[Term | None] = [kind(self._name().iri) for _ in self._axiom.parts]
        for index, (operand, name) in enumerate(zip(self._axiom.parts, names, strict=True)):
            self._add(below(operand, name), (index,))
        self._add(with_parts(self._axiom, names), (), [(index,) for index in range(len(names))])

    def _equivalent_properties(self, kind: Callable[[str], Any], below: Callable[..., Any]) -> None:
        hub = kind(self._name().iri)
        for index, operand in enumerate(self._axiom.parts):
            self._add(below(operand, hub), (index,))
            self._add(below(hub, operand), (index,))

    def _define(self, name: ex.Class, term: Term, path: Path, positive: bool) -> None:
        """Puts the name below a positive expression, or above a negative one."""
        if not _falls_apart(term, positive):
            holes: list[Path] = []
            rest = self._skeleton(term, path, positive, holes)
            self._add(ax.SubClassOf(*((name, rest) if positive else (rest, name))), path, holes)
        elif isinstance(term, ex.ObjectCardinality | ex.DataCardinality):
            for bound in _BOUNDS[type(term)]:
                self._define(name, bound(*term.fields), path, positive)
        else:
            for index, part in enumerate(term.parts):
                case = ex.ObjectOneOf((part,)) if isinstance(part, ex.Individual) else part
                self._define(name, case, (*path, index), positive)

    def _skeleton(self, term: Term, path: Path, positive: bool, holes: list[Path]) -> Any:
        if _falls_apart(term, positive):
            return self._hole(term, path, positive, holes)
        return self._with_skeletons(term, path, positive, holes)

    def _with_skeletons(self, term: Term, path: Path, positive: bool, holes: list[Path]) -> Any:
        # Only a restriction that demands a successor still says something without its filler.
        demands_successor = isinstance(term, _EXISTENTIAL if positive else _UNIVERSAL)
        parts: list[Term | None] = list(term.parts)
        for index, (part, polarity) in enumerate(zip(parts, polarities(term), strict=True)):
            if isinstance(part, ex.ClassExpression) and polarity is not Polarity.BOTH:
                is_optional = demands_successor and part is not THING and part is not NOTHING
                inner = self._hole if is_optional else self._skeleton
                is_positive = positive == (polarity is Polarity.POSITIVE)
                parts[index] = inner(part, (*path, index), is_positive, holes)
        return with_parts(term, parts)

    def _hole(self, term: Term, path: Path, positive: bool, holes: list[Path]) -> ex.Class:
        name = self._name()
        holes.append(path)
        self._define(name, term, path, positive)
        return name

    def _name(self) -> ex.Class:
        self._names += 1
        return ex.Class(f"{FRESH}part{self._digest}.{self._names:06}")

    def _add(self, statement: ax.LogicalAxiom, path: Path, holes: Sequence[Path] = ()) -> None:
        self._axiom_parts.append(AxiomPart(statement, self._axiom, path, tuple(holes)))


def _falls_apart(term: Term, positive: bool) -> bool:
    if positive:
        return isinstance(term, ex.ObjectIntersectionOf) or type(term) in _BOUNDS
    return isinstance(term, ex.ObjectUnionOf | ex.ObjectOneOf) and len(term.parts) > 1


_BOUNDS: dict[type, tuple[Callable[..., Term], ...]] = {
    ex.ObjectExactCardinality: (ex.ObjectMinCardinality, ex.ObjectMaxCardinality),
    ex.DataExactCardinality: (ex.DataMinCardinality, ex.DataMaxCardinality),
}
_EXISTENTIAL = (ex.ObjectSomeValuesFrom, ex.ObjectMinCardinality)
_UNIVERSAL = (ex.ObjectAllValuesFrom, ex.ObjectMaxCardinality)
