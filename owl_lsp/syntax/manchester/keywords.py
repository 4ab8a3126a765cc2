"""The keywords of Manchester syntax, and the terms that they stand for."""

from __future__ import annotations

from enum import Enum, auto
from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import NOTHING, RDF, THING, XSD


class Shape(Enum):
    """How an item of a section makes an axiom with the subject of its frame."""

    SUBJECT_FIRST = auto()
    SUBJECT_LAST = auto()
    PAIR = auto()
    """The subject and the item are unordered operands."""
    LIST = auto()
    """The whole list is one item, which follows the subject as a tuple."""
    CHAIN = auto()
    CHARACTERISTIC = auto()
    FACT = auto()
    ANNOTATION = auto()
    SUBJECT = auto()
    """The item after the keyword of an entity's frame."""
    OPERANDS = auto()
    """The list after a keyword such as `DisjointClasses:`."""
    RULE = auto()


class SectionRule:
    """How the items of a section are read. A plain name in one is of the kind `holds`."""

    def __init__(self, shape: Shape, axiom: Any = None, holds: Any = None) -> None:
        self.shape = shape
        self.axiom = axiom
        self.holds = holds
        self.is_one_item = shape in (Shape.LIST, Shape.SUBJECT, Shape.OPERANDS, Shape.RULE)
        """Whether its commas belong to one item."""
        self.start = self._start()
        """The rule of the grammar that reads an item."""

    def _start(self) -> str:
        if self.shape in (Shape.CHAIN, Shape.FACT, Shape.ANNOTATION, Shape.RULE):
            return self.shape.name.lower()
        is_list = self.shape in (Shape.LIST, Shape.OPERANDS)
        if self.holds is ex.ObjectProperty:
            return "properties" if is_list else "property"
        if self.holds is ex.Class or (self.holds is ex.Datatype and self.axiom is not None):
            return "expressions" if is_list else "expression"
        return "names" if is_list else "name"


def _first(axiom: Any, holds: Any) -> SectionRule:
    return SectionRule(Shape.SUBJECT_FIRST, axiom, holds)


def _last(axiom: Any, holds: Any) -> SectionRule:
    return SectionRule(Shape.SUBJECT_LAST, axiom, holds)


def _pair(axiom: Any, holds: Any) -> SectionRule:
    return SectionRule(Shape.PAIR, axiom, holds)


ANNOTATIONS = SectionRule(Shape.ANNOTATION, None, ex.AnnotationProperty)

SECTIONS: dict[str, dict[str, SectionRule]] = {
    "Class": {
        "SubClassOf": _first(ax.SubClassOf, ex.Class),
        "EquivalentTo": _pair(ax.EquivalentClasses, ex.Class),
        "DisjointWith": _pair(ax.DisjointClasses, ex.Class),
        "DisjointUnionOf": SectionRule(Shape.LIST, ax.DisjointUnion, ex.Class),
        "HasKey": SectionRule(Shape.LIST, ax.HasKey, ex.ObjectProperty),
        "Annotations": ANNOTATIONS,
        "SuperClassOf": _last(ax.SubClassOf, ex.Class),
        "Individuals": _first(ax.ClassAssertion, ex.NamedIndividual),
    },
    "ObjectProperty": {
        "Domain": _first(ax.ObjectPropertyDomain, ex.Class),
        "Range": _first(ax.ObjectPropertyRange, ex.Class),
        "Characteristics": SectionRule(Shape.CHARACTERISTIC),
        "SubPropertyOf": _first(ax.SubObjectPropertyOf, ex.ObjectProperty),
        "EquivalentTo": _pair(ax.EquivalentObjectProperties, ex.ObjectProperty),
        "DisjointWith": _pair(ax.DisjointObjectProperties, ex.ObjectProperty),
        "InverseOf": _pair(ax.InverseObjectProperties, ex.ObjectProperty),
        "SubPropertyChain": SectionRule(Shape.CHAIN, ax.SubObjectPropertyOf, ex.ObjectProperty),
        "Annotations": ANNOTATIONS,
        "SuperPropertyOf": _last(ax.SubObjectPropertyOf, ex.ObjectProperty),
    },
    "DataProperty": {
        "Domain": _first(ax.DataPropertyDomain, ex.Class),
        "Range": _first(ax.DataPropertyRange, ex.Datatype),
        "Characteristics": SectionRule(Shape.CHARACTERISTIC),
        "SubPropertyOf": _first(ax.SubDataPropertyOf, ex.DataProperty),
        "EquivalentTo": _pair(ax.EquivalentDataProperties, ex.DataProperty),
        "DisjointWith": _pair(ax.DisjointDataProperties, ex.DataProperty),
        "Annotations": ANNOTATIONS,
        "SuperPropertyOf": _last(ax.SubDataPropertyOf, ex.DataProperty),
    },
    "AnnotationProperty": {
        "Domain": _first(ax.AnnotationPropertyDomain, ex.IRI),
        "Range": _first(ax.AnnotationPropertyRange, ex.IRI),
        "SubPropertyOf": _first(ax.SubAnnotationPropertyOf, ex.AnnotationProperty),
        "Annotations": ANNOTATIONS,
    },
    "Datatype": {
        "EquivalentTo": _first(ax.DatatypeDefinition, ex.Datatype),
        "Annotations": ANNOTATIONS,
    },
    "Individual": {
        "Types": _last(ax.ClassAssertion, ex.Class),
        "Facts": SectionRule(Shape.FACT, None, ex.ObjectProperty),
        "SameAs": _pair(ax.SameIndividual, ex.NamedIndividual),
        "DifferentFrom": _pair(ax.DifferentIndividuals, ex.NamedIndividual),
        "Annotations": ANNOTATIONS,
    },
}
"""The sections of each frame. Where two can state one axiom, the usual one comes first."""

