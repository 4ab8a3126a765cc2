"""Seeded random axioms of every construct, with names that are awkward to write."""

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import LABEL, PLAIN_LITERAL, THING, TOP_DATATYPE, XSD
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import AxiomOccurrence
from tests.support.ontology import NAMESPACE

OTHER = "http://example.org/other/"
PREFIXES = {"": NAMESPACE, "ex": OTHER}


def _named(kind, *names):
    return [kind(name if "//" in name else NAMESPACE + name) for name in names]


ENTITIES = {
    ex.Class: _named(ex.Class, "A", "B", "C", "Größe", "Not", "Self", "3D", OTHER + "a/b(c)"),
    ex.ObjectProperty: _named(ex.ObjectProperty, "p", "q", "inverse", "type", OTHER + "r"),
    ex.DataProperty: _named(ex.DataProperty, "d", "value", OTHER + "e.1"),
    ex.AnnotationProperty: [LABEL, *_named(ex.AnnotationProperty, "note")],
    ex.NamedIndividual: _named(ex.NamedIndividual, "a", "b", "true", "7", "猫"),
    ex.Datatype: _named(ex.Datatype, "Age", XSD + "integer", XSD + "double", XSD + "string"),
}
LITERALS = [
    ex.Literal("5", XSD + "integer", ""),
    ex.Literal("+05", XSD + "integer", ""),
    ex.Literal("-1.50", XSD + "decimal", ""),
    ex.Literal("1e3", XSD + "double", ""),
    ex.Literal("2.5", XSD + "float", ""),
    ex.Literal("true", XSD + "boolean", ""),
    ex.Literal("", XSD + "string", ""),
    ex.Literal('a "b", \\ (c # 🐐', XSD + "string", ""),
    ex.Literal("two\nClass: lines\nSubClassOf(", XSD + "string", ""),
    ex.Literal("chèvre", PLAIN_LITERAL, "fr-ca"),
]


class Kinds:
    """A context that knows the entities above."""

    def kinds(self, iri):
        return [kind for kind, some in ENTITIES.items() if any(e.iri == iri for e in some)]

    def kinds_by_use(self, iri):
        return []

    def iri_of_label(self, label):
        return None

    def label(self, iri):
        return None


