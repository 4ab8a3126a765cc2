"""Turns the grammar's trees into class expressions and data ranges, telling one from the other."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import THING, TOP_DATATYPE
from owl_lsp.syntax.manchester.keywords import FACETS, RESTRICTIONS
from owl_lsp.syntax.manchester.leaves import Leaves
from owl_lsp.syntax.text.grammars import Tree
from owl_lsp.syntax.text.reading import MAX_DEPTH, TOO_DEEP, Node, count_of
from owl_lsp.syntax.text.wording import quoted

_CONNECTIVES: dict[str, tuple[Any, Any]] = {
    "union": (ex.ObjectUnionOf, ex.DataUnionOf),
    "intersection": (ex.ObjectIntersectionOf, ex.DataIntersectionOf),
}
_FACETS = {word.lower(): iri for word, iri in FACETS.items()}


class Expressions(Leaves):
    """Builds class expressions and data ranges from parse trees, or raises `ParseError`."""

    def expression(self, tree: Tree, is_data: bool, depth: int = 1) -> Node:
        """A data range if `is_data`, and else a class expression."""
        groups = []
        while not isinstance(tree, str) and tree.data == "group":
            groups.append(tree)
            tree = tree.children[1]
        if isinstance(tree, str):
            node = self.named(tree, ex.Datatype if is_data else ex.Class)
        elif depth >= MAX_DEPTH:
            raise self.error(tree, TOO_DEEP)
        else:
            term, children = self._compound(tree, is_data, depth + 1)
            node = Node(term, *self.extent(tree), children)
        return node._replace(parenthesised=self.extent(groups[0])) if groups else node

    def property(self, tree: Tree, is_data: bool) -> Node:
        if isinstance(tree, str):
            return self.named(tree, ex.DataProperty if is_data else ex.ObjectProperty)
        if is_data:
            raise self.error(tree, "A data property has no inverse.")
        inner = tree
        while inner.children[0] == "(":
            inner = inner.children[1]
        name = self.named(inner.children[1 if len(inner.children) == 2 else 2], ex.ObjectProperty)
        inverse: Any = ex.ObjectInverseOf
        return Node(inverse(name.term), *self.extent(tree), [name])

    def is_data_property(self, tree: Tree, is_used_for_data: bool) -> bool:
        """Declarations decide, and use only where they leave both kinds open."""
        if not isinstance(tree, str):
            return False
        if self.is_a(tree, ex.DataProperty):
            return is_used_for_data or not self.is_a(tree, ex.ObjectProperty)
        if is_used_for_data and self.is_a(tree, ex.ObjectProperty):
            raise self.error(
                tree, f"{quoted(tree)} is an object property, but is used here for data values."
            )
        return is_used_for_data

    def looks_like_data(self, tree: Tree) -> bool:
        """Judged by the first operand."""
        while not isinstance(tree, str):
            if tree.data == "one_of":
                return any(map(self.is_literal, tree.children[1::2]))
            if tree.data not in ("group", "complement", *_CONNECTIVES):
                return bool(tree.data == "restricted_datatype")
            tree = tree.children[0 if tree.data in _CONNECTIVES else 1]
        return self.is_datatype(tree)

    def _compound(self, tree: Tree, is_data: bool, depth: int) -> tuple[Any, Sequence[Node]]:
        children, make = tree.children, None
        if tree.data in _CONNECTIVES:
            nodes = [self.expression(child, is_data, depth) for child in children[::2]]
            return _CONNECTIVES[tree.data][is_data](terms_of(nodes)), nodes
        if tree.data == "complement":
            node = self.expression(children[1], is_data, depth)
            make = ex.DataComplementOf if is_data else ex.ObjectComplementOf
            return make(*terms_of([node])), [node]
        if tree.data == "one_of":
            nodes = [self.member(child, is_data) for child in children[1::2]]
            return (ex.DataOneOf if is_data else ex.ObjectOneOf)(terms_of(nodes)), nodes
        if is_data != (tree.data == "restricted_datatype"):
            wanted, found = ("a class expression", "a data range")[:: -1 if is_data else 1]
            raise self.error(tree, f"Expected {wanted}, but this is {found}.")
        if is_data:
            return self._restricted_datatype(children)
        return self._restriction(tree, depth)

    def member(self, token: Tree, is_data: bool) -> Node:
        return self.literal(token) if is_data else self.named(token, ex.NamedIndividual)

    def _restricted_datatype(self, children: list[Tree]) -> tuple[Any, Sequence[Node]]:
        datatype = self.named(children[0], ex.Datatype)
        [restricted] = terms_of([datatype])
        facets = []
        for facet in children[2::2]:
            word, token = facet.children
            iri = _FACETS.get(word.lower()) or self._other_facet(word)
            value = self.literal(token, restricted.iri)
            term = ex.FacetRestriction(iri, *terms_of([value]))
            facets.append(Node(term, *self.extent(facet), [value]))
        return ex.DatatypeRestriction(restricted, terms_of(facets)), [datatype, *facets]

    def _other_facet(self, word: Tree) -> str:
        if word[0] != "<" and ":" not in word:
            message = f"Expected a facet such as `>=` or `length`, but found {quoted(word)}."
            raise self.error(word, message)
        return self.resolved(word, self.scope.iri)

    def _restriction(self, tree: Tree, depth: int) -> tuple[Any, Sequence[Node]]:
        subject, keyword, *rest = tree.children
        if tree.data == "has_self" or (keyword.lower() == "some" and self._is_self(rest[0])):
            nodes = [self.property(subject, False)]
            return ex.ObjectHasSelf(*terms_of(nodes)), nodes
        if tree.data == "only_some":
            return self._only_some(tree, depth)
        counts = [self.resolved(rest.pop(0), count_of)] if tree.data == "cardinality" else []
        is_value = tree.data == "has_value"
        is_used_for_data = any(map(self.is_literal if is_value else self.looks_like_data, rest))
        is_data = self.is_data_property(subject, is_used_for_data)
        if is_used_for_data and not is_data:
            raise self.error(subject, "A data property has no inverse.")
        nodes = [self.property(subject, is_data)]
        for filler in rest:
            nodes.append(
                self.member(filler, is_data)
                if is_value
                else self.expression(filler, is_data, depth)
            )
        implied = () if rest else (TOP_DATATYPE if is_data else THING,)
        return RESTRICTIONS[keyword.lower()][is_data](*counts, *terms_of(nodes), *implied), nodes

    def _is_self(self, tree: Tree) -> bool:
        return isinstance(tree, str) and tree == "Self" and not self.is_a(tree, ex.Class)

    def _only_some(self, tree: Tree, depth: int) -> tuple[Any, Sequence[Node]]:
        """`p onlysome [A, B]` is `p some A and p some B and p only (A or B)`."""
        subject, _, *rest = tree.children
        named = self.property(subject, False)
        fillers = [self.expression(child, False, depth + 2) for child in rest[1::2] or rest]
        extent = self.extent(tree)
        union = Node(ex.ObjectUnionOf(terms_of(fillers)), *extent, fillers)
        pairs: list[tuple[Any, Node]] = [(ex.ObjectSomeValuesFrom, filler) for filler in fillers]
        pairs.append((ex.ObjectAllValuesFrom, union if len(fillers) > 1 else fillers[0]))
        nodes = [Node(make(named.term, node.term), *extent, [named, node]) for make, node in pairs]
        return ex.ObjectIntersectionOf(terms_of(nodes)), nodes


def terms_of(nodes: Sequence[Node]) -> tuple[Any, ...]:
    return tuple([node.term for node in nodes])
