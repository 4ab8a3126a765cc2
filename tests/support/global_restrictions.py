"""A cautious test of OWL 2 DL's global restrictions, independent of the product's own."""

from collections import Counter

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import BOTTOM_OBJECT_PROPERTY, TOP_OBJECT_PROPERTY

_NEED_SIMPLE_PROPERTIES = (
    ex.ObjectCardinality,
    ex.ObjectHasSelf,
    ax.FunctionalObjectProperty,
    ax.InverseFunctionalObjectProperty,
    ax.IrreflexiveObjectProperty,
    ax.AsymmetricObjectProperty,
    ax.DisjointObjectProperties,
)


def within_global_restrictions(axioms):
    """Checks what depends on several axioms together. It may refuse some that are allowed."""
    definitions = Counter(a.datatype for a in axioms if isinstance(a, ax.DatatypeDefinition))
    return (
        all(number == 1 for number in definitions.values())
        and _properties_are_in_order(axioms)
        and _anonymous_individuals_form_a_forest(axioms)
    )


def _counts_nothing(term):
    most = 1 if isinstance(term, ex.ObjectMinCardinality) else 0
    return isinstance(term, ex.ObjectCardinality) and term.cardinality <= most


def _named(expression):
    return expression.property if isinstance(expression, ex.ObjectInverseOf) else expression


def _properties_are_in_order(axioms):
    composite = {TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY}
    below, strictly_below = set(), set()
    for axiom in axioms:
        match axiom:
            case ax.TransitiveObjectProperty(expression):
                composite.add(_named(expression))
            case ax.SubObjectPropertyOf(ex.ObjectPropertyChain(links), sup):
                composite.add(_named(sup))
                if links != (sup, sup) and sup is not TOP_OBJECT_PROPERTY:
                    rest = (
                        links[1:] if links[0] is sup else links[:-1] if links[-1] is sup else links
                    )
                    strictly_below |= {(_named(link), _named(sup)) for link in rest}
            case ax.SubObjectPropertyOf(sub, sup):
                below.add((_named(sub), _named(sup)))
            case ax.EquivalentObjectProperties(operands) | ax.InverseObjectProperties(operands):
                below |= {(_named(a), _named(b)) for a in operands for b in operands}
    counted = {
        _named(part)
        for axiom in axioms
        for term in subterms(axiom)
        if isinstance(term, _NEED_SIMPLE_PROPERTIES) and not _counts_nothing(term)
        for part in term.parts
    }
    return counted.isdisjoint(_reachable(composite, below)) and not any(
        low in _reachable({high}, below | strictly_below) for low, high in strictly_below
    )


def _reachable(start, edges):
    found = set(start)
    while more := {high for low, high in edges if low in found} - found:
        found |= more
    return found


def _anonymous_individuals_form_a_forest(axioms):
    """Each has at most one assertion with a named individual, and they have one among them."""
    links = Counter()
    for axiom in axioms:
        if isinstance(axiom, ax.ObjectPropertyAssertion):
            ends = [end for end in axiom.parts[1:] if isinstance(end, ex.AnonymousIndividual)]
            if len(ends) == 2 and ends[0] is ends[1]:
                return False
            if ends:
                links[ends[0] if len(ends) == 1 else None] += 1
    return all(number == 1 for number in links.values())
