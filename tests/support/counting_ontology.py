"""Random ontologies in which counting, inverses and nominals meet far more often than usual."""

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import THING

NAMESPACE = "http://example.org/counting#"
CLASSES = [ex.Class(NAMESPACE + name) for name in "ABC"]
PROPERTIES = [ex.ObjectProperty(NAMESPACE + name) for name in "rs"]
INDIVIDUALS = [ex.NamedIndividual(NAMESPACE + name) for name in "ab"]


def counting_ontology(rng):
    with_nominals = rng.random() < 0.5

    def role():
        named = rng.choice(PROPERTIES)
        return ex.ObjectInverseOf(named) if rng.random() < 0.4 else named

    def filler():
        named = rng.choice(CLASSES)
        options = [THING, THING, named, named, named, ex.ObjectComplementOf(named)]
        return rng.choice(options + [nominal()] * with_nominals)

    def nominal():
        return ex.ObjectOneOf(tuple(rng.sample(INDIVIDUALS, rng.randint(1, 2))))

    def restriction():
        kind = rng.choice(
            [ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality] * 2
            + [ex.ObjectAllValuesFrom, ex.ObjectSomeValuesFrom]
        )
        number = [rng.choice([1, 1, 2, 3])] if issubclass(kind, ex.ObjectCardinality) else []
        return kind(*number, role(), filler())

    ontology = [ax.SubClassOf(rng.choice(CLASSES), restriction()) for _ in range(rng.randint(3, 7))]
    extras = [
        ax.SubObjectPropertyOf(role(), role()),
        ax.FunctionalObjectProperty(role()),
        ax.ObjectPropertyRange(role(), rng.choice(CLASSES)),
        ax.DisjointClasses(tuple(rng.sample(CLASSES, 2))),
    ]
    if with_nominals:
        extras += [ax.ClassAssertion(restriction(), INDIVIDUALS[0])] * 2
        linked = ex.ObjectHasValue(role(), INDIVIDUALS[0])
        extras += [ax.SubClassOf(rng.choice(CLASSES), linked)] * 2
    return list(dict.fromkeys(ontology + rng.sample(extras, 3)))
