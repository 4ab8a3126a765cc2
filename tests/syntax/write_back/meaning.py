"""Compares axioms apart from the differences that no format, or OWL API, keeps."""

from fractions import Fraction
from itertools import combinations

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import XSD

_EQUALITIES = (
    ax.EquivalentClasses,
    ax.EquivalentObjectProperties,
    ax.EquivalentDataProperties,
    ax.SameIndividual,
)
_CONNECTIVES = (ex.ObjectIntersectionOf, ex.ObjectUnionOf, ex.DataIntersectionOf, ex.DataUnionOf)
_FLOATING = (XSD + "float", XSD + "double")


def meaning(axioms):
    """A set in which lists of equal things are merged, and superclasses stand one by one."""
    found, groups = set(), []
    for axiom in axioms:
        if isinstance(axiom, _EQUALITIES):
            group = {(type(axiom).__name__, _key(each)) for each in axiom.parts}
            joined = [each for each in groups if each & group]
            groups = [each for each in groups if each not in joined] + [group.union(*joined)]
        elif isinstance(axiom, ax.SubClassOf):
            below, above = axiom.parts
            found.update(("SubClassOf", _key(below), _key(each)) for each in _conjuncts(above))
        elif isinstance(axiom, ax.DisjointClasses) and len(set(axiom.parts)) == len(axiom.parts):
            found.update(_key(ax.DisjointClasses(pair)) for pair in combinations(axiom.parts, 2))
        elif isinstance(axiom, ax.ObjectPropertyAssertion) and axiom.parts[0].parts:
            inverse, subject, value = axiom.parts
            found.add(_key(ax.ObjectPropertyAssertion(inverse.parts[0], value, subject)))
        elif isinstance(axiom, ax.InverseObjectProperties) and _are_inverses(*axiom.parts):
            continue  # OWL API makes this tautology of some blank nodes with owl:inverseOf.
        elif isinstance(axiom, ax.LogicalAxiom):
            found.add(_key(axiom))
    return found | {frozenset(group) for group in groups if len(group) > 1}


def _are_inverses(first, *others):
    return others == (ex.inverse_of(first),)


def _conjuncts(expression):
    if isinstance(expression, ex.ObjectIntersectionOf):
        return [each for part in expression.parts for each in _conjuncts(part)]
    return [expression]


def _key(field):
    if isinstance(field, tuple):
        return tuple(map(_key, field))
    if not isinstance(field, Term):
        return field
    if isinstance(field, ex.Entity):
        return field.iri
    if isinstance(field, ex.AnonymousIndividual):
        return "anonymous"
    if isinstance(field, ex.Literal):
        return _value(field)
    if isinstance(field, ax.DLSafeRule):
        return "Rule", frozenset(_key(field.body)), frozenset(_key(field.head))
    fields = [_key(each) for each in field.fields]
    if field._unordered is not None:
        fields[field._unordered] = frozenset(fields[field._unordered])
    if isinstance(field, _CONNECTIVES) and len(fields[0]) == 1:
        return next(iter(fields[0]))
    return type(field).__name__, *fields


def _value(literal):
    """OWL API writes numbers in a form of its own, and gives a bare facet the restricted type."""
    try:
        number = Fraction(literal.lexical)
    except (ValueError, ZeroDivisionError):
        return literal.fields
    is_text = literal.language or literal.datatype == XSD + "string"
    family = literal.datatype if literal.datatype in _FLOATING else "decimal"
    return literal.fields if is_text else (number, family)
