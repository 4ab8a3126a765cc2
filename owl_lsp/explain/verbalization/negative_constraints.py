"""What the pieces of a justification forbid, with words for breaking each prohibition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from owl_lsp.explain.justifications.splitting import FRESH, AxiomPart
from owl_lsp.explain.verbalization.sentence import Sentence, listed
from owl_lsp.explain.verbalization.verbalizer import Verbalizer
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Path, Term, replace_at, subterm_at, subterms
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

MARK = ex.Class(FRESH + "bound")
"""Stands in for a restriction, to show who is bound by it without enforcing it."""


class Kind(IntEnum):
    """The earlier ones make the clearer sentence."""

    DISJOINT = 0
    VALUE = 1
    COUNT = 2
    OTHER = 3
    CASES = 4


class NegativeConstraint(NamedTuple):
    kind: Kind
    piece: AxiomPart
    offender: ex.ClassExpression | None
    """What would break it, where a class expression can say that."""
    offence: Sentence
    """Follows "would", as in "be both an A and a B, which are disjoint"."""
    lifted: ax.LogicalAxiom | None = None
    """The piece with `MARK` in the prohibition's place. None if the prohibition is all of it."""
    proviso: ax.LogicalAxiom | None = None
    """The offence is rightly worded only if this holds without the ontology."""


def prohibitions(pieces: Sequence[AxiomPart], verbalizer: Verbalizer) -> list[NegativeConstraint]:
    finder = _Finder(pieces, verbalizer)
    found = [each for piece in pieces for each in finder.of(piece)]
    return sorted(found, key=lambda each: each.kind)