READ_ONLY_SECTIONS = (("DataProperty", "SuperPropertyOf"),)
"""OWL API rejects these, so they are read but never written or proposed."""

LEADING_SECTIONS = ("Annotations", "DisjointUnionOf")
"""In a class's frame, OWL API 4 reads these only before all other sections."""

ONE_AXIOM_SECTIONS = ("DisjointUnionOf", "HasKey", "SubPropertyChain")
"""A second axiom needs the keyword again, if Protégé is to read it."""

ENTITY_FRAMES: dict[str, Any] = {
    "Class": ex.Class,
    "ObjectProperty": ex.ObjectProperty,
    "DataProperty": ex.DataProperty,
    "AnnotationProperty": ex.AnnotationProperty,
    "Datatype": ex.Datatype,
    "Individual": ex.NamedIndividual,
}

LIST_FRAMES: dict[str, tuple[Any, ...]] = {
    "EquivalentClasses": (ax.EquivalentClasses,),
    "DisjointClasses": (ax.DisjointClasses,),
    "EquivalentProperties": (ax.EquivalentObjectProperties, ax.EquivalentDataProperties),
    "DisjointProperties": (ax.DisjointObjectProperties, ax.DisjointDataProperties),
    "SameIndividual": (ax.SameIndividual,),
    "DifferentIndividuals": (ax.DifferentIndividuals,),
}

_HELD_BY_PAIRS = {rule.axiom: rule.holds for rules in SECTIONS.values() for rule in rules.values()}

HEADS: dict[str, SectionRule] = {
    **{word: SectionRule(Shape.SUBJECT, None, kind) for word, kind in ENTITY_FRAMES.items()},
    **{
        word: SectionRule(Shape.OPERANDS, kinds, _HELD_BY_PAIRS[kinds[0]])
        for word, kinds in LIST_FRAMES.items()
    },
    "Rule": SectionRule(Shape.RULE, ax.DLSafeRule, ex.Class),
}
"""What follows the keyword of each frame."""

FRAME_KEYWORDS = tuple(HEADS)
TOP_LEVEL_KEYWORDS = ("Prefix", "Ontology", "Import", *FRAME_KEYWORDS)

CHARACTERISTICS: dict[str, Any] = {
    kind.__name__.removesuffix("ObjectProperty"): kind
    for kind in ax.ObjectPropertyCharacteristic.__subclasses__()
}

RESTRICTIONS: dict[str, tuple[Any, Any]] = {
    "some": (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
    "only": (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
    "value": (ex.ObjectHasValue, ex.DataHasValue),
    "min": (ex.ObjectMinCardinality, ex.DataMinCardinality),
    "max": (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
    "exactly": (ex.ObjectExactCardinality, ex.DataExactCardinality),
}

OPERATORS = (*RESTRICTIONS, "onlysome", "and", "that", "or", "not", "inverse", "Self", "o")

FACETS = {
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    "length": XSD + "length",
    "minLength": XSD + "minLength",
    "maxLength": XSD + "maxLength",
    "pattern": XSD + "pattern",
    "totalDigits": XSD + "totalDigits",
    "fractionDigits": XSD + "fractionDigits",
    "langRange": RDF + "langRange",
}

VARIABLES = "urn:swrl:var#"
"""The namespace of a variable that has no prefix."""

FLOATING = (XSD + "float", XSD + "double")

BARE_DATATYPES = {name: XSD + name for name in ("integer", "decimal", "float", "string")}
"""These go without a prefix."""

BARE_CLASSES = {"Thing": THING.iri, "Nothing": NOTHING.iri}
"""As in OWL API, these are OWL's own even where the file has a frame for them."""

SPECIAL_FLOATS = {
    **{f"{lexical}f": lexical for lexical in ("NaN", "INF", "+INF", "-INF")},
    "Infinityf": "INF",
    "-Infinityf": "-INF",
}
"""As OWL API writes the values of xsd:float that are no numbers."""

RESERVED_WORDS = frozenset(
    word.lower()
    for words in (OPERATORS, CHARACTERISTICS, FACETS, BARE_DATATYPES)
    for word in (*words, "true", "false", "SameAs", "DifferentFrom")
)
"""Bare words, in lower case, that are not always names."""
