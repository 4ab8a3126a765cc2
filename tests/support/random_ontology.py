"""Seeded random OWL 2 DL ontologies over a vocabulary so small that their axioms interact."""

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model import vocabulary
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE, XSD
from tests.support import random_data
from tests.support.global_restrictions import within_global_restrictions

BASE = "http://example.org/random#"
CLASSES = [ex.Class(BASE + name) for name in "ABCD"]
OBJECT_PROPERTIES = [ex.ObjectProperty(BASE + name) for name in "rst"]
DATA_PROPERTIES = [ex.DataProperty(BASE + name) for name in "pq"]
INDIVIDUALS = [ex.NamedIndividual(BASE + name) for name in "abc"]
ANONYMOUS_INDIVIDUALS = [ex.AnonymousIndividual(name, "") for name in "xy"]
DEFINED_DATATYPE = ex.Datatype(BASE + "defined")

FEATURES = (
    "disjunction",
    "inverses",
    "hierarchy",
    "chains",
    "characteristics",
    "self",
    "counting",
    "nominals",
    "top_and_bottom",
    "assertions",
    "anonymous",
    "keys",
    "data",
    "facets",
    "definitions",
)
"""Without any, an ontology has classes with `and`, `some`, `only`, `not`, domains and ranges."""


def random_ontology(rng, features=None, horn=False):
    """Distinct axioms. Without `features`, it draws a few of `FEATURES` for itself.

    With `horn`, no axiom calls for a choice between cases.
    """
    if features is None:
        features = rng.sample(FEATURES, rng.choice([2, 3, 4, 5, 6, 8]))
    axioms = []
    for _ in range(rng.randint(6, 13)):
        axioms.append(random_axiom(rng, features, horn, axioms))
    return axioms


def random_axiom(rng, features=FEATURES, horn=False, alongside=()):
    """A new axiom that keeps the OWL 2 DL ontology `alongside` within OWL 2 DL."""
    generator = _Generator(rng, features, horn, alongside)
    while True:
        axiom = generator.axiom()
        if axiom not in alongside and within_global_restrictions([*alongside, axiom]):
            return axiom


def random_class_expression(rng, features=FEATURES, alongside=()):
    """An expression that can be asked about in the OWL 2 DL ontology `alongside`."""
    generator = _Generator(rng, features, False, alongside)
    while True:
        expression = generator.right(2)
        if within_global_restrictions([*alongside, ax.SubClassOf(expression, THING)]):
            return expression


