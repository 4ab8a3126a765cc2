"""OWL/XML to axioms. Its elements are named as the model's classes are."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import STANDARD_PREFIXES, THING, TOP_DATATYPE
from owl_lsp.syntax.file_text import FileText, is_absolute, resolve_iri
from owl_lsp.syntax.statements import (
    NoAxiomError,
    cardinality_of,
    literal_of,
)
from owl_lsp.syntax.text.reading import MAX_DEPTH
from owl_lsp.syntax.xml.tree import Element


class _Body(list[ax.Atom]):
    pass


class _Head(list[ax.Atom]):
    pass


_CLASS, _OBJECT, _DATA = ex.ClassExpression, ex.ObjectPropertyExpression, ex.DataProperty
_RANGE, _INDIVIDUAL, _NOTE = ex.DataRange, ex.Individual, ex.AnnotationProperty
_WHO, _WHAT = ex.Individual | ax.Variable, ex.Literal | ax.Variable
_NOTE_VALUE = ex.IRI | ex.AnonymousIndividual | ex.Literal

# The children that each element takes. A list stands for a run of its one member.
_SHAPES: dict[str, tuple[Any, ...]] = {
    name: shape
    for names, shape in {
        "Declaration": (ex.Entity,),
        "ObjectInverseOf": (_OBJECT,),
        "ObjectPropertyChain EquivalentObjectProperties DisjointObjectProperties": ([_OBJECT],),
        "DataIntersectionOf DataUnionOf": ([_RANGE],),
        "DataComplementOf": (_RANGE,),
        "DataOneOf": ([ex.Literal],),
        "FacetRestriction": (ex.Literal,),
        "DatatypeRestriction": (ex.Datatype, [ex.FacetRestriction]),
        "ObjectIntersectionOf ObjectUnionOf EquivalentClasses DisjointClasses": ([_CLASS],),
        "ObjectComplementOf": (_CLASS,),
        "ObjectOneOf SameIndividual DifferentIndividuals": ([_INDIVIDUAL],),
        "ObjectSomeValuesFrom ObjectAllValuesFrom": (_OBJECT, _CLASS),
        "ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality": (_OBJECT, _CLASS),
        "ObjectHasValue": (_OBJECT, _INDIVIDUAL),
        "ObjectHasSelf FunctionalObjectProperty InverseFunctionalObjectProperty": (_OBJECT,),
        "ReflexiveObjectProperty IrreflexiveObjectProperty TransitiveObjectProperty": (_OBJECT,),
        "SymmetricObjectProperty AsymmetricObjectProperty": (_OBJECT,),
        "DataSomeValuesFrom DataAllValuesFrom DataPropertyRange": (_DATA, _RANGE),
        "DataMinCardinality DataMaxCardinality DataExactCardinality": (_DATA, _RANGE),
        "DataHasValue": (_DATA, ex.Literal),
        "SubClassOf": (_CLASS, _CLASS),
        "DisjointUnion": (ex.Class, [_CLASS]),
        "SubObjectPropertyOf": (_OBJECT | ex.ObjectPropertyChain, _OBJECT),
        "InverseObjectProperties": (_OBJECT, _OBJECT),
        "ObjectPropertyDomain ObjectPropertyRange": (_OBJECT, _CLASS),
        "SubDataPropertyOf": (_DATA, _DATA),
        "EquivalentDataProperties DisjointDataProperties": ([_DATA],),
        "DataPropertyDomain": (_DATA, _CLASS),
        "FunctionalDataProperty": (_DATA,),
        "DatatypeDefinition": (ex.Datatype, _RANGE),
        "HasKey": (_CLASS, [_OBJECT | _DATA]),
        "ClassAssertion": (_CLASS, _INDIVIDUAL),
        "ObjectPropertyAssertion": (_OBJECT, _INDIVIDUAL, _INDIVIDUAL),
        "NegativeObjectPropertyAssertion": (_OBJECT, _INDIVIDUAL, _INDIVIDUAL),
        "DataPropertyAssertion NegativeDataPropertyAssertion": (_DATA, _INDIVIDUAL, ex.Literal),
        "Annotation": (_NOTE, _NOTE_VALUE),
        "AnnotationAssertion": (_NOTE, ex.IRI | ex.AnonymousIndividual, _NOTE_VALUE),
        "SubAnnotationPropertyOf": (_NOTE, _NOTE),
        "AnnotationPropertyDomain AnnotationPropertyRange": (_NOTE, ex.IRI),
        "DLSafeRule": (_Body, _Head),
        "ClassAtom": (_CLASS, _WHO),
        "DataRangeAtom": (_RANGE, _WHAT),
        "ObjectPropertyAtom": (_OBJECT, _WHO, _WHO),
        "DataPropertyAtom": (_DATA, _WHO, _WHAT),
        "BuiltInAtom": ([_WHAT],),
        "SameIndividualAtom DifferentIndividualsAtom": (_WHO, _WHO),
    }.items()
    for name in names.split()
}
NAMED: dict[str, Callable[[str], Term]] = {
    "Variable": ax.Variable,
    **{kind.__name__: kind for kind in ex.Entity.__subclasses__()},
}


class AxiomReader:
    """Makes axioms of the children of `<Ontology>`.

    Invariant: `prefixes` holds the standard ones, and those that `declare_prefix` was given.
    """

    def __init__(self, uri: str, base: str) -> None:
        self.prefixes: dict[str, str] = dict(STANDARD_PREFIXES)
        self.declared_prefixes: dict[str, str] = {}
        self._uri, self._base = uri, base

    def declare_prefix(self, element: Element, text: FileText) -> None:
        iri = text.checked_namespace(_attribute(element, "IRI"), element.offset)
        name = element.attributes.get("name", "")
        self.prefixes[name] = self.declared_prefixes[name] = resolve_iri(element.base, iri)

    def axiom(self, element: Element) -> tuple[ax.Axiom, tuple[ex.Annotation, ...]]:
        """Raises `NoAxiomError`."""
        annotations, parts = _split([self._read(child, 1) for child in element.children])
        axiom = self._build(element, parts, annotations)
        if not isinstance(axiom, ax.Axiom):
            raise NoAxiomError(f"<{element.name}> is not an axiom")
        return axiom, annotations

    def term(self, element: Element) -> Any:
        """Of a part of an axiom. Raises `NoAxiomError`."""
        return self._read(element, 1)

    def _read(self, element: Element, depth: int) -> Any:
        name = element.name
        if name in NAMED:
            return NAMED[name](self.iri(element))
        if name == "Literal":
            datatype = element.attributes.get("datatypeIRI")
            datatype = datatype and self._resolve(element, datatype)
            return literal_of(element.text, datatype, element.language)
        if name == "IRI":
            return ex.IRI(self._resolve(element, element.text.strip()))
        if name == "AbbreviatedIRI":
            return ex.IRI(self._expand(element.text.strip()))
        if name == "AnonymousIndividual":
            label = _attribute(element, "nodeID").removeprefix("_:")
            return ex.AnonymousIndividual(label, self._uri)
        if depth > MAX_DEPTH:
            raise NoAxiomError(f"an expression nests more than {MAX_DEPTH} deep")
        annotations, parts = _split([self._read(child, depth + 1) for child in element.children])
        return self._build(element, parts, annotations)

    def _build(self, element: Element, parts: list[Any], notes: tuple[ex.Annotation, ...]) -> Any:
        name = element.name
        if name in ("Body", "Head") and all(isinstance(part, ax.Atom) for part in parts):
            return _Body(parts) if name == "Body" else _Head(parts)
        if name.endswith("Cardinality") and len(parts) == 1:
            parts.append(THING if name.startswith("Object") else TOP_DATATYPE)
        fields = _fields(name, parts)
        match name:
            case "Annotation":
                fields.append(notes)
            case "FacetRestriction":
                fields.insert(0, self._resolve(element, _attribute(element, "facet")))
            case "InverseObjectProperties":
                fields = [tuple(fields)]
            case "DLSafeRule":
                fields = [tuple(atoms) for atoms in fields]
            case "ObjectInverseOf":
                return ex.inverse_of(fields[0])
            case "BuiltInAtom":
                return ax.Atom(name, ex.IRI(self.iri(element)), fields[0])
            case "SameIndividualAtom" | "DifferentIndividualsAtom":
                return ax.Atom(name, None, tuple(fields))
            case _ if name.endswith("Atom"):
                return ax.Atom(name, fields[0], tuple(fields[1:]))
            case _ if name.endswith("Cardinality"):
                fields.insert(0, cardinality_of(_attribute(element, "cardinality")))
        return (getattr(ax, name, None) or getattr(ex, name))(*fields)

    def iri(self, element: Element) -> str:
        if abbreviated := element.attributes.get("abbreviatedIRI"):
            return self._expand(abbreviated)
        return self._resolve(element, _attribute(element, "IRI"))

    def _resolve(self, element: Element, reference: str) -> str:
        """OWL API, which writes nearly all OWL/XML, shortens an IRI by cutting off xml:base."""
        if is_absolute(reference):
            return reference
        if element.base == self._base or reference.startswith(("#", "./", "../")):
            return resolve_iri(element.base, reference)
        return element.base + reference

    def _expand(self, abbreviated: str) -> str:
        prefix, local = abbreviated.split(":", 1) if ":" in abbreviated else ("", abbreviated)
        if prefix not in self.prefixes:
            raise NoAxiomError(f"the prefix {prefix}: is not declared")
        return self.prefixes[prefix] + local


def _split(children: list[Any]) -> tuple[tuple[ex.Annotation, ...], list[Any]]:
    annotations = tuple(child for child in children if type(child) is ex.Annotation)
    return annotations, [child for child in children if type(child) is not ex.Annotation]


def _fields(name: str, parts: list[Any]) -> list[Any]:
    """The parts checked against the element's shape, with those that repeat in one tuple."""
    if name not in _SHAPES:
        raise NoAxiomError(f"<{name}> is not OWL/XML, or is out of place")
    kinds, fields = _SHAPES[name], parts
    if isinstance(kinds[-1], list):
        fixed = len(kinds) - 1
        fields = [*parts[:fixed], tuple(parts[fixed:])]
        least = 0 if name.endswith("Of") else 1
        kinds = (*kinds[:fixed], *kinds[-1] * max(least, len(parts) - fixed))
    if len(parts) != len(kinds) or not all(map(isinstance, parts, kinds)):
        raise NoAxiomError(f"<{name}> has the wrong number or kind of children")
    return fields


def _attribute(element: Element, name: str) -> str:
    if name not in element.attributes:
        raise NoAxiomError(f"<{element.name}> lacks its {name} attribute")
    return element.attributes[name]
