"""Turns the clauses of a stanza into axioms, as OWL API 4.5 does.

As there, the `treat-xrefs-as-...` and `expand_..._to` macros are annotations and state no
logical axiom. OWL API reads no Instance stanza, so those follow the specification.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import DEPRECATED, LABEL, THING, XSD, XSD_STRING
from owl_lsp.syntax.obo.clauses import Clause, Kind
from owl_lsp.syntax.obo.scope import Scope
from owl_lsp.syntax.obo.stanzas import Content
from owl_lsp.syntax.obo.tags import (
    CHARACTERISTICS,
    DEFINING_TAGS,
    LOGICAL_QUALIFIERS,
    OBO,
    SCOPE_OF_TAG,
    SCOPES,
    SHAPES,
    VOCABULARY,
    Shape,
)

Statement = tuple[ax.Axiom, Clause]
"""An axiom and the clause that states it; for a definition, the first of its clauses."""


def subject_of(kind: Kind, name: str, scope: Scope) -> ex.Entity:
    if kind is Kind.TERM:
        return ex.Class(scope.iri(name))
    if kind is Kind.INSTANCE:
        return ex.NamedIndividual(scope.iri(name))
    typedef = scope.typedefs.get(name)
    is_metadata = typedef is not None and typedef.is_metadata
    return scope.annotation_property(name) if is_metadata else scope.relation(name).property


def operand_of(clause: Clause, scope: Scope) -> ex.ClassExpression:
    """The class expression that a clause of a Term stanza has for its value."""
    if len(clause.values) == 1:
        return ex.Class(scope.iri(clause.values[0]))
    qualifiers = {each.key: each.value for each in reversed(clause.qualifiers)}
    return _restriction(clause.values[0], clause.values[1], qualifiers, scope)


def annotations_of(clauses: Sequence[Clause], scope: Scope) -> tuple[ex.Annotation, ...]:
    """Those of the axiom that the clauses state."""
    found: list[tuple[ex.AnnotationProperty, ex.IRI | ex.Literal]] = []
    for _, _, _, tag, values, _, xrefs, qualifiers in clauses:
        found += ((scope.tag_property("xref"), _string(xref)) for xref in xrefs)
        for key, value, _, _ in qualifiers:
            if key not in LOGICAL_QUALIFIERS:
                found.append((scope.tag_property(key), _string(value)))
        if tag == "xref" and values[1:]:
            found.append((LABEL, _string(values[1])))
        elif tag == "synonym" and values[2:]:
            synonym_type = ex.IRI(scope.annotation_property(values[2]).iri)
            found.append((scope.tag_property("has_synonym_type"), synonym_type))
        elif tag == "equivalent_to_chain":
            found.append((_REVERSIBLE, _string("true")))
    return tuple(ex.Annotation(key, value, ()) for key, value in dict.fromkeys(found))


class Translation:
    """The axioms of one stanza.

    OWL API merges stanzas that have the same id, so `earlier` and `later` hold those others.
    """

    def __init__(
        self,
        kind: Kind,
        content: Content,
        scope: Scope,
        earlier: Sequence[Content] = (),
        later: Sequence[Content] = (),
    ) -> None:
        self.statements: list[Statement] = []
        self.implied: dict[ax.Axiom, Clause] = {}
        """The declarations and labels of annotation properties, with their first use."""
        self.prefixes: set[str] = set()
        """Those of the ids in logical axioms."""
        self._scope = scope
        self._shapes = SHAPES[kind]
        self._properties: dict[str, ex.AnnotationProperty] = {}
        if kind is Kind.HEADER:
            for clause in content.clauses:
                self._header_clause(clause)
        elif content.id:
            self._stanza(kind, content.id, content, earlier, later)

    def _stanza(
        self,
        kind: Kind,
        id_clause: Clause,
        content: Content,
        earlier: Sequence[Content],
        later: Sequence[Content],
    ) -> None:
        scope, name = self._scope, id_clause.values[0]
        subject = self._subject = subject_of(kind, name, scope)
        self._iri = ex.IRI(subject.iri)
        self._state(ax.Declaration(subject), id_clause)
        self._note_prefixes(id_clause)
        logical = _LOGICAL[type(subject)]
        for clause in content.clauses:
            translate = logical.get(clause.tag)
            if translate is None:
                self._annotation_clause(clause)
            else:
                self._note_prefixes(clause)
                translate(self, clause)
            if clause.qualifiers:
                self._declare_keys(clause)
        merged = [*earlier, content, *later]
        namespace = scope.directives.default_namespace
        if namespace and not any(c.tag == "namespace" for each in merged for c in each.clauses):
            self._annotate("namespace", _string(namespace), id_clause)
        if kind is Kind.TYPEDEF and scope.expansion(name) != name:
            self._annotate("shorthand", _string(name), id_clause)
        for tag in DEFINING_TAGS if kind is Kind.TERM else ():
            clauses = [c for each in merged for c in each.clauses if c.tag == tag]
            is_first = clauses and any(clause is clauses[0] for clause in content.clauses)
            if is_first and not any(tag in each.broken_tags for each in merged):
                self._definition(tag, clauses)

    def _state(self, axiom: ax.Axiom, clause: Clause) -> None:
        self.statements.append((axiom, clause))

    def _note_prefixes(self, clause: Clause) -> None:
        self.prefixes.update(value.partition(":")[0] for value in clause.values if ":" in value)

    def _tag_property(self, tag: str, clause: Clause) -> ex.AnnotationProperty:
        found = self._properties.get(tag)
        if found is None:
            if tag in VOCABULARY:
                found, implied = _vocabulary(tag)
            else:
                found = self._scope.tag_property(tag)
                implied = (ax.Declaration(found),)
            self._properties[tag] = found
            for axiom in implied:
                self.implied.setdefault(axiom, clause)
        return found

    def _named_property(self, name: str, clause: Clause) -> ex.AnnotationProperty:
        return self._declared(self._scope.annotation_property(name), clause)

    def _declared(self, found: ex.AnnotationProperty, clause: Clause) -> ex.AnnotationProperty:
        self.implied.setdefault(ax.Declaration(found), clause)
        return found

    def _declare_keys(self, clause: Clause) -> None:
        for qualifier in clause.qualifiers:
            if qualifier.key not in LOGICAL_QUALIFIERS:
                self._tag_property(qualifier.key, clause)

    def _annotate(self, tag: str, value: ex.IRI | ex.Literal, clause: Clause) -> None:
        axiom = ax.AnnotationAssertion(self._tag_property(tag, clause), self._iri, value)
        self.statements.append((axiom, clause))

    def _annotation_clause(self, clause: Clause) -> None:
        tag, values, scope = clause.tag, clause.values, self._scope
        shape = self._shapes.get(tag)
        if clause.xrefs:
            self._tag_property("xref", clause)
        if shape is Shape.SYNONYM:
            self._synonym(clause)
        elif shape is Shape.BOOLEAN:
            self._annotate(tag, ex.Literal(values[0], _BOOLEAN, ""), clause)
        elif shape is Shape.PROPERTY_VALUE:
            key = self._named_property(values[0], clause)
            self._state(ax.AnnotationAssertion(key, self._iri, self._value(values)), clause)
        elif tag == "subset":
            self._annotate(tag, ex.IRI(scope.relation(values[0]).property.iri), clause)
        elif tag in ("replaced_by", "consider"):
            self._annotate(tag, ex.IRI(scope.iri(values[0])), clause)
        else:
            self._annotate(tag, ex.Literal(values[0], XSD_STRING, ""), clause)

    def _synonym(self, clause: Clause) -> None:
        text, *words = clause.values
        scope = SCOPE_OF_TAG.get(clause.tag) or (words[0] if words else "RELATED")
        if words[1:]:
            self._tag_property("has_synonym_type", clause)
        if scope in SCOPES:
            self._annotate(scope, _string(text), clause)
        else:
            key = self._named_property(scope, clause)
            self._state(ax.AnnotationAssertion(key, self._iri, _string(text)), clause)

    def _value(self, values: Sequence[str]) -> ex.IRI | ex.Literal:
        if values[2:]:
            return ex.Literal(values[1], self._scope.iri(values[2]), "")
        if " " in values[1] or not values[1]:
            return _string(values[1])
        return ex.IRI(self._scope.relation(values[1]).property.iri)

    def _header_clause(self, clause: Clause) -> None:
        if clause.tag not in ("subsetdef", "synonymtypedef"):
            return
        name, text, *scope = clause.values
        defined = self._scope.annotation_property(name)
        self._iri = ex.IRI(defined.iri)
        self._state(ax.Declaration(defined), clause)
        parent = self._tag_property(clause.tag, clause)
        self._state(ax.SubAnnotationPropertyOf(defined, parent), clause)
        self._annotate("comment" if clause.tag == "subsetdef" else "name", _string(text), clause)
        for word in scope:
            self._annotate("scope", ex.IRI(self._tag_property(word, clause).iri), clause)

    def _alternative_id(self, clause: Clause) -> None:
        """The id of a term that was merged into this one."""
        merged = type(self._subject)(self._scope.iri(clause.values[0]))
        self._state(ax.Declaration(merged), clause)
        facts: list[tuple[ex.AnnotationProperty, ex.IRI | ex.Literal]] = [
            (DEPRECATED, ex.Literal("true", _BOOLEAN, "")),
            (self._declared(self._scope.tag_property("replaced_by"), clause), self._iri),
            (self._declared(_OBSOLESCENCE_REASON, clause), _TERMS_MERGED),
        ]
        for key, value in facts:
            self._state(ax.AnnotationAssertion(key, ex.IRI(merged.iri), value), clause)
        if isinstance(merged, ex.Class):
            self._annotation_clause(clause)

    def _is_metadata(self, clause: Clause) -> bool:
        """States a `relationship` as an annotation, if its relation is a metadata tag."""
        if clause.tag != "relationship" or not self._scope.relation(clause.values[0]).is_metadata:
            return False
        key, value = map(self._scope.iri, clause.values)
        annotation = ax.AnnotationAssertion(ex.AnnotationProperty(key), self._iri, ex.IRI(value))
        self._state(annotation, clause)
        return True

    def _operand(self, clause: Clause) -> ex.ClassExpression:
        operand = operand_of(clause, self._scope)
        if isinstance(operand, ex.ObjectHasValue) and isinstance(operand.value, ex.Entity):
            self._state(ax.Declaration(operand.value), clause)
        return operand

    def _class_clause(self, clause: Clause) -> None:
        if self._is_metadata(clause):
            return
        subject: ex.ClassExpression = ex.Class(self._subject.iri)
        relation, filler = clause.qualifier("gci_relation"), clause.qualifier("gci_filler")
        if relation and filler:
            condition = _restriction(relation.value, filler.value, {}, self._scope)
            subject = ex.ObjectIntersectionOf((subject, condition))
        other = self._operand(clause)
        if clause.tag == "disjoint_from":
            self._state(ax.DisjointClasses((subject, THING if other is subject else other)), clause)
        elif clause.tag != "equivalent_to":
            self._state(ax.SubClassOf(subject, other), clause)
        elif other is not subject:
            self._state(ax.EquivalentClasses((subject, other)), clause)

    def _definition(self, tag: str, clauses: list[Clause]) -> None:
        subject = ex.Class(self._subject.iri)
        operands = tuple(dict.fromkeys(operand_of(clause, self._scope) for clause in clauses))
        combine = ex.ObjectIntersectionOf if tag == "intersection_of" else ex.ObjectUnionOf
        definition = combine(operands) if operands[1:] else operands[0]
        if view := self._scope.directives.view_relation:
            definition = ex.ObjectSomeValuesFrom(self._scope.relation(view).property, definition)
        if definition is not subject:
            self._state(ax.EquivalentClasses((subject, definition)), clauses[0])

    def _property_clause(self, clause: Clause) -> None:
        tag, values, scope = clause.tag, clause.values, self._scope
        subject = ex.ObjectProperty(self._subject.iri)
        if tag in CHARACTERISTICS and values[0] == "true":
            self._state(CHARACTERISTICS[tag](subject), clause)
        elif tag in CHARACTERISTICS:
            self._annotation_clause(clause)
        elif tag in ("domain", "range"):
            restrict = ax.ObjectPropertyDomain if tag == "domain" else ax.ObjectPropertyRange
            self._state(restrict(subject, ex.Class(scope.iri(values[0]))), clause)
        elif axiom := _between_properties(
            tag, subject, *(scope.relation(value).property for value in values)
        ):
            self._state(axiom, clause)

    def _individual_clause(self, clause: Clause) -> None:
        subject, scope = ex.NamedIndividual(self._subject.iri), self._scope
        target = scope.iri(clause.values[-1])
        if clause.tag == "instance_of":
            self._state(ax.ClassAssertion(ex.Class(target), subject), clause)
        elif not self._is_metadata(clause):
            relation = scope.relation(clause.values[0]).property
            fact = ax.ObjectPropertyAssertion(relation, subject, ex.NamedIndividual(target))
            self._state(fact, clause)

    def _nothing(self, clause: Clause) -> None:
        pass


_BOOLEAN = XSD + "boolean"
_REVERSIBLE = ex.AnnotationProperty(OBO + "IAO_isReversiblePropertyChain")
_OBSOLESCENCE_REASON = ex.AnnotationProperty(OBO + "IAO_0000231")
_TERMS_MERGED = ex.IRI(OBO + "IAO_0000227")
_PROPERTY_TAGS = (
    *CHARACTERISTICS,
    *("domain", "range", "is_a", "equivalent_to", "disjoint_from", "inverse_of"),
    *("transitive_over", "holds_over_chain", "equivalent_to_chain"),
)
_LOGICAL: dict[type[ex.Entity], dict[str, Callable[[Translation, Clause], object]]] = {
    ex.Class: {
        **dict.fromkeys(
            ("is_a", "relationship", "equivalent_to", "disjoint_from"), Translation._class_clause
        ),
        **dict.fromkeys(DEFINING_TAGS, Translation._operand),
        "alt_id": Translation._alternative_id,
    },
    ex.ObjectProperty: {
        **dict.fromkeys(_PROPERTY_TAGS, Translation._property_clause),
        **dict.fromkeys(DEFINING_TAGS, Translation._nothing),
        "relationship": Translation._is_metadata,
        "alt_id": Translation._alternative_id,
    },
    ex.AnnotationProperty: {"is_a": Translation._nothing},
    ex.NamedIndividual: dict.fromkeys(
        ("instance_of", "relationship"), Translation._individual_clause
    ),
}


def _string(text: str) -> ex.Literal:
    return ex.Literal(text, XSD_STRING, "")


@cache
def _vocabulary(tag: str) -> tuple[ex.AnnotationProperty, tuple[ax.Axiom, ...]]:
    """The property of a built-in tag, and the axioms that its use implies."""
    iri, label = VOCABULARY[tag]
    found = ex.AnnotationProperty(iri)
    labels = [ax.AnnotationAssertion(LABEL, ex.IRI(iri), _string(label))] if label else []
    return found, (ax.Declaration(found), *labels)


def _restriction(
    relation_id: str, filler_id: str, qualifiers: dict[str, str], scope: Scope
) -> ex.ClassExpression:
    relation, _, is_class_level = scope.relation(relation_id)
    filler = ex.Class(scope.iri(filler_id))
    if qualifiers and (qualified := _qualified(relation, filler, qualifiers)):
        return qualified
    if is_class_level:
        return ex.ObjectHasValue(relation, ex.NamedIndividual(filler.iri))
    return ex.ObjectSomeValuesFrom(relation, filler)


def _qualified(
    relation: ex.ObjectProperty, filler: ex.Class, qualifiers: dict[str, str]
) -> ex.ClassExpression | None:
    exact, least, most = (
        int(qualifiers.get(key, -1)) for key in ("cardinality", "minCardinality", "maxCardinality")
    )
    if exact > 0:
        return ex.ObjectExactCardinality(exact, relation, filler)
    if exact == 0 or most == 0:
        return ex.ObjectAllValuesFrom(relation, ex.ObjectComplementOf(filler))
    parts: list[ex.ClassExpression] = []
    if least >= 0:
        parts.append(ex.ObjectMinCardinality(least, relation, filler))
    if most >= 0:
        parts.append(ex.ObjectMaxCardinality(most, relation, filler))
    if not parts and qualifiers.get("all_only", "").lower() == "true":
        parts.append(ex.ObjectAllValuesFrom(relation, filler))
        if qualifiers.get("all_some", "").lower() == "true":
            parts.append(ex.ObjectSomeValuesFrom(relation, filler))
    return ex.ObjectIntersectionOf(tuple(parts)) if parts[1:] else parts[0] if parts else None


def _between_properties(
    tag: str, subject: ex.ObjectProperty, *others: ex.ObjectProperty
) -> ax.Axiom | None:
    if tag.endswith("_chain"):
        return ax.SubObjectPropertyOf(ex.ObjectPropertyChain(others), subject)
    pair = subject, others[0]
    if tag == "transitive_over":
        return ax.SubObjectPropertyOf(ex.ObjectPropertyChain(pair), subject)
    if tag == "is_a":
        return ax.SubObjectPropertyOf(*pair)
    if tag == "inverse_of":
        return ax.InverseObjectProperties(pair)
    if others[0] is subject:
        return None
    if tag == "equivalent_to":
        return ax.EquivalentObjectProperties(pair)
    return ax.DisjointObjectProperties(pair)
