"""Axioms and class expressions in plain English."""

from __future__ import annotations

import re
from collections.abc import Iterable

from owl_lsp.explain.verbalization.sentence import (
    NameOf,
    Sentence,
    article,
    finished,
    joined,
    listed,
    plain_name,
)
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import desugar
from owl_lsp.model.terms import Term, sort_key, subterms
from owl_lsp.model.vocabulary import NOTHING, SWRLB, THING, TOP_DATATYPE

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_VERB = re.compile(r"is|has|was|[a-z]{2,}[^siua]s")
_PREPOSITIONS = {"of", "in", "by", "to", "from", "with", "at", "on", "for", "into", "than"}
_COUNTS = {"Min": "at least", "Max": "at most", "Exact": "exactly"}
_RELATIONS = {
    "equal": "equals",
    "notEqual": "does not equal",
    "lessThan": "is less than",
    "lessThanOrEqual": "is at most",
    "greaterThan": "is greater than",
    "greaterThanOrEqual": "is at least",
    "contains": "contains",
    "startsWith": "starts with",
    "endsWith": "ends with",
    "matches": "matches",
}
_OPERATORS = {
    "add": "plus",
    "subtract": "minus",
    "multiply": "times",
    "divide": "divided by",
    "mod": "modulo",
    "pow": "to the power of",
    "stringConcat": "followed by",
}
_LONGEST = 40
"""English for an expression with more subterms is harder to read than the expression."""


def paraphrase(axiom: ax.LogicalAxiom, name_of: NameOf = plain_name) -> Sentence | None:
    """None where English would be no clearer than the axiom."""
    if sum(1 for _ in subterms(axiom)) > _LONGEST:
        return None
    words = Verbalizer(name_of).statement(axiom)
    return None if words is None else finished(words)


def definition(
    named: ex.Class, axioms: Iterable[ax.Axiom], name_of: NameOf = plain_name
) -> list[Sentence]:
    """What those of the axioms that define the class say of it, equivalences first."""
    verbalizer = Verbalizer(name_of)
    exact: list[Sentence] = []
    necessary: list[Sentence] = []
    for axiom in sorted(axioms, key=sort_key):
        match axiom:
            case ax.EquivalentClasses(operands) if named in operands:
                exact += [verbalizer.same(named, other) for other in operands if other is not named]
            case ax.DisjointUnion(union, operands) if union is named:
                exact.append(verbalizer.partition(named, operands))
            case ax.SubClassOf(sub, sup) if sub is named and sup is not THING:
                necessary.append((*verbalizer.every(named), " ", *verbalizer.does(sup)))
    return [finished(words) for words in exact + necessary]


