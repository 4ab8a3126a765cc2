"""The OWL 2 Direct Semantics over a finite domain, as Boolean circuits.

A truth value is a SAT literal. Constants are folded, so that where every fact is `TRUE` or
`FALSE` the same definitions evaluate an interpretation.
"""

from functools import cache
from itertools import combinations, pairwise, product

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model import vocabulary
from owl_lsp.model.vocabulary import NOTHING, RESERVED_NAMESPACES, THING, TOP_DATATYPE, local_name
from tests.support.data_values import DATATYPES, compares, in_restriction, value_of

TRUE, FALSE = 1, -1

_CONSTANTS = {
    THING: TRUE,
    vocabulary.TOP_OBJECT_PROPERTY: TRUE,
    vocabulary.TOP_DATA_PROPERTY: TRUE,
    NOTHING: FALSE,
    vocabulary.BOTTOM_OBJECT_PROPERTY: FALSE,
    vocabulary.BOTTOM_DATA_PROPERTY: FALSE,
}


def truth(condition):
    return TRUE if condition else FALSE


class Circuit:
    def __init__(self):
        self.clauses = [[TRUE]]
        self._variables = {None: TRUE}

    def variable(self, name):
        return self._variables.setdefault(name, len(self._variables) + 1)

    def all(self, literals):
        inputs = frozenset(literals) - {TRUE}
        if FALSE in inputs:
            return FALSE
        if len(inputs) < 2:
            return next(iter(inputs), TRUE)
        if inputs not in self._variables:
            gate = self.variable(inputs)
            self.clauses += [[-gate, each] for each in inputs]
            self.clauses.append([gate, *(-each for each in inputs)])
        return self._variables[inputs]

    def any(self, literals):
        return -self.all(-each for each in literals)

    def at_least(self, number, literals):
        if number > len(literals):
            return FALSE
        reached = [TRUE] + [FALSE] * number
        for each in literals:
            reached[1:] = [
                self.any([old, self.all([less, each])]) for less, old in pairwise(reached)
            ]
        return reached[number]


