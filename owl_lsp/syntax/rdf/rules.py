"""SWRL rules, which are read whole or not at all: without one atom a rule says more."""

from __future__ import annotations

from collections.abc import Callable

from owl_lsp.model.axioms import Atom, DLSafeRule, Variable
from owl_lsp.model.expressions import IRI, Individual, Literal
from owl_lsp.model.terms import Term
from owl_lsp.syntax.rdf.graph import SWRL, TYPE, AnyGraph, Blank, Node
from owl_lsp.syntax.rdf.nodes import Fields, NodeReader
from owl_lsp.syntax.statements import NoAxiomError

_PREDICATE = SWRL + "propertyPredicate"

# For each type of atom: its kind, where its predicate is, how to read that, and its arity.
ATOMS: dict[Node, tuple[str, str, Callable[[NodeReader, Node], Term] | None, int]] = {
    SWRL + "ClassAtom": ("ClassAtom", SWRL + "classPredicate", NodeReader.class_expression, 1),
    SWRL + "DataRangeAtom": ("DataRangeAtom", SWRL + "dataRange", NodeReader.data_range, 1),
    SWRL + "IndividualPropertyAtom": (
        "ObjectPropertyAtom",
        _PREDICATE,
        NodeReader.object_property,
        2,
    ),
    SWRL + "DatavaluedPropertyAtom": ("DataPropertyAtom", _PREDICATE, NodeReader.data_property, 2),
    SWRL + "SameIndividualAtom": ("SameIndividualAtom", "", None, 2),
    SWRL + "DifferentIndividualsAtom": ("DifferentIndividualsAtom", "", None, 2),
}

VARIABLE, BUILT_IN_ATOM = SWRL + "Variable", SWRL + "BuiltinAtom"

_VARIABLE_NAMESPACES = ("urn:swrl#", "urn:swrl:var#")
"""Where Protégé and OWL API put variables, whose types may then stand in another file."""


def read_rule(graph: AnyGraph, nodes: NodeReader, rule: Node) -> DLSafeRule:
    fields = _single_fields(graph, nodes, rule)

    def atoms(side: str) -> tuple[Atom, ...]:
        return tuple(_atom(graph, nodes, item) for item in nodes.items(nodes.take(fields, side)))

    return DLSafeRule(atoms(SWRL + "body"), atoms(SWRL + "head"))


def _atom(graph: AnyGraph, nodes: NodeReader, atom: Node) -> Atom:
    def argument(node: Node, is_value: bool) -> Variable | Individual | Literal:
        if isinstance(node, Literal):
            if not is_value:
                raise NoAxiomError(f"{graph.show(node)} is not an individual or a variable")
            return node
        if isinstance(node, str):
            nodes.inspected.add(node)
        typing = node, TYPE, VARIABLE
        if isinstance(node, Blank):
            if typing in graph.locations:
                return Variable(_VARIABLE_NAMESPACES[1] + node.label)
        elif typing in graph.locations or node.startswith(_VARIABLE_NAMESPACES):
            return Variable(node)
        if is_value:
            raise NoAxiomError(f"{graph.show(node)} is not a literal or a swrl:Variable")
        return nodes.individual(node)

    fields = _single_fields(graph, nodes, atom)
    types = [each for each in graph.values(atom, TYPE) if each in ATOMS or each == BUILT_IN_ATOM]
    if len(types) != 1 or isinstance(atom, Literal):
        raise NoAxiomError("an atom of a rule needs one type, such as swrl:ClassAtom")
    nodes.taken += [each for each in graph.about(atom) if each[1:] == (TYPE, SWRL + "Atom")]
    nodes.taken.append((atom, TYPE, types[0]))
    if types[0] == BUILT_IN_ATOM:
        built_in = IRI(nodes.iri(nodes.take(fields, SWRL + "builtin")))
        values = nodes.items(nodes.take(fields, SWRL + "arguments"))
        return Atom("BuiltInAtom", built_in, tuple(argument(each, True) for each in values))
    kind, field, read, arity = ATOMS[types[0]]
    predicate = read(nodes, nodes.take(fields, field)) if read else None
    arguments = [
        argument(nodes.take(fields, f"{SWRL}argument{n}"), n == arity and kind.startswith("Data"))
        for n in range(1, arity + 1)
    ]
    return Atom(kind, predicate, tuple(arguments))


def _single_fields(graph: AnyGraph, nodes: NodeReader, node: Node) -> Fields:
    fields = nodes.fields(node)
    for triple in graph.about(node):
        if triple[1].startswith(SWRL) and fields[triple[1]] != triple:
            raise NoAxiomError(f"{graph.show(triple[1])} is given twice")
    return fields
