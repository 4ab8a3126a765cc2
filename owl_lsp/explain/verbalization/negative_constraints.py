"""What the parts of a justification forbid, with words for breaking each negative constraint."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum

from owl_lsp.algorithms.tuples import NamedTuple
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
    """What a negative constraint forbids.

    Invariant: an earlier kind makes a clearer sentence.
    """

    DISJOINT = 0
    VALUE = 1
    COUNT = 2
    OTHER = 3
    CASES = 4


class NegativeConstraint(NamedTuple):
    """Something that an axiom part forbids, with the words for violating it."""

    kind: Kind
    axiom_part: AxiomPart
    violator: ex.ClassExpression | None
    """What would break it, where a class expression can say that."""
    violation: Sentence
    """Follows "would", as in "be both an A and a B, which are disjoint"."""
    lifted: ax.LogicalAxiom | None = None
    """The part with `MARK` in the constraint's place. None if the constraint is all of it."""
    proviso: ax.LogicalAxiom | None = None
    """The violation is rightly worded only if this holds without the ontology."""


def negative_constraints(
    axiom_parts: Sequence[AxiomPart], verbalizer: Verbalizer
) -> list[NegativeConstraint]:
    finder = _Finder(axiom_parts, verbalizer)
    found = [each for axiom_part in axiom_parts for each in finder.of(axiom_part)]
    return sorted(found, key=lambda each: each.kind)


