"""Makes the axiom that an item states about the subject of its frame."""

from __future__ import annotations

from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.syntax.manchester.expressions import Expressions, terms_of
from owl_lsp.syntax.manchester.keywords import CHARACTERISTICS, VARIABLES, SectionRule, Shape
from owl_lsp.syntax.text import wording
from owl_lsp.syntax.text.grammars import Tree
from owl_lsp.syntax.text.reading import Node

_BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
_CHARACTERISTICS = {word.lower(): kind for word, kind in CHARACTERISTICS.items()}
_EQUALITY_ATOMS = {"sameas": "SameIndividualAtom", "differentfrom": "DifferentIndividualsAtom"}
_FACTS: dict[tuple[bool, bool], Any] = {
    (False, False): ax.ObjectPropertyAssertion,
    (False, True): ax.DataPropertyAssertion,
    (True, False): ax.NegativeObjectPropertyAssertion,
    (True, True): ax.NegativeDataPropertyAssertion,
}


class Items(Expressions):
    """Builds the axioms of frames from parse trees, or raises `ParseError`."""

    def axiom(self, tree: Tree, rule: SectionRule, subject: Node) -> Node:
        """The children are the axiom's parts, the subject among them."""
        term, children = self._axiom(tree, rule, subject)
        return Node(term, *self.extent(tree), children)

    def head(self, tree: Tree, rule: SectionRule) -> Node:
        """The subject of an entity's frame, or the axiom that any other frame is."""
        if rule.shape is Shape.SUBJECT:
            return self._held(tree.children[0], rule.holds)
        if rule.shape is Shape.RULE:
            body, _, head = tree.children
            sides = [[self._atom(atom) for atom in side.children[::2]] for side in (body, head)]
            nodes = [*sides[0], *sides[1]]
            start, end = self.extent(tree.children[1])
            start, end = (
                min([start, *(n.start for n in nodes)]),
                max([end, *(n.end for n in nodes)]),
            )
            return Node(ax.DLSafeRule(*map(terms_of, sides)), start, end, nodes)
        operands = [child for child in tree.children if child != ","]
        if len(operands) < 2 and rule.holds is not ex.NamedIndividual:
            raise self.error(tree, "Expected a comma and a second member after this.")
        is_data = rule.holds is ex.ObjectProperty and any(
            self.is_data_property(operand, False) for operand in operands
        )
        nodes = [self._held(each, ex.DataProperty if is_data else rule.holds) for each in operands]
        return Node(rule.axiom[is_data](terms_of(nodes)), *self.extent(tree), nodes)

    def annotation(self, tree: Tree) -> list[Node]:
        """Its property and its value."""
        name, value = tree.children
        return [self.named(name, ex.AnnotationProperty), self.value(value, ex.IRI)]

    def _axiom(self, tree: Tree, rule: SectionRule, subject: Node) -> tuple[Any, list[Node]]:
        match rule.shape:
            case Shape.ANNOTATION:
                name, value = self.annotation(tree)
                nodes = [name, self._annotated(tree, subject), value]
                return ax.AnnotationAssertion(*terms_of(nodes)), nodes
            case Shape.CHARACTERISTIC:
                return self._characteristic(tree.children[0], subject)(subject.term), [subject]
            case Shape.FACT:
                return self._fact(tree.children, subject)
            case Shape.LIST:
                nodes = self._members(tree, rule, subject)
                return rule.axiom(subject.term, terms_of(nodes)), [subject, *nodes]
            case Shape.CHAIN:
                links = [self.property(link, False) for link in tree.children[::2]]
                item = Node(ex.ObjectPropertyChain(terms_of(links)), *self.extent(tree), links)
            case _:
                item = self._held(tree.children[0], rule.holds)
        if rule.shape is Shape.PAIR:
            return rule.axiom((subject.term, item.term)), [subject, item]
        nodes = [subject, item] if rule.shape is Shape.SUBJECT_FIRST else [item, subject]
        return rule.axiom(*terms_of(nodes)), nodes

    def _held(self, tree: Tree, kind: Any) -> Node:
        if kind in (ex.Class, ex.Datatype):
            return self.expression(tree, kind is ex.Datatype)
        if kind in (ex.ObjectProperty, ex.DataProperty):
            return self.property(tree, kind is ex.DataProperty)
        return self.named(tree, kind)

    def _annotated(self, tree: Tree, subject: Node) -> Node:
        if isinstance(subject.term, ex.Entity):
            return Node(ex.IRI(subject.term.iri), subject.start, subject.end)
        if not isinstance(subject.term, ex.AnonymousIndividual):
            raise self.error(tree, "Only a name can be annotated, and this frame has none.")
        return subject

    def _characteristic(self, word: Tree, subject: Node) -> Any:
        is_data = isinstance(subject.term, ex.DataProperty)
        kinds = {"functional": ax.FunctionalDataProperty} if is_data else _CHARACTERISTICS
        if word.lower() not in kinds:
            words = [f"`{each}`" for each in CHARACTERISTICS if each.lower() in kinds]
            message = f"Expected {wording.either(words)}, but found {wording.quoted(word)}."
            raise self.error(word, message)
        return kinds[word.lower()]

    def _fact(self, children: list[Tree], subject: Node) -> tuple[Any, list[Node]]:
        *negation, name, value = children
        is_data = self.is_data_property(name, self.is_literal(value))
        nodes = [self.property(name, is_data), subject, self.member(value, is_data)]
        return _FACTS[bool(negation), is_data](*terms_of(nodes)), nodes

    def _members(self, tree: Tree, rule: SectionRule, subject: Node) -> list[Node]:
        members = [child for child in tree.children if child != ","]
        if rule.axiom is ax.HasKey:
            return [self.property(each, self.is_data_property(each, False)) for each in members]
        if not isinstance(subject.term, ex.Class):
            raise self.error(tree, "Only a named class can be a disjoint union.")
        return [self.expression(each, False) for each in members]

    def _atom(self, tree: Tree) -> Node:
        written = tree.children[0]
        arguments = [self._argument(token) for token in tree.children[2:-1:2]]
        kind, predicates = self._predicate(written, arguments)
        predicate = predicates[0].term if predicates else None
        atom = ax.Atom(kind, predicate, terms_of(arguments))
        return Node(atom, *self.extent(tree), [*predicates, *arguments])

    def _argument(self, token: Tree) -> Node:
        if token[0] != "?":
            return self.value(token, ex.NamedIndividual)
        if token[1] != "<" and ":" not in token:
            return self.leaf(token, ax.Variable(VARIABLES + token[1:]))
        return self.leaf(token, ax.Variable(self.resolved(token, lambda t: self.scope.iri(t[1:]))))

    def _predicate(self, tree: Tree, arguments: list[Node]) -> tuple[str, list[Node]]:
        literals = [isinstance(argument.term, ex.Literal) for argument in arguments]
        is_name = isinstance(tree, str)
        is_inverse = not is_name and tree.data == "inverse"
        if is_name and tree.lower() in _EQUALITY_ATOMS and literals == [False, False]:
            return _EQUALITY_ATOMS[tree.lower()], []
        if len(arguments) == 1 and not is_inverse and self.looks_like_data(tree):
            return "DataRangeAtom", [self.expression(tree, True)]
        if is_name and (
            len(arguments) not in (1, 2)
            or literals[0]
            or self.resolved(tree, self.scope.iri).startswith(_BUILT_INS)
        ):
            return "BuiltInAtom", [self.named(tree, ex.IRI)]
        if literals == [False] and not is_inverse:
            return "ClassAtom", [self.expression(tree, False)]
        if not is_name and not (is_inverse and literals == [False, False]):
            raise self.error(tree, "This atom has the wrong number or kind of arguments.")
        is_data = self.is_data_property(tree, literals[1])
        return "DataPropertyAtom" if is_data else "ObjectPropertyAtom", [
            self.property(tree, is_data)
        ]
