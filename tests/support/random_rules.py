"""Seeded random ontologies with SWRL rules, and with enough assertions for the rules to fire."""

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import SWRLB
from tests.support import random_data
from tests.support.global_restrictions import within_global_restrictions
from tests.support.random_ontology import (
    CLASSES,
    DATA_PROPERTIES,
    FEATURES,
    INDIVIDUALS,
    OBJECT_PROPERTIES,
    random_axiom,
    random_class_expression,
)

OBJECTS = [ax.Variable(f"urn:variable:{name}") for name in "xyz"]
VALUES = [ax.Variable(f"urn:variable:{name}") for name in "uv"]
COMPARISONS = ["equal", "notEqual", "lessThan", "greaterThan", "greaterThanOrEqual"]


def random_rule_ontology(rng, built_ins=False):
    features = rng.sample(FEATURES, rng.choice([2, 3, 4, 6]))
    if built_ins or rng.random() < 0.25:
        features += ["data", "facets"]
    features += ["assertions", *["chains", "hierarchy"] * (rng.random() < 0.3)]
    axioms = list({_fact(rng, "data" in features): None for _ in range(rng.randint(4, 9))})
    if "chains" in features:
        r, s, _ = OBJECT_PROPERTIES
        links = rng.choice([(r, r), (r, s), (s, r), (s, s), (s, ex.ObjectInverseOf(s))])
        axioms.append(ax.SubObjectPropertyOf(ex.ObjectPropertyChain(links), r))
        way = ex.ObjectHasValue(rng.choice([r, s]), rng.choice(INDIVIDUALS))
        through = ex.ObjectSomeValuesFrom(rng.choice([r, s]), way)
        axioms.append(ax.ClassAssertion(through, rng.choice(INDIVIDUALS)))
    for _ in range(rng.randint(1, 5)):
        axioms.append(random_axiom(rng, features, rng.random() < 0.3, axioms))
    for _ in range(rng.randint(1, 4)):
        rule = _rule(rng, features, axioms, built_ins)
        if rule not in axioms and within_global_restrictions([*axioms, rule]):
            axioms.append(rule)
            if rule.head and rng.random() < 0.6:
                axioms += _denial(rng, rng.choice(rule.head))
    axioms = list(dict.fromkeys(axioms))
    rng.shuffle(axioms)
    return axioms


def _denial(rng, atom):
    """An assertion against one instance of a head atom, so that it shows whether that follows."""
    one, other = rng.choice(INDIVIDUALS), rng.choice(INDIVIDUALS)
    match atom.kind:
        case "ClassAtom":
            return [ax.ClassAssertion(ex.ObjectComplementOf(atom.predicate), one)]
        case "ObjectPropertyAtom":
            return [ax.NegativeObjectPropertyAssertion(atom.predicate, one, other)]
        case "DataPropertyAtom":
            return [ax.DataPropertyRange(atom.predicate, random_data.data_range(rng))]
        case "SameIndividualAtom" if one is not other:
            return [ax.DifferentIndividuals((one, other))]
        case "DifferentIndividualsAtom" if one is not other:
            return [ax.SameIndividual((one, other))]
    return []


def _fact(rng, with_data):
    subject, roll = rng.choice(INDIVIDUALS), rng.random()
    if with_data and roll < 0.25:
        property = rng.choice(DATA_PROPERTIES)
        return ax.DataPropertyAssertion(property, subject, random_data.literal(rng))
    if with_data and roll < 0.4:
        some = ex.DataSomeValuesFrom(rng.choice(DATA_PROPERTIES), random_data.data_range(rng))
        return ax.ClassAssertion(some, subject)
    if roll < 0.7:
        return ax.ObjectPropertyAssertion(_role(rng), subject, rng.choice(INDIVIDUALS))
    return ax.ClassAssertion(_literal_class(rng, 0.15), subject)


def _role(rng):
    return rng.choices(OBJECT_PROPERTIES, [5, 3, 1])[0]


def _literal_class(rng, chance_of_negation):
    name = rng.choices(CLASSES, [4, 4, 2, 1])[0]
    return ex.ObjectComplementOf(name) if rng.random() < chance_of_negation else name


def _rule(rng, features, axioms, built_ins):
    objects, values = [], []

    def argument(used, fresh, constant, in_body):
        if rng.random() < 0.12 or not (in_body or used):
            return constant
        used.append(rng.choice(fresh if in_body else used))
        return used[-1]

    def atom(in_body):
        def individual():
            return argument(objects, OBJECTS[: len(objects) + 1], rng.choice(INDIVIDUALS), in_body)

        roll = rng.random()
        if "data" in features and roll < 0.4:
            value = argument(values, VALUES, random_data.literal(rng), in_body)
            return ax.Atom("DataPropertyAtom", rng.choice(DATA_PROPERTIES), (individual(), value))
        roll = rng.random()
        if roll < 0.3:
            return ax.Atom(
                "ClassAtom", _literal_class(rng, 0.1 if in_body else 0.4), (individual(),)
            )
        if roll < 0.45:
            expression = random_class_expression(rng, features, axioms)
            return ax.Atom("ClassAtom", expression, (individual(),))
        if roll < 0.87:
            role = ex.ObjectInverseOf(_role(rng)) if rng.random() < 0.1 else _role(rng)
            return ax.Atom("ObjectPropertyAtom", role, (individual(), individual()))
        kind = rng.choice(["SameIndividualAtom", "DifferentIndividualsAtom"])
        return ax.Atom(kind, None, (individual(), individual()))

    body = [atom(True) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
    if values and built_ins:
        other = rng.choice(values) if rng.random() < 0.3 else random_data.literal(rng)
        pair = rng.sample([rng.choice(values), other], 2)
        body.append(ax.Atom("BuiltInAtom", ex.IRI(SWRLB + rng.choice(COMPARISONS)), tuple(pair)))
    elif values and rng.random() < 0.5:
        body.append(ax.Atom("DataRangeAtom", random_data.data_range(rng), (rng.choice(values),)))
    head = [atom(False) for _ in range(rng.choices([0, 1, 2], [1, 10, 3])[0])]
    if values and rng.random() < 0.1:
        head.append(ax.Atom("DataRangeAtom", random_data.data_range(rng), (rng.choice(values),)))
    return ax.DLSafeRule(tuple(body), tuple(head))