class RandomAxioms:
    def __init__(self, random, scope=""):
        self.random = random
        self.anonymous = ex.AnonymousIndividual("x1", scope)

    def pick(self, kind):
        return self.random.choice(ENTITIES[kind])

    def several(self, make):
        wanted, found = self.random.choice((2, 2, 3)), {}
        while len(found) < wanted:
            found[make()] = None
        return tuple(found)

    def one_of(self, *makers):
        return self.random.choice(makers)()

    def literal(self):
        return self.random.choice(LITERALS)

    def individual(self):
        return self.random.choice([*ENTITIES[ex.NamedIndividual], self.anonymous])

    def data(self):
        return self.pick(ex.DataProperty)

    def role(self):
        named = self.pick(ex.ObjectProperty)
        return ex.ObjectInverseOf(named) if self.random.random() < 0.2 else named

    def facet(self):
        name = self.random.choice(("minInclusive", "maxExclusive", "length", "whiteSpace"))
        return ex.FacetRestriction(XSD + name, self.literal())

    def range(self, depth=2):
        if depth == 0 or self.random.random() < 0.4:
            return self.pick(ex.Datatype)
        return self.one_of(
            lambda: ex.DataIntersectionOf(self.several(lambda: self.range(depth - 1))),
            lambda: ex.DataUnionOf(self.several(lambda: self.range(depth - 1))),
            lambda: ex.DataComplementOf(self.range(depth - 1)),
            lambda: ex.DataOneOf(self.several(self.literal)),
            lambda: ex.DatatypeRestriction(self.pick(ex.Datatype), self.several(self.facet)),
        )

    def concept(self, depth=2):
        if depth == 0 or self.random.random() < 0.4:
            return self.pick(ex.Class)
        choose, count = self.random.choice, self.random.randrange(3)

        def inner():
            return self.concept(depth - 1)

        return self.one_of(
            lambda: ex.ObjectIntersectionOf(self.several(inner)),
            lambda: ex.ObjectIntersectionOf(self.several(inner)),
            lambda: ex.ObjectUnionOf(self.several(inner)),
            lambda: ex.ObjectComplementOf(inner()),
            lambda: ex.ObjectOneOf(self.several(self.individual)),
            lambda: choose((ex.ObjectSomeValuesFrom, ex.ObjectAllValuesFrom))(self.role(), inner()),
            lambda: ex.ObjectHasValue(self.role(), self.individual()),
            lambda: ex.ObjectHasSelf(self.role()),
            lambda: choose(ex.ObjectCardinality.__subclasses__())(
                count, self.role(), choose((THING, inner()))
            ),
            lambda: choose((ex.DataSomeValuesFrom, ex.DataAllValuesFrom))(
                self.data(), self.range()
            ),
            lambda: ex.DataHasValue(self.data(), self.literal()),
            lambda: choose(ex.DataCardinality.__subclasses__())(
                count, self.data(), choose((TOP_DATATYPE, self.range()))
            ),
        )

    def class_axiom(self):
        return self.one_of(
            lambda: ax.SubClassOf(self.pick(ex.Class), self.concept()),
            lambda: ax.SubClassOf(self.concept(), self.concept()),
            lambda: ax.EquivalentClasses(self.several(self.concept)),
            lambda: ax.DisjointClasses(self.several(self.concept)),
            lambda: ax.DisjointUnion(self.pick(ex.Class), self.several(self.concept)),
        )

    def logical(self):
        choose, role, data, individual = self.random.choice, self.role, self.data, self.individual
        of_roles = (ax.EquivalentObjectProperties, ax.DisjointObjectProperties)
        of_data = (ax.EquivalentDataProperties, ax.DisjointDataProperties)
        facts = (ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion)
        values = (ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion)
        return self.one_of(
            *[self.class_axiom] * 8,
            lambda: ax.SubObjectPropertyOf(role(), role()),
            lambda: ax.SubObjectPropertyOf(ex.ObjectPropertyChain(self.several(role)), role()),
            lambda: choose(of_roles)(self.several(role)),
            lambda: ax.InverseObjectProperties((role(), role())),
            lambda: choose((ax.ObjectPropertyDomain, ax.ObjectPropertyRange))(
                role(), self.concept()
            ),
            lambda: choose(ax.ObjectPropertyCharacteristic.__subclasses__())(role()),
            lambda: ax.SubDataPropertyOf(data(), data()),
            lambda: choose(of_data)(self.several(data)),
            lambda: ax.DataPropertyDomain(data(), self.concept()),
            lambda: ax.DataPropertyRange(data(), self.range()),
            lambda: ax.FunctionalDataProperty(data()),
            lambda: ax.DatatypeDefinition(ENTITIES[ex.Datatype][0], self.range()),
            lambda: ax.HasKey(self.concept(), self.several(lambda: self.one_of(role, data))),
            lambda: choose((ax.SameIndividual, ax.DifferentIndividuals))(self.several(individual)),
            lambda: ax.ClassAssertion(self.concept(), individual()),
            lambda: choose(facts)(role(), individual(), individual()),
            lambda: choose(values)(data(), individual(), self.literal()),
        )

    def iri(self):
        return ex.IRI(self.pick(ex.Class).iri)

    def annotation_value(self):
        return self.one_of(self.literal, self.literal, self.iri, lambda: self.anonymous)

    def annotations(self, chance=0.25):
        if self.random.random() > chance:
            return ()
        nested = self.annotations(chance / 2)
        first = ex.Annotation(self.pick(ex.AnnotationProperty), self.annotation_value(), nested)
        return (first, *self.annotations(chance))

    def atom(self):
        x, y = ax.Variable("urn:swrl:var#x"), ax.Variable(NAMESPACE + "y")
        built_in = ex.IRI("http://www.w3.org/2003/11/swrlb#lessThan")
        return self.one_of(
            lambda: ax.Atom("ClassAtom", self.concept(1), (x,)),
            lambda: ax.Atom("DataRangeAtom", self.range(1), (y,)),
            lambda: ax.Atom("ObjectPropertyAtom", self.role(), (x, self.individual())),
            lambda: ax.Atom("DataPropertyAtom", self.data(), (x, y)),
            lambda: ax.Atom("BuiltInAtom", built_in, (y, self.literal())),
            lambda: ax.Atom("SameIndividualAtom", None, (x, y)),
            lambda: ax.Atom("DifferentIndividualsAtom", None, (x, self.individual())),
        )

    def any(self):
        def note():
            return self.pick(ex.AnnotationProperty)

        return self.one_of(
            *[self.logical] * 12,
            lambda: ax.Declaration(self.pick(self.random.choice(list(ENTITIES)))),
            lambda: ax.AnnotationAssertion(note(), self.iri(), self.annotation_value()),
            lambda: ax.SubAnnotationPropertyOf(note(), note()),
            lambda: ax.AnnotationPropertyDomain(note(), self.iri()),
            lambda: ax.AnnotationPropertyRange(note(), self.iri()),
            lambda: ax.DLSafeRule(self.several(self.atom), (self.atom(),)),
        )

    def occurrences_of(self, count):
        declarations = [ax.Declaration(entity) for some in ENTITIES.values() for entity in some]
        return [AxiomOccurrence("", None, each) for each in declarations] + [
            AxiomOccurrence("", None, self.any(), self.annotations()) for _ in range(count)
        ]

    def text(self, syntax, count):
        return render_document(
            self.occurrences_of(count), PREFIXES, "http://example.org/", [], syntax
        )