class _Generator:
    """Horn ontologies allow different expressions on the `left` and `right` of an inclusion."""

    def __init__(self, rng, features, horn, alongside):
        assert set(features) <= set(FEATURES)
        self.rng = rng
        self.horn = horn
        self.features = {"", *features}
        if self.features & {"facets", "definitions"}:
            self.features.add("data")
        if self.features & {"anonymous", "keys"}:
            self.features.add("assertions")
        if horn:
            self.features.discard("disjunction")
        else:
            self.features.add("cases")
        self.defined = [a.datatype for a in alongside if isinstance(a, ax.DatatypeDefinition)]

    def pick(self, *options):
        """Each option is a weight, the features it needs, and a function that builds it."""
        allowed = [option for option in options if set(option[1].split()) <= self.features]
        return self.rng.choices(allowed, [option[0] for option in allowed])[0][2]()

    def sometimes(self, feature, chance):
        return feature in self.features and self.rng.random() < chance

    def several(self, build):
        """Two or three different operands."""
        wanted = self.rng.choice([2, 2, 2, 3])
        operands = {build(): None for _ in range(wanted)}
        while len(operands) < 2:
            operands[build()] = None
        return tuple(operands)

    def axiom(self):
        return self.pick(
            (10, "", self.class_axiom),
            (3, "", self.property_axiom),
            (1.5, "hierarchy", self.property_axiom),
            (1.5, "chains", self.chain_axiom),
            (2, "characteristics", self.characteristic),
            (2, "data", self.data_axiom),
            (7, "assertions", self.assertion),
            (1.5, "keys", self.key),
            (4 * (not self.defined), "definitions", self.definition),
        )

    def class_axiom(self):
        name, left, right = self.name, self.left, self.right
        return self.pick(
            (9, "", lambda: ax.SubClassOf(name(), right(2))),
            (3, "", lambda: ax.SubClassOf(left(2), right(1))),
            (2, "", lambda: ax.SubClassOf(THING, right(2))),
            (2, "", lambda: ax.EquivalentClasses(self.several(lambda: self.both(1)))),
            (3, "", lambda: ax.DisjointClasses(self.several(lambda: left(self.rng.randint(0, 1))))),
            (1.5, "disjunction", lambda: ax.DisjointUnion(name(), self.several(lambda: right(1)))),
        )

    def property_axiom(self):
        role = self.role
        return self.pick(
            (1, "", lambda: ax.ObjectPropertyDomain(role(), self.right(1))),
            (1, "", lambda: ax.ObjectPropertyRange(role(), self.right(1))),
            (3, "hierarchy", lambda: ax.SubObjectPropertyOf(role(), role())),
            (0.5, "hierarchy", lambda: ax.EquivalentObjectProperties(self.several(role))),
            (1, "hierarchy", lambda: ax.DisjointObjectProperties(self.several(role))),
            (1, "inverses", lambda: ax.InverseObjectProperties((role(), role()))),
            (1, "counting", lambda: ax.FunctionalObjectProperty(role())),
            (1, "counting inverses", lambda: ax.InverseFunctionalObjectProperty(role())),
        )

    def chain_axiom(self):
        if self.rng.random() < 0.25:
            return ax.TransitiveObjectProperty(self.role())
        links = tuple(self.role() for _ in range(self.rng.choice([2, 2, 2, 3])))
        return ax.SubObjectPropertyOf(ex.ObjectPropertyChain(links), self.role())

    def characteristic(self):
        return self.rng.choice(ax.ObjectPropertyCharacteristic.__subclasses__())(self.role())

    def data_axiom(self):
        data = self.data_property
        top = vocabulary.TOP_DATA_PROPERTY
        return self.pick(
            (2, "", lambda: ax.SubDataPropertyOf(*self.several(data)[:2])),
            (0.5, "top_and_bottom", lambda: ax.SubDataPropertyOf(data(), top)),
            (0.5, "", lambda: ax.EquivalentDataProperties(self.several(data))),
            (1, "", lambda: ax.DisjointDataProperties(self.several(data))),
            (2, "", lambda: ax.DataPropertyDomain(data(), self.right(1))),
            (3, "", lambda: ax.DataPropertyRange(data(), self.data_range())),
            (2, "", lambda: ax.FunctionalDataProperty(data())),
        )

    def assertion(self):
        named, anyone, role, data = self.individual, self.anyone, self.role, self.data_property
        value = random_data.literal(self.rng)
        return self.pick(
            (7, "", lambda: ax.ClassAssertion(self.right(self.rng.randint(0, 2)), anyone())),
            (4, "", lambda: ax.ObjectPropertyAssertion(role(), anyone(), anyone())),
            (1, "", lambda: ax.NegativeObjectPropertyAssertion(role(), named(), named())),
            (0.7, "", lambda: ax.SameIndividual(self.several(named))),
            (1.5, "", lambda: ax.DifferentIndividuals(self.several(named))),
            (3, "data", lambda: ax.DataPropertyAssertion(data(), anyone(), value)),
            (1, "data", lambda: ax.NegativeDataPropertyAssertion(data(), named(), value)),
        )

    def key(self):
        properties = [
            self.data_property() if self.sometimes("data", 0.6) else self.role()
            for _ in range(self.rng.choice([1, 1, 2]))
        ]
        return ax.HasKey(self.rng.choice([THING, self.left(1)]), tuple(properties))

    def definition(self):
        return ax.DatatypeDefinition(DEFINED_DATATYPE, self.data_range())

    def right(self, depth):
        if depth == 0:
            return self.pick((1, "", self.atom), (0.3, "", lambda: self.negation(0)))

        def inner():
            return self.right(self.rng.randrange(depth))

        role, data, values = self.role, self.data_property, self.data_range
        return self.pick(
            (2, "", self.atom),
            (2, "", lambda: self.negation(depth - 1)),
            (2, "", lambda: ex.ObjectIntersectionOf(self.several(inner))),
            (4, "", lambda: ex.ObjectSomeValuesFrom(role(), inner())),
            (3, "", lambda: ex.ObjectAllValuesFrom(role(), inner())),
            (4, "disjunction", lambda: ex.ObjectUnionOf(self.several(inner))),
            (6, "counting", lambda: self.cardinality(depth - 1)),
            (2, "self", lambda: ex.ObjectHasSelf(role())),
            (2, "nominals", lambda: ex.ObjectHasValue(role(), self.individual())),
            (2, "nominals cases", lambda: ex.ObjectOneOf(self.several(self.individual))),
            (2, "data", lambda: ex.DataSomeValuesFrom(data(), values())),
            (1.5, "data", lambda: ex.DataAllValuesFrom(data(), values())),
            (1, "data", lambda: ex.DataHasValue(data(), random_data.literal(self.rng))),
            (2, "data cases", self.data_cardinality),
        )

    def left(self, depth):
        if not self.horn:
            return self.right(depth)
        if depth and self.rng.random() < 0.15:
            return ex.ObjectUnionOf(self.several(lambda: self.left(depth - 1)))
        return self.both(depth)

    def both(self, depth):
        if depth == 0 or self.rng.random() < 0.4:
            return self.atom()
        if not self.horn:
            return self.right(depth)
        return self.pick(
            (2, "", lambda: ex.ObjectIntersectionOf(self.several(lambda: self.both(depth - 1)))),
            (3, "", lambda: ex.ObjectSomeValuesFrom(self.role(), self.both(depth - 1))),
            (1, "self", lambda: ex.ObjectHasSelf(self.role())),
            (1, "nominals", lambda: ex.ObjectHasValue(self.role(), self.individual())),
            (1, "data", lambda: ex.DataSomeValuesFrom(self.data_property(), TOP_DATATYPE)),
        )

    def negation(self, depth):
        return ex.ObjectComplementOf(self.left(depth) if depth else self.atom())

    def cardinality(self, depth):
        kind = self.rng.choice(ex.ObjectCardinality.__subclasses__())
        choices = [0, 1, 1, 1, 2, 2, 3]
        if self.horn and kind is not ex.ObjectMinCardinality:
            choices = [0, 1, 1, 1]
        filler = THING if self.rng.random() < 0.5 else self.both(depth)
        return kind(self.rng.choice(choices), self.role(), filler)

    def data_cardinality(self):
        kind = self.rng.choice(ex.DataCardinality.__subclasses__())
        filler = TOP_DATATYPE if self.rng.random() < 0.4 else self.data_range()
        return kind(self.rng.choice([0, 1, 1, 2, 2, 3]), self.data_property(), filler)

    def data_range(self):
        if self.defined and self.rng.random() < 0.5:
            return self.rng.choice(self.defined)
        if self.horn:
            return ex.Datatype(XSD + self.rng.choice(["integer", "decimal", "string"]))
        return random_data.data_range(self.rng, "facets" in self.features)

    def atom(self):
        return self.pick(
            (30, "", self.name),
            (1, "", lambda: THING),
            (0.5, "", lambda: NOTHING),
            (8, "nominals", lambda: ex.ObjectOneOf((self.individual(),))),
        )

    def name(self):
        return self.rng.choices(CLASSES, [4, 4, 3, 1])[0]

    def role(self):
        if self.sometimes("top_and_bottom", 0.2):
            top, bottom = vocabulary.TOP_OBJECT_PROPERTY, vocabulary.BOTTOM_OBJECT_PROPERTY
            return self.rng.choice([top, top, top, bottom])
        name = self.rng.choices(OBJECT_PROPERTIES, [5, 3, 1])[0]
        return ex.ObjectInverseOf(name) if self.sometimes("inverses", 0.35) else name

    def data_property(self):
        if self.sometimes("top_and_bottom", 0.07):
            return vocabulary.BOTTOM_DATA_PROPERTY
        return self.rng.choices(DATA_PROPERTIES, [2, 1])[0]

    def individual(self):
        return self.rng.choices(INDIVIDUALS, [3, 2, 1])[0]

    def anyone(self):
        if self.sometimes("anonymous", 0.35):
            return self.rng.choice(ANONYMOUS_INDIVIDUALS)
        return self.individual()