class Verbalizer:
    """Turns axioms and class expressions into English phrases.

    Invariant: users' names stay terms in a sentence, and never become part of its strings.
    """

    def __init__(self, name_of: NameOf) -> None:
        self._name_of = name_of

    def statement(self, axiom: ax.LogicalAxiom) -> Sentence | None:
        match axiom:
            case ax.SubClassOf(sub, sup) if sup is NOTHING:
                return ("nothing ", *self.does(sub))
            case ax.SubClassOf(sub, sup):
                return (*self.every(sub), " ", *self.does(sup))
            case ax.EquivalentClasses((first, second)):
                named_first = isinstance(first, ex.Class) and first is not THING
                return self.same(first, second) if named_first else self.same(second, first)
            case ax.DisjointClasses((first, second)):
                return ("nothing is both ", *self.one(first), " and ", *self.one(second))
            case ax.DisjointUnion(union, operands):
                return self.partition(union, operands)
            case ax.ObjectPropertyDomain(property, type) | ax.DataPropertyDomain(property, type):
                return ("anything with a value for ", property, " ", *self.does(type))
            case ax.ObjectPropertyRange(property, type):
                return ("every value of ", property, " ", *self.does(type))
            case ax.DataPropertyRange(property, range):
                return ("every value of ", property, " is in ", range)
            case ax.FunctionalObjectProperty(property) | ax.FunctionalDataProperty(property):
                return ("nothing has more than one value for ", property)
            case ax.TransitiveObjectProperty(property):
                verb = self.verb(property)
                return ("if x ", *verb, " y and y ", *verb, " z, then x ", *verb, " z")
            case ax.SubObjectPropertyOf(ex.ObjectPropertyExpression() as sub, sup):
                return ("if x ", *self.verb(sub), " y, then x ", *self.verb(sup), " y")
            case ax.ClassAssertion(type, individual):
                return (individual, " ", *self.does(type))
            case ax.ObjectPropertyAssertion(property, subject, value):
                return (subject, " ", *self.verb(property), " ", value)
            case ax.DataPropertyAssertion(property, subject, literal):
                return (subject, " has the value ", literal, " for ", property)
            case ax.SameIndividual((one, other)):
                return (one, " is the same as ", other)
            case ax.DifferentIndividuals((one, other)):
                return (one, " is different from ", other)
            case ax.DLSafeRule(body, head):
                conditions = listed([self.atom(each) for each in body])
                if not head:
                    return ("it is never so that ", *conditions) if body else None
                conclusions = listed([self.atom(each) for each in head])
                return ("if ", *conditions, ", then ", *conclusions) if body else conclusions
            case ax.ReflexiveObjectProperty() | ax.IrreflexiveObjectProperty():
                [core] = desugar(axiom)
                return self.statement(core)
        return None

    def atom(self, atom: ax.Atom) -> Sentence:
        """A clause, as in "?x has the value ?n for age"."""
        match atom.predicate, atom.arguments:
            case ex.ClassExpression() as type, (subject,):
                return (subject, " ", *self._clause(type))
            case ex.ObjectPropertyExpression() as property, (subject, value):
                return (subject, " ", *self.verb(property), " ", value)
            case ex.DataProperty() as property, (subject, value):
                return (subject, " has the value ", value, " for ", property)
            case ex.DataRange() as range, (value,):
                return (value, " is in ", range)
            case None, (one, other):
                is_same = atom.kind == "SameIndividualAtom"
                return (one, " is the same as " if is_same else " is different from ", other)
            case ex.IRI(iri), (first, *others) if iri.startswith(SWRLB):
                name = iri.removeprefix(SWRLB)
                if name in _RELATIONS and len(others) == 1:
                    return (first, f" {_RELATIONS[name]} ", others[0])
                if name in _OPERATORS and len(others) > 1:
                    operands = joined([(each,) for each in others], f" {_OPERATORS[name]} ")
                    return (first, " is ", *operands)
        return (atom, " holds")

    def same(self, first: ex.ClassExpression, second: ex.ClassExpression) -> Sentence:
        if second is THING:
            return ("everything ", *self.does(first))
        return (*self.one(first), " is exactly ", *self._kind(second))

    def partition(self, whole: ex.Class, parts: Iterable[ex.ClassExpression]) -> Sentence:
        cases = listed([self.one(part) for part in parts], "or")
        return (*self.one(whole), " is anything that is ", *cases, ", and never two of these")

    def every(self, expression: ex.ClassExpression) -> Sentence:
        if expression is THING:
            return ("everything",)
        if isinstance(expression, ex.Class):
            return ("every ", expression)
        return ("anything that ", *self.does(expression))

    def one(self, expression: Term) -> Sentence:
        """A noun phrase for one member, as in "a Pizza"."""
        match expression:
            case ex.Class() if expression is THING:
                return ("something",)
            case ex.Class():
                return (article(self._name_of(expression)), expression)
            case ex.Individual():
                return (expression,)
            case ex.ObjectOneOf(members) | ex.ObjectUnionOf(members):
                return listed([self._enclosed(member) for member in members], "or")
            case ex.ObjectIntersectionOf(operands):
                head = next((each for each in operands if isinstance(each, ex.Class)), THING)
                rest = [self._clause(each) for each in operands if each is not head]
                return (*self.one(head), " that ", *listed(rest)) if rest else self.one(head)
        return ("something that ", *self.does(expression))

    def does(self, expression: Term) -> Sentence:
        """A verb phrase, as in "eats only things that are a Plant"."""
        match expression:
            case ex.ObjectIntersectionOf(operands):
                return listed([self._clause(each) for each in operands])
            case ex.ObjectComplementOf(operand):
                return ("is not ", *self._enclosed(operand))
            case ex.ObjectSomeValuesFrom(property, filler) | ex.ObjectHasValue(property, filler):
                return (*self.verb(property), " ", *self._enclosed(filler))
            case ex.ObjectAllValuesFrom(property, filler) if filler is NOTHING:
                return (*self.verb(property), " nothing")
            case ex.ObjectAllValuesFrom(property, filler):
                return (*self.verb(property), " nothing but ", *self._enclosed(filler))
            case ex.ObjectHasSelf(property):
                return (*self.verb(property), " itself")
            case ex.ObjectCardinality() | ex.DataCardinality():
                return ("has ", *self.count(expression))
            case ex.DataHasValue(property, value):
                return ("has the value ", value, " for ", property)
            case ex.DataSomeValuesFrom(property, filler):
                where = () if filler is TOP_DATATYPE else (" in ", filler)
                return ("has a value", *where, " for ", property)
            case ex.DataAllValuesFrom(property, filler):
                return ("has no value outside ", filler, " for ", property)
        return ("is ", *self.one(expression))

    def count(self, restriction: ex.ObjectCardinality | ex.DataCardinality) -> Sentence:
        """As in "at most 2 values for hasChild"."""
        bound = next(words for kind, words in _COUNTS.items() if kind in type(restriction).__name__)
        number, filler = restriction.cardinality, restriction.filler
        values = f"{bound} {number} value{'s' * (number != 1)} for "
        where = () if filler is THING or filler is TOP_DATATYPE else (" in ", filler)
        return (values, restriction.property, *where)

    def verb(self, property: ex.ObjectPropertyExpression) -> Sentence:
        """What stands between a subject and its value, as far as the name can tell."""
        if isinstance(property, ex.ObjectInverseOf):
            return ("is a value of ", property.property, " for")
        assert isinstance(property, ex.ObjectProperty)
        words = [word.lower() for word in _WORD.findall(self._name_of(property).split(":")[-1])]
        if words and _VERB.fullmatch(words[0]):
            return (property,)
        if len(words) > 1 and words[-1] in _PREPOSITIONS:
            return ("is ", property)
        return ("is related by ", property, " to")

    def _kind(self, expression: ex.ClassExpression) -> Sentence:
        words = self.one(expression)
        return ("anything", *words[1:]) if words[0] == "something" else words

    def _clause(self, expression: Term) -> Sentence:
        if isinstance(expression, ex.ObjectIntersectionOf):
            return ("is ", *self._enclosed(expression))
        return self.does(expression)

    def _enclosed(self, expression: Term) -> Sentence:
        """Brackets keep an inner "and" or "or" from joining the outer sentence."""
        words = self.one(expression)
        return ("(", *words, ")") if " and " in words or " or " in words else words