class _Finder:
    def __init__(self, pieces: Sequence[AxiomPart], verbalizer: Verbalizer) -> None:
        self._pieces = pieces
        self._verbalizer = verbalizer
        self._values = list(
            {value: None for piece in pieces for value in _data_ranges(piece.statement)}
        )

    def of(self, piece: AxiomPart) -> Iterator[NegativeConstraint]:
        match statement := piece.statement:
            case ax.DisjointClasses() | ax.DifferentIndividuals():
                yield from self._disjoint(piece)
            case ax.SubClassOf(ex.ObjectIntersectionOf((first, second)), sup) if sup is NOTHING:
                if not piece.holes:
                    yield self._both(piece, first, second)
            case ax.SubClassOf() | ax.ObjectPropertyDomain() | ax.ObjectPropertyRange():
                yield from self._within(piece, (1,))
            case ax.DataPropertyDomain():
                yield from self._within(piece, (1,))
            case ax.ClassAssertion():
                yield from self._within(piece, (0,))
            case ax.DataPropertyRange(property, range):
                yield from self._outside(piece, property, range)
            case ax.FunctionalDataProperty(property):
                yield from self._second_value(piece, property)
            case ax.DLSafeRule():
                yield from self._of_rule(piece, statement)
            case _:
                for offender, offence in self._of_property_axiom(piece):
                    functional = isinstance(offender, ex.ObjectMinCardinality)
                    disjoint = isinstance(statement, _DISJOINT_PROPERTIES)
                    kind = Kind.DISJOINT if disjoint else Kind.COUNT if functional else Kind.OTHER
                    yield NegativeConstraint(kind, piece, offender, offence)

    def _of_rule(self, piece: AxiomPart, rule: ax.DLSafeRule) -> Iterator[NegativeConstraint]:
        for index, atom in enumerate(rule.head, len(rule.body)):
            if isinstance(atom.predicate, ex.ClassExpression) and atom.predicate is not NOTHING:
                yield from self._within(piece, (index, 0))
        denials = [atom for atom in rule.head if atom.predicate is NOTHING]
        about = [atom for atom in rule.body if atom.kind not in ("BuiltInAtom", "DataRangeAtom")]
        for atom in (denials if rule.head else about)[:1]:
            lifted = ax.DLSafeRule(rule.body, (ax.Atom("ClassAtom", MARK, atom.arguments[:1]),))
            words = ("meet the conditions of a rule that nothing is allowed to meet",)
            yield NegativeConstraint(Kind.OTHER, piece, MARK, words, lifted)

    def _of_property_axiom(
        self, piece: AxiomPart
    ) -> Iterator[tuple[ex.ClassExpression | None, Sentence]]:
        words: Sentence
        match piece.statement:
            case ax.FunctionalObjectProperty(role):
                yield ex.ObjectMinCardinality(2, role, THING), _two_values(role)
            case ax.InverseFunctionalObjectProperty(role):
                yield (
                    ex.ObjectMinCardinality(2, ex.inverse_of(role), THING),
                    ("be the value of ", role, " for two different things, but that property is "
                     "inverse functional: it allows only one"),
                )  # fmt: skip
            case ax.IrreflexiveObjectProperty(role):
                words = ("be related to itself by ", role, ", which is irreflexive")
                yield ex.ObjectHasSelf(role), words
            case ax.AsymmetricObjectProperty(role):
                yield None, ("be related to something both ways by ", role, ", which is asymmetric")
            case ax.DisjointObjectProperties() | ax.DisjointDataProperties():
                if len(pair := self._operands(piece)) == 2:
                    both = ("have the same value for both ", pair[0], " and ", pair[1])
                    yield None, (*both, ", which are disjoint")
            case ax.NegativeObjectPropertyAssertion(role, subject, other):
                yield _denied(subject, ex.ObjectHasValue(role, other))
            case ax.NegativeDataPropertyAssertion(property, subject, value):
                yield _denied(subject, ex.DataHasValue(property, value))
            case ax.DataPropertyAssertion(property, subject, value) if len(self._pieces) == 1:
                words = ("have the value ", value, " for ", property, ", which is not possible")
                yield ex.ObjectOneOf((subject,)), words

    def _operands(self, piece: AxiomPart) -> list[Term]:
        """Those of a disjointness that matter, as the user wrote them."""
        if piece.source is piece.statement or len(piece.source.parts) == 2:
            return list(piece.source.parts)
        names = set(piece.statement.parts)
        used = {
            other.path[0]
            for other in self._pieces
            if other.source is piece.source and other.path and other.statement.parts[1] in names
        }
        return [piece.source.parts[index] for index in sorted(used)]

    def _disjoint(self, piece: AxiomPart) -> Iterator[NegativeConstraint]:
        operands = self._operands(piece)
        if len(operands) == 2:
            yield self._both(piece, *operands)
        else:
            names = listed([(operand,) for operand in operands])
            different = isinstance(piece.source, ax.DifferentIndividuals)
            ending = "are stated to be different" if different else "are disjoint"
            yield NegativeConstraint(
                Kind.DISJOINT, piece, None, ("be two of ", *names, f", which {ending}")
            )

    def _both(self, piece: AxiomPart, first: Term, second: Term) -> NegativeConstraint:
        first, second = sorted((first, second), key=lambda term: self._first_mention(term, piece))
        individuals = isinstance(first, ex.Individual)
        ending = ", which are stated to be different" if individuals else ", which are disjoint"
        words = ("be both ", *self._one(first), " and ", *self._one(second), ending)
        if first is second:
            words = ("be ", *self._one(first), ", which is stated to be disjoint with itself")
        kind = Kind.OTHER if individuals else Kind.DISJOINT
        return NegativeConstraint(kind, piece, _and(_as_class(first), _as_class(second)), words)

    def _first_mention(self, term: Term, besides: AxiomPart) -> int:
        """The sentence names things in the order in which the reader will meet them."""
        for position, piece in enumerate(self._pieces):
            if piece.source is not besides.source and term in subterms(piece.statement):
                return position
        return len(self._pieces)

    def _within(self, piece: AxiomPart, path: Path) -> Iterator[NegativeConstraint]:
        """The prohibitions in an expression that the piece demands."""
        demanded = subterm_at(piece.statement, path)
        if isinstance(demanded, ex.ObjectAllValuesFrom) and demanded.filler is not NOTHING:
            yield from self._within(piece, (*path, 1))
            return
        assert isinstance(demanded, ex.ClassExpression)
        lifted = replace_at(piece.statement, path, MARK)
        for found in self._against(piece, self._as_written(piece, path), path == (1,)):
            assert found.offender is not None
            yield found._replace(offender=_and(MARK, found.offender), lifted=lifted)

    def _as_written(self, piece: AxiomPart, path: Path) -> Term:
        """The part of the source that the statement holds at the path, with its holes filled."""
        part = subterm_at(piece.statement, path)
        if not piece.holes or isinstance(part, ex.Class) or not _has_made_up_name(part):
            return part
        written = subterm_at(piece.source, piece.path or path[:1])
        written = subterm_at(written, path[1:])
        if isinstance(part, ex.ObjectMaxCardinality):
            return ex.ObjectMaxCardinality(*written.fields)
        return written

    def _against(
        self, piece: AxiomPart, demanded: Term, outermost: bool
    ) -> Iterator[NegativeConstraint]:
        verbalizer = self._verbalizer
        words: Sentence
        match demanded:
            case ex.ObjectComplementOf(negated):
                subject = self._subject(piece, negated) if outermost else None
                if subject is not None:
                    yield self._both(piece, subject, negated)
                one = self._one(negated)
                words = ("be both ", *one, " and not ", *one)
                if not isinstance(negated, ex.Class):
                    words = ("have to be ", *one, ", and at the same time must not be")
                yield NegativeConstraint(Kind.OTHER, piece, negated, words)
            case ex.Class() if demanded is NOTHING:
                words = ("be in ", NOTHING, ", which can have no members")
                yield NegativeConstraint(Kind.OTHER, piece, THING, words)
            case ex.ObjectAllValuesFrom(role, _):
                words = ("have a value for ", role, ", but is allowed none")
                yield NegativeConstraint(
                    Kind.COUNT, piece, ex.ObjectSomeValuesFrom(role, THING), words
                )
            case ex.ObjectMaxCardinality(limit, _, _) | ex.DataMaxCardinality(limit, _, _):
                more = _AT_LEAST[type(demanded)](limit + 1, *demanded.fields[1:])
                allowed = f", but is allowed {f'at most {limit}' if limit else 'none'}"
                yield NegativeConstraint(
                    Kind.COUNT, piece, more, ("have ", *verbalizer.count(more), allowed)
                )
            case ex.DataAllValuesFrom(property, range):
                yield from self._outside(piece, property, range)
            case ex.DataSomeValuesFrom(property, _) | ex.DataHasValue(property, _):
                words = (
                    "need a value for ",
                    property,
                    " in ",
                    _range(demanded),
                    ", but there is none",
                )
                impossible = ax.SubClassOf(demanded, NOTHING)
                yield NegativeConstraint(Kind.VALUE, piece, THING, words, proviso=impossible)
            case ex.ObjectUnionOf(cases) | ex.ObjectOneOf(cases) if len(cases) > 1:
                ending = "neither" if len(cases) == 2 else "none of these"
                options = listed([self._one(case) for case in cases], "or")
                words = ("have to be ", *options, f", but can be {ending}")
                yield NegativeConstraint(Kind.CASES, piece, ex.ObjectComplementOf(demanded), words)

    def _subject(self, piece: AxiomPart, negated: ex.ClassExpression) -> ex.Class | None:
        """The class that the piece makes disjoint with the negated one, if it reads that way."""
        match piece.source:
            case ax.SubClassOf(ex.Class() as sub, sup) if sub is not THING and sub is not negated:
                conjunct = isinstance(sup, ex.ObjectIntersectionOf) and len(piece.path) == 2
                if not piece.path or (conjunct and negated not in sup.parts):
                    return sub
        return None

    def _outside(
        self, piece: AxiomPart, property: ex.DataProperty, range: ex.DataRange
    ) -> Iterator[NegativeConstraint]:
        outside = ex.DataSomeValuesFrom(property, ex.DataComplementOf(range))
        allowed = (" for ", property, ", but only values in ", range, " are allowed")
        for value in self._values:
            held = ex.DataSomeValuesFrom(property, value)
            words = ("have ", *_value(value), *allowed)
            yield NegativeConstraint(
                Kind.VALUE, piece, held, words, proviso=ax.SubClassOf(held, outside)
            )
        yield NegativeConstraint(
            Kind.VALUE, piece, outside, ("have a value outside ", range, *allowed)
        )

    def _second_value(
        self, piece: AxiomPart, property: ex.DataProperty
    ) -> Iterator[NegativeConstraint]:
        two = ex.DataMinCardinality(2, property, TOP_DATATYPE)
        if len(self._values) == 2:
            held = _and(*(ex.DataSomeValuesFrom(property, value) for value in self._values))
            first, second = map(_value, self._values)
            words = ("have both ", *first, " and ", *second, " for ", property, _FUNCTIONAL)
            yield NegativeConstraint(
                Kind.COUNT, piece, held, words, proviso=ax.SubClassOf(held, two)
            )
        yield NegativeConstraint(Kind.COUNT, piece, two, _two_values(property))

    def _one(self, term: Term) -> Sentence:
        words = self._verbalizer.one(term)
        plain = term is not THING and len(words) <= _LONGEST and not {" and ", " or "} & {*words}
        return words if plain else ("a member of ", term)


