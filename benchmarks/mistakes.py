"""Invents the mistakes that modellers make, as axioms that fit a given ontology.

Each function draws at random from the ontology's own names, and may give a harmless axiom.
None looks at how repairs are ranked.
"""

from collections import defaultdict

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import NOTHING, THING, XSD, XSD_STRING

ENDS = (ax.ObjectPropertyDomain, ax.ObjectPropertyRange)
DEMANDS = (ex.ObjectSomeValuesFrom, ex.ObjectHasValue, ex.ObjectMinCardinality)


class Stock:
    """What there is to draw from."""

    def __init__(self, axioms, rng):
        self.rng = rng
        names = {name for each in axioms for name in ex.signature(each)} - {THING, NOTHING}
        self.names = defaultdict(list)
        for name in sorted(names, key=lambda each: each.iri):
            self.names[type(name)].append(name)
        self.parents, self.children = defaultdict(list), defaultdict(list)
        self.needs, self.restrictions, self.definitions = [], [], []
        self.ends = [each for each in axioms if isinstance(each, ENDS)]
        self.data_ranges = [each for each in axioms if isinstance(each, ax.DataPropertyRange)]
        for axiom in axioms:
            self._read(axiom)

    def _read(self, axiom):
        named = [part for part in axiom.parts if isinstance(part, ex.Class)]
        if isinstance(axiom, ax.EquivalentClasses) and len(named) == 1:
            self.definitions += [(named[0], p) for p in axiom.parts if p is not named[0]]
        elif isinstance(axiom, ax.SubClassOf) and named == [axiom.sub]:
            self.restrictions.append(axiom.parts)
        elif isinstance(axiom, ax.SubClassOf) and len(named) == 2:
            self.parents[axiom.sub].append(axiom.sup)
            self.children[axiom.sup].append(axiom.sub)
        if isinstance(axiom, ax.SubClassOf | ax.EquivalentClasses) and named:
            self.needs += [
                (named[0], t.property) for t in subterms(axiom) if isinstance(t, DEMANDS)
            ]

    def any(self, kind=ex.Class):
        return self.rng.choice(self.names[kind])

    def near(self, named):
        """Where a short random walk through the stated hierarchy ends."""
        for _ in range(self.rng.randint(2, 4)):
            named = self.rng.choice(self.parents[named] + self.children[named])
        return named


def wrong_superclass(stock):
    return ax.SubClassOf(stock.any(), stock.any())


def wrong_disjointness(stock):
    first = stock.any()
    second = stock.near(first)
    return first is not second and ax.DisjointClasses((first, second))


def equivalence_for_subclass(stock):
    return ax.EquivalentClasses(stock.rng.choice(stock.restrictions))


def copied_definition(stock):
    named, body = stock.rng.choice(stock.definitions)
    return ax.EquivalentClasses((stock.near(named), body))


def second_domain_or_range(stock):
    end = stock.rng.choice(stock.ends)
    return type(end)(end.parts[0], stock.any())


def narrow_domain(stock):
    user, role = stock.rng.choice(stock.needs)
    return ax.ObjectPropertyDomain(role, stock.rng.choice([user, stock.near(user)]))


def and_under_only(stock):
    user, role = stock.rng.choice(stock.needs)
    first = stock.any()
    second = stock.near(first)
    both = ex.ObjectIntersectionOf((first, second))
    return first is not second and ax.SubClassOf(user, ex.ObjectAllValuesFrom(role, both))


def tight_cardinality(stock):
    user, role = stock.rng.choice(stock.needs)
    return ax.SubClassOf(user, ex.ObjectMaxCardinality(stock.rng.randint(0, 2), role, THING))


def wrong_filler(stock):
    user, role = stock.rng.choice(stock.needs)
    return ax.SubClassOf(user, ex.ObjectSomeValuesFrom(role, stock.any()))


def wrong_conjunct(stock):
    named, body = stock.rng.choice(stock.restrictions)
    extra = ex.ObjectSomeValuesFrom(stock.any(ex.ObjectProperty), stock.any())
    return ax.SubClassOf(named, ex.ObjectIntersectionOf((body, extra)))


def wrong_type(stock):
    return ax.ClassAssertion(stock.any(), stock.any(ex.NamedIndividual))


def ill_typed_literal(stock):
    datatype = stock.rng.choice([XSD_STRING, XSD + "integer", XSD + "double"])
    value = ex.Literal(str(stock.rng.randrange(1, 3000)), datatype, "")
    role = stock.rng.choice(stock.data_ranges).property
    return ax.DataPropertyAssertion(role, ex.NamedIndividual("urn:planted:thing"), value)


KINDS = [
    wrong_superclass,
    wrong_disjointness,
    equivalence_for_subclass,
    copied_definition,
    second_domain_or_range,
    narrow_domain,
    and_under_only,
    tight_cardinality,
    wrong_filler,
    wrong_conjunct,
    wrong_type,
    ill_typed_literal,
]