class Semantics:
    """`fact(entity, *arguments)` says what names mean. An individual holds of one element."""

    def __init__(self, circuit, fact, size, values, named_individuals):
        self.all, self.any, self.at_least = circuit.all, circuit.any, circuit.at_least
        self.fact = fact
        self.elements = range(size)
        self.values = values
        self.named_individuals = named_individuals
        self.member = cache(self._member)

    def holds(self, axiom):
        match axiom:
            case (
                ax.SubClassOf(sub, sup)
                | ax.SubObjectPropertyOf(sub, sup)
                | ax.SubDataPropertyOf(sub, sup)
            ):
                return self.included(sub, sup)
            case (
                ax.EquivalentClasses()
                | ax.EquivalentObjectProperties()
                | ax.EquivalentDataProperties()
                | ax.DatatypeDefinition()
                | ax.SameIndividual()
            ):
                return self.all(self.included(a, b) for a, b in product(axiom.parts, repeat=2))
            case (
                ax.DisjointClasses(operands)
                | ax.DisjointObjectProperties(operands)
                | ax.DisjointDataProperties(operands)
                | ax.DifferentIndividuals(operands)
            ):
                return -self.any(self.overlap(a, b) for a, b in combinations(operands, 2))
            case ax.DisjointUnion(union, operands):
                covering = ax.EquivalentClasses((union, ex.ObjectUnionOf(operands)))
                return self.all([self.holds(covering), self.holds(ax.DisjointClasses(operands))])
            case ax.InverseObjectProperties((first, second)):
                return self.holds(ax.EquivalentObjectProperties((first, ex.inverse_of(second))))
            case ax.ObjectPropertyDomain(role, domain):
                return self.included(ex.ObjectSomeValuesFrom(role, THING), domain)
            case ax.DataPropertyDomain(role, domain):
                return self.included(ex.DataSomeValuesFrom(role, TOP_DATATYPE), domain)
            case ax.ObjectPropertyRange(role, filler):
                return self.included(THING, ex.ObjectAllValuesFrom(role, filler))
            case ax.DataPropertyRange(role, filler):
                return self.included(THING, ex.DataAllValuesFrom(role, filler))
            case ax.FunctionalDataProperty(role):
                return self.included(THING, ex.DataMaxCardinality(1, role, TOP_DATATYPE))
            case ax.ObjectPropertyCharacteristic(role):
                return self._characteristic(type(axiom), role)
            case ax.HasKey(subject, properties):
                return self._key(subject, properties)
            case ax.ClassAssertion(expression, individual):
                return self.included(individual, expression)
            case ax.ObjectPropertyAssertion(role, subject, value):
                return self.included(subject, ex.ObjectHasValue(role, value))
            case ax.NegativeObjectPropertyAssertion(role, subject, value):
                return -self.included(subject, ex.ObjectHasValue(role, value))
            case ax.DataPropertyAssertion(role, subject, value):
                return self.included(subject, ex.DataHasValue(role, value))
            case ax.NegativeDataPropertyAssertion(role, subject, value):
                return -self.included(subject, ex.DataHasValue(role, value))
            case ax.DLSafeRule():
                return self._rule(axiom)
        raise NotImplementedError(axiom)

    def included(self, sub, sup):
        return self.all(
            self.any([-self.member(sub, *row), self.member(sup, *row)]) for row in self._rows(sup)
        )

    def overlap(self, first, second):
        return self.any(
            self.all([self.member(first, *row), self.member(second, *row)])
            for row in self._rows(first)
        )

    def _rows(self, term):
        if isinstance(term, ex.ObjectPropertyExpression | ex.DataProperty):
            return product(self.elements, self._targets(term))
        return product(self.values if isinstance(term, ex.DataRange) else self.elements)

    def _targets(self, role):
        return self.values if isinstance(role, ex.DataProperty) else self.elements

    def _characteristic(self, kind, role):
        inverse = ex.inverse_of(role)
        match kind:
            case ax.FunctionalObjectProperty:
                return self.included(THING, ex.ObjectMaxCardinality(1, role, THING))
            case ax.InverseFunctionalObjectProperty:
                return self.included(THING, ex.ObjectMaxCardinality(1, inverse, THING))
            case ax.ReflexiveObjectProperty:
                return self.included(THING, ex.ObjectHasSelf(role))
            case ax.IrreflexiveObjectProperty:
                return self.included(ex.ObjectHasSelf(role), NOTHING)
            case ax.SymmetricObjectProperty:
                return self.included(role, inverse)
            case ax.AsymmetricObjectProperty:
                return -self.overlap(role, inverse)
        return self.included(ex.ObjectPropertyChain((role, role)), role)

    def _named(self, x):
        if x not in self.elements:
            return TRUE
        return self.any(self.member(each, x) for each in self.named_individuals)

    def _rule(self, rule):
        """Every argument is tried at every element or value, and a constant must be there."""
        places = {}
        for atom in (*rule.body, *rule.head):
            for position, argument in enumerate(atom.arguments):
                is_data = atom.kind in ("DataRangeAtom", "BuiltInAtom") or (
                    atom.kind == "DataPropertyAtom" and position == 1
                )
                places[argument] = self.values if is_data else self.elements
                if isinstance(argument, ex.Literal):
                    places[argument] = [value_of(argument)]
        violations = []
        for row in product(*places.values()):
            at = dict(zip(places, row, strict=True))
            body = self.all(self._atom(atom, at) for atom in rule.body)
            if body != FALSE:
                head = self.all(self._atom(a, at) for a in rule.head) if rule.head else FALSE
                placed = [
                    self._named(x) if isinstance(each, ax.Variable) else self.member(each, x)
                    for each, x in at.items()
                ]
                violations.append(self.all([*placed, body, -head]))
        return -self.any(violations)

    def _atom(self, atom, at):
        row = [at[each] for each in atom.arguments]
        if atom.kind == "BuiltInAtom":
            return truth(compares(local_name(atom.predicate.iri), *row))
        if atom.predicate is None:
            return truth((row[0] == row[1]) == (atom.kind == "SameIndividualAtom"))
        return self.member(atom.predicate, *row)

    def _key(self, subject, properties):
        named = self._named

        def shared(role, x, y):
            return self.any(
                self.all([named(z), self.member(role, x, z), self.member(role, y, z)])
                for z in self._targets(role)
            )

        return -self.any(
            self.all(
                [named(x), named(y), self.member(subject, x), self.member(subject, y)]
                + [shared(role, x, y) for role in properties]
            )
            for x, y in combinations(self.elements, 2)
        )

    def _member(self, term, x, *rest):
        """Is the element, value or pair in what the term denotes?"""
        member = self.member
        match term:
            case ex.Datatype(iri) if iri.startswith(RESERVED_NAMESPACES):
                return truth(DATATYPES[iri](*x))
            case ex.Entity() | ex.AnonymousIndividual():
                return _CONSTANTS.get(term) or self.fact(term, x, *rest)
            case ex.Literal():
                return truth(value_of(term) == x)
            case ex.DatatypeRestriction():
                return truth(in_restriction(x, term))
            case ex.ObjectInverseOf(role):
                return member(role, *rest, x)
            case ex.ObjectPropertyChain((last,)):
                return member(last, x, *rest)
            case ex.ObjectPropertyChain((first, *others)):
                tail = ex.ObjectPropertyChain(tuple(others))
                return self.any(
                    self.all([member(first, x, y), member(tail, y, *rest)]) for y in self.elements
                )
            case ex.ObjectIntersectionOf() | ex.DataIntersectionOf():
                return self.all(member(part, x) for part in term.parts)
            case ex.ObjectUnionOf() | ex.DataUnionOf() | ex.ObjectOneOf() | ex.DataOneOf():
                return self.any(member(part, x) for part in term.parts)
            case ex.ObjectComplementOf(operand) | ex.DataComplementOf(operand):
                return -member(operand, x)
            case ex.ObjectHasSelf(role):
                return member(role, x, x)
        return self._restriction(term, x)

    def _restriction(self, term, x):
        role, filler = term.parts
        # A finite pool cannot stand for all the values that this property leads to.
        assert role is not vocabulary.TOP_DATA_PROPERTY
        pairs = [(self.member(role, x, y), self.member(filler, y)) for y in self._targets(role)]
        if isinstance(term, ex.ObjectAllValuesFrom | ex.DataAllValuesFrom):
            return self.all(self.any([-edge, inside]) for edge, inside in pairs)
        successors = [self.all(pair) for pair in pairs]
        if not isinstance(term, ex.ObjectCardinality | ex.DataCardinality):
            return self.any(successors)
        enough = self.at_least(term.cardinality, successors)
        too_many = self.at_least(term.cardinality + 1, successors)
        if isinstance(term, ex.ObjectMinCardinality | ex.DataMinCardinality):
            return enough
        if isinstance(term, ex.ObjectMaxCardinality | ex.DataMaxCardinality):
            return -too_many
        return self.all([enough, -too_many])
