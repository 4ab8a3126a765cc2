"""SWRL rules, which are read and kept but not reasoned with."""

from __future__ import annotations

from collections.abc import Callable

from owl_lsp.model.axioms import Atom, DLSafeRule, Variable
from owl_lsp.model.expressions import IRI, Individual, Literal
from owl_lsp.model.terms import Term
from owl_lsp.syntax.rdf.graph import SWRL, TYPE, Graph, Node
from owl_lsp.syntax.rdf.nodes import Fields, NodeReader
from owl_lsp.syntax.read_only import NoAxiomError

_PREDICATE = SWRL + "propertyPredicate"

# For each type of atom: its kind, where its predicate is, how to read that, and its arity.
_ATOMS: dict[Node, tuple[str, str, Callable[[NodeReader, Node], Term] | None, int]] = {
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


def read_rule(graph: Graph, nodes: NodeReader, fields: Fields) -> DLSafeRule:
    def atoms(side: str) -> tuple[Atom, ...]:
        items = nodes.items(nodes.take(fields, side)) if side in fields else ()
        return tuple(_atom(graph, nodes, nodes.fields(item)) for item in items)

    return DLSafeRule(atoms(SWRL + "body"), atoms(SWRL + "head"))


def _atom(graph: Graph, nodes: NodeReader, fields: Fields) -> Atom:
    def argument(node: Node) -> Variable | Individual | Literal:
        if isinstance(node, str) and (node, TYPE, SWRL + "Variable") in graph.offsets:
            return Variable(node)
        return node if isinstance(node, Literal) else nodes.individual(node)

    atom_type = nodes.take(fields, TYPE)
    if atom_type == SWRL + "BuiltinAtom":
        built_in = IRI(nodes.iri(nodes.take(fields, SWRL + "builtin")))
        arguments = nodes.items(nodes.take(fields, SWRL + "arguments"))
        return Atom("BuiltInAtom", built_in, tuple(map(argument, arguments)))
    if atom_type not in _ATOMS:
        raise NoAxiomError(f"{graph.show(atom_type)} is not a kind of atom")
    kind, field, read, arity = _ATOMS[atom_type]
    predicate = read(nodes, nodes.take(fields, field)) if read else None
    arguments = [nodes.take(fields, f"{SWRL}argument{index + 1}") for index in range(arity)]
    return Atom(kind, predicate, tuple(map(argument, arguments)))
