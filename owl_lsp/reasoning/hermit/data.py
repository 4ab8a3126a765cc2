"""Restates datatypes and literals as integers, which HermiT is reliable on.

With others it errs: it takes the integer 2 for an xsd:double, and Base64 for hexadecimal. All that
matters to a reasoner is how the data ranges overlap and how large the overlaps are, so each
region of their Venn diagram becomes an interval of that size.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import accumulate, count, groupby

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import TOP_DATATYPE, XSD
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.datatypes import ValueSet

EMPTY_RANGE = ex.DataComplementOf(TOP_DATATYPE)

_PLENTY = 10**7
"""More distinct values than HermiT could ever hold in memory."""

_Region = frozenset[Term]
"""The values that lie in these data ranges and in no others."""


def as_integers(terms: Iterable[Term], budget: Budget) -> dict[Term, Term]:
    """What stands for each datatype, restriction and literal among the terms, unless it is opaque.

    An ill-formed literal becomes `EMPTY_RANGE`.
    """
    known = {term: values for term in terms if (values := _values(term)) is not None}
    ranges: dict[Term, ValueSet] = {
        term: known[term] for term in known if isinstance(term, ex.DataRange)
    }
    sizes = {region: values.size(_PLENTY) for region, values in _regions(ranges, budget).items()}
    starts = dict(zip(sizes, accumulate(sizes.values(), initial=0), strict=False))
    restated: dict[Term, Term] = {}
    for term in ranges:
        budget.check()
        restated[term] = _intervals(term, starts, sizes)
    unused = {region: count(start) for region, start in starts.items()}
    numbers: dict[Hashable, ex.Literal] = {}
    for term, values in known.items():
        if term not in ranges:
            budget.check()
            restated[term] = EMPTY_RANGE
            for value in values.elements(1):
                if value not in numbers:
                    region = frozenset(each for each in ranges if (values & ranges[each]).size(1))
                    numbers[value] = _integer(next(unused[region]))
                restated[term] = numbers[value]
    return restated | {TOP_DATATYPE: TOP_DATATYPE}


def union_of(ranges: Iterable[ex.DataRange]) -> ex.DataRange:
    operands = tuple(set(ranges) - {EMPTY_RANGE})
    if len(operands) > 1:
        return ex.DataUnionOf(operands)
    return operands[0] if operands else EMPTY_RANGE


def _values(term: Term) -> ValueSet | None:
    if isinstance(term, ex.Literal):
        return datatypes.values_of_literal(term)
    if isinstance(term, ex.DatatypeRestriction):
        return datatypes.values_of_restriction(term)
    if isinstance(term, ex.Datatype) and term is not TOP_DATATYPE:
        return datatypes.values_of_datatype(term.iri)
    return None


def _regions(ranges: dict[Term, ValueSet], budget: Budget) -> dict[_Region, ValueSet]:
    """Regions are split in place, so that most data ranges cover few stretches of them."""
    regions: dict[_Region, ValueSet] = {frozenset(): datatypes.EVERYTHING}
    for term, inside in ranges.items():
        outside = ~inside
        split: dict[_Region, ValueSet] = {}
        for region, values in regions.items():
            budget.check()
            halves = {region | {term}: values & inside, region: values & outside}
            split |= {name: half for name, half in halves.items() if half.size(1)}
        regions = split
    return regions


def _intervals(term: Term, starts: dict[_Region, int], sizes: dict[_Region, int]) -> ex.DataRange:
    intervals = []
    for inside, group in groupby(starts, lambda region: term in region):
        if inside:
            run = list(group)
            intervals.append(_interval(starts[run[0]], starts[run[-1]] + sizes[run[-1]] - 1))
    return union_of(intervals)


def _interval(first: int, last: int) -> ex.DataRange:
    if first == last:
        # HermiT confuses a restriction whose bounds are equal with others that share that bound.
        return ex.DataOneOf((_integer(first),))
    bounds = (
        ex.FacetRestriction(XSD + "minInclusive", _integer(first)),
        ex.FacetRestriction(XSD + "maxInclusive", _integer(last)),
    )
    return ex.DatatypeRestriction(ex.Datatype(XSD + "integer"), bounds)


def _integer(number: int) -> ex.Literal:
    return ex.Literal(str(number), XSD + "integer", "")