class _Finder:
    def __init__(self, axiom_parts: Sequence[AxiomPart], verbalizer: Verbalizer) -> None:
        self._axiom_parts = axiom_parts
        self._verbalizer = verbalizer
        self._values = list(
            {
                value: None
                for axiom_part in axiom_parts
                for value in _data_ranges(axiom_part.statement)
            }
        )

    def of(self, axiom_part: AxiomPart) -> Iterator[NegativeConstraint]:
        match statement := axiom_part.statement:
            case ax.DisjointClasses() | ax.DifferentIndividuals():
                yield from self._disjoint(axiom_part)
            case ax.SubClassOf(ex.ObjectIntersectionOf((first, second)), sup) if sup is NOTHING:
                if not axiom_part.holes:
                    yield self._both(axiom_part, first, second)
            case ax.SubClassOf() | ax.ObjectPropertyDomain() | ax.ObjectPropertyRange():
                yield from self._within(axiom_part, (1,))
            case ax.DataPropertyDomain():
                yield from self._within(axiom_part, (1,))
            case ax.ClassAssertion():
                yield from self._within(axiom_part, (0,))
            case ax.DataPropertyRange(property, range):
                yield from self._outside(axiom_part, property, range)
            case ax.FunctionalDataProperty(property):
                yield from self._second_value(axiom_part, property)
            case ax.DLSafeRule():
                yield from self._of_rule(axiom_part, statement)
            case _:
                for violator, violation in self._of_property_axiom(axiom_part):
                    functional = isinstance(violator, ex.ObjectMinCardinality)
                    disjoint = isinstance(statement, _DISJOINT_PROPERTIES)
                    kind = Kind.DISJOINT if disjoint else Kind.COUNT if functional else Kind.OTHER
                    yield NegativeConstraint(kind, axiom_part, violator, violation)

    def _of_rule(self, axiom_part: AxiomPart, rule: ax.DLSafeRule) -> Iterator[NegativeConstraint]:
        for index, atom in enumerate(rule.head, len(rule.body)):
            if isinstance(atom.predicate, ex.ClassExpression) and atom.predicate is not NOTHING:
                yield from self._within(axiom_part, (index, 0))
        denials = [atom for atom in rule.head if atom.predicate is NOTHING]
        about = [atom for atom in rule.body if atom.kind not in ("BuiltInAtom", "DataRangeAtom")]
        for atom in (denials if rule.head else about)[:1]:
            lifted = ax.DLSafeRule(rule.body, (ax.Atom("ClassAtom", MARK, atom.arguments[:1]),))
            words = ("meet the conditions of a rule that nothing is allowed to meet",)
            yield NegativeConstraint(Kind.OTHER, axiom_part, MARK, words, lifted)

    def _of_property_axiom(
        self, axiom_part: AxiomPart
    ) -> Iterator[tuple[ex.ClassExpression | None, Sentence]]:
        words: Sentence
        match axiom_part.statement:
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
                if len(pair := self._operands(axiom_part)) == 2:
                    both = ("have the same value for both ", pair[0], " and ", pair[1])
                    yield None, (*both, ", which are disjoint")
            case ax.NegativeObjectPropertyAssertion(role, subject, other):
                yield _denied(subject, ex.ObjectHasValue(role, other))
            case ax.NegativeDataPropertyAssertion(property, subject, value):
                yield _denied(subject, ex.DataHasValue(property, value))
            case ax.DataPropertyAssertion(property, subject, value) if len(self._axiom_parts) == 1:
                words = ("have the value ", value, " for ", property, ", which is not possible")
                yield ex.ObjectOneOf((subject,)), words

    def _operands(self, axiom_part: AxiomPart) -> list[Term]:
        """Those of a disjointness that matter, as the user wrote them."""
        if axiom_part.source is axiom_part.statement or len(axiom_part.source.parts) == 2:
            return list(axiom_part.source.parts)
        names = set(axiom_part.statement.parts)
        used = {
            other.path[0]
            for other in self._axiom_parts
            if other.source is axiom_part.source
            and other.path
            and other.statement.parts[1] in names
        }
        return [axiom_part.source.parts[index] for index in sorted(used)]

    def _disjoint(self, axiom_part: AxiomPart) -> Iterator[NegativeConstraint]:
        operands = self._operands(axiom_part)
        if len(operands) == 2:
            yield self._both(axiom_part, *operands)
        else:
            names = listed([(operand,) for operand in operands])
            different = isinstance(axiom_part.source, ax.DifferentIndividuals)
            ending = "are stated to be different" if different else "are disjoint"
            yield NegativeConstraint(
                Kind.DISJOINT, axiom_part, None, ("be two of ", *names, f", which {ending}")
            )

    def _both(self, axiom_part: AxiomPart, first: Term, second: Term) -> NegativeConstraint:
        first, second = sorted(
            (first, second), key=lambda term: self._first_mention(term, axiom_part)
        )
        individuals = isinstance(first, ex.Individual)
        ending = ", which are stated to be different" if individuals else ", which are disjoint"
        words = ("be both ", *self._one(first), " and ", *self._one(second), ending)
        if first is second:
            words = ("be ", *self._one(first), ", which is stated to be disjoint with itself")
        kind = Kind.OTHER if individuals else Kind.DISJOINT
        return NegativeConstraint(
            kind, axiom_part, _and(_as_class(first), _as_class(second)), words
        )

    def _first_mention(self, term: Term, besides: AxiomPart) -> int:
        """The sentence names things in the order in which the reader will meet them."""
        for position, axiom_part in enumerate(self._axiom_parts):
            if axiom_part.source is not besides.source and term in subterms(axiom_part.statement):
                return position
        return len(self._axiom_parts)

    def _within(self, axiom_part: AxiomPart, path: Path) -> Iterator[NegativeConstraint]:
        """The negative constraints in an expression that the part demands."""
        demanded = subterm_at(axiom_part.statement, path)
        if isinstance(demanded, ex.ObjectAllValuesFrom) and demanded.filler is not NOTHING:
            yield from self._within(axiom_part, (*path, 1))
            return
        assert isinstance(demanded, ex.ClassExpression)
        lifted = replace_at(axiom_part.statement, path, MARK)
        for found in self._against(axiom_part, self._as_written(axiom_part, path), path == (1,)):
            assert found.violator is not None
            yield found._replace(violator=_and(MARK, found.violator), lifted=lifted)

    def _as_written(self, axiom_part: AxiomPart, path: Path) -> Term:
        """The part of the source that the statement holds at the path, with its holes filled."""
        part = subterm_at(axiom_part.statement, path)
        if not axiom_part.holes or isinstance(part, ex.Class) or not _has_made_up_name(part):
            return part
        written = subterm_at(axiom_part.source, axiom_part.path or path[:1])
        written = subterm_at(written, path[1:])
        if isinstance(part, ex.ObjectMaxCardinality):
            return ex.ObjectMaxCardinality(*written.fields)
        return written

    def _against(
        self, axiom_part: AxiomPart, demanded: Term, outermost: bool
    ) -> Iterator[NegativeConstraint]:
        verbalizer = self._verbalizer
        words: Sentence
        match demanded:
            case ex.ObjectComplementOf(negated):
                subject = self._subject(axiom_part, negated) if outermost else None
                if subject is not None:
                    yield self._both(axiom_part, subject, negated)
                one = self._one(negated)
                words = ("be both ", *one, " and not ", *one)
                if not isinstance(negated, ex.Class):
                    words = ("have to be ", *one, ", and at the same time must not be")
                yield NegativeConstraint(Kind.OTHER, axiom_part, negated, words)
            case ex.Class() if demanded is NOTHING:
                words = ("be in ", NOTHING, ", which can have no members")
                yield NegativeConstraint(Kind.OTHER, axiom_part, THING, words)
            case ex.ObjectAllValuesFrom(role, _):
                words = ("have a value for ", role, ", but is allowed none")
                yield NegativeConstraint(
                    Kind.COUNT, axiom_part, ex.ObjectSomeValuesFrom(role, THING), words
                )
            case ex.ObjectMaxCardinality(limit, _, _) | ex.DataMaxCardinality(limit, _, _):
                more = _AT_LEAST[type(demanded)](limit + 1, *demanded.fields[1:])
                allowed = f", but is allowed {f'at most {limit}' if limit else 'none'}"
                yield NegativeConstraint(
                    Kind.COUNT, axiom_part, more, ("have ", *verbalizer.count(more), allowed)
                )
            case ex.DataAllValuesFrom(property, range):
                yield from self._outside(axiom_part, property, range)
            case ex.DataSomeValuesFrom(property, _) | ex.DataHasValue(property, _):
                words = (
                    "need a value for ",
                    property,
                    " in ",
                    _range(demanded),
                    ", but there is none",
                )
                impossible = ax.SubClassOf(demanded, NOTHING)
                yield NegativeConstraint(Kind.VALUE, axiom_part, THING, words, proviso=impossible)
            case ex.ObjectUnionOf(cases) | ex.ObjectOneOf(cases) if len(cases) > 1:
                ending = "neither" if len(cases) == 2 else "none of these"
                options = listed([self._one(case) for case in cases], "or")
                words = ("have to be ", *options, f", but can be {ending}")
                yield NegativeConstraint(
                    Kind.CASES, axiom_part, ex.ObjectComplementOf(demanded), words
                )

    def _subject(self, axiom_part: AxiomPart, negated: ex.ClassExpression) -> ex.Class | None:
        """The class that the part makes disjoint with the negated one, if it reads that way."""
        match axiom_part.source:
            case ax.SubClassOf(ex.Class() as sub, sup) if sub is not THING and sub is not negated:
                conjunct = isinstance(sup, ex.ObjectIntersectionOf) and len(axiom_part.path) == 2
                if not axiom_part.path or (conjunct and negated not in sup.parts):
                    return sub
        return None

    def _outside(
        self, axiom_part: AxiomPart, property: ex.DataProperty, range: ex.DataRange
    ) -> Iterator[NegativeConstraint]:
        outside = ex.DataSomeValuesFrom(property, ex.DataComplementOf(range))
        allowed = (" for ", property, ", but only values in ", range, " are allowed")
        for value in self._values:
            held = ex.DataSomeValuesFrom(property, value)
            words = ("have ", *_value(value), *allowed)
            yield NegativeConstraint(
                Kind.VALUE, axiom_part, held, words, proviso=ax.SubClassOf(held, outside)
            )
        yield NegativeConstraint(
            Kind.VALUE, axiom_part, outside, ("have a value outside ", range, *allowed)
        )

    def _second_value(
        self, axiom_part: AxiomPart, property: ex.DataProperty
    ) -> Iterator[NegativeConstraint]:
        two = ex.DataMinCardinality(2, property, TOP_DATATYPE)
        if len(self._values) == 2:
            held = _and(*(ex.DataSomeValuesFrom(property, value) for value in self._values))
            first, second = map(_value, self._values)
            words = ("have both ", *first, " and ", *second, " for ", property, _FUNCTIONAL)
            yield NegativeConstraint(
                Kind.COUNT, axiom_part, held, words, proviso=ax.SubClassOf(held, two)
            )
        yield NegativeConstraint(Kind.COUNT, axiom_part, two, _two_values(property))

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