_LONGEST = 8
_FUNCTIONAL = ", but that property is functional: it allows only one"
_DISJOINT_PROPERTIES = (ax.DisjointObjectProperties, ax.DisjointDataProperties)
_AT_LEAST: dict[type, type[ex.ObjectMinCardinality | ex.DataMinCardinality]] = {
    ex.ObjectMaxCardinality: ex.ObjectMinCardinality,
    ex.DataMaxCardinality: ex.DataMinCardinality,
}


def _two_values(property: Term) -> Sentence:
    return ("have two different values for ", property, _FUNCTIONAL)


def _denied(
    subject: ex.Individual, held: ex.ObjectHasValue | ex.DataHasValue
) -> tuple[ex.ClassExpression, Sentence]:
    words = ("have the value ", held.value, " for ", held.property, ", which is stated to be false")
    return _and(ex.ObjectOneOf((subject,)), held), words


def _data_ranges(axiom: Term) -> Iterator[ex.DataRange]:
    """The values and ranges that an axiom gives to data properties."""
    for term in subterms(axiom):
        match term.parts:
            case (ex.DataProperty(), *_, ex.Literal() | ex.DataRange() as last) if (
                last is not TOP_DATATYPE
            ):
                yield _range(term)


def _range(term: Term) -> ex.DataRange:
    last = term.parts[-1]
    assert isinstance(last, ex.Literal | ex.DataRange)
    return ex.DataOneOf((last,)) if isinstance(last, ex.Literal) else last


def _value(range: ex.DataRange) -> Sentence:
    if isinstance(range, ex.DataOneOf) and len(range.literals) == 1:
        return ("the value ", range.literals[0])
    return ("a value in ", range)


def _has_made_up_name(term: Term) -> bool:
    return any(name.iri.startswith(FRESH) for name in ex.signature(term))


def _as_class(term: Term) -> ex.ClassExpression:
    assert isinstance(term, ex.Individual | ex.ClassExpression)
    return ex.ObjectOneOf((term,)) if isinstance(term, ex.Individual) else term


def _and(*operands: ex.ClassExpression) -> ex.ClassExpression:
    return ex.ObjectIntersectionOf(operands)
