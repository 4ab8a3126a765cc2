"""What single tokens of Manchester syntax mean."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, TypeVar

from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import (
    BOTTOM_DATA_PROPERTY,
    OWL,
    RDF,
    TOP_DATA_PROPERTY,
    TOP_DATATYPE,
    XSD,
)
from owl_lsp.syntax.manchester.keywords import (
    BARE_CLASSES,
    BARE_DATATYPES,
    FLOATING,
    SPECIAL_FLOATS,
)
from owl_lsp.syntax.text.grammars import Tree
from owl_lsp.syntax.text.reading import Node, ParseError
from owl_lsp.syntax.text.scope import Scope
from owl_lsp.syntax.text.wording import quoted

T = TypeVar("T")

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(\.[0-9]*)?|(\.[0-9]+))([eE][+-]?[0-9]+)?([fF])?")
_BUILT_IN_DATATYPES = frozenset(
    [TOP_DATATYPE.iri, OWL + "real", OWL + "rational"]
    + [RDF + name for name in ("PlainLiteral", "XMLLiteral", "langString", "HTML")]
)


class Leaves:
    """Builds names and literals from tokens, whose offsets count from `base`."""

    def __init__(self, scope: Scope, base: int) -> None:
        self.scope = scope
        self.base = base

    def extent(self, tree: Tree) -> tuple[int, int]:
        first = last = tree
        while not isinstance(first, str):
            first = first.children[0]
        while not isinstance(last, str):
            last = last.children[-1]
        return self.base + first.start_pos, self.base + last.end_pos  # type: ignore[attr-defined]

    def error(self, tree: Tree, message: str) -> ParseError:
        return ParseError(message, *self.extent(tree))

    def resolved(self, token: Tree, meaning: Callable[[str], T]) -> T:
        try:
            return meaning(str(token))
        except ParseError as error:
            raise error.at(*self.extent(token)) from None

    def leaf(self, token: Tree, term: Term) -> Node:
        return Node(term, self.base + token.start_pos, self.base + token.end_pos)

    def named(self, token: Tree, kind: Any) -> Node:
        if token[0] == '"':
            raise self.error(token, f"Expected a name, but found the literal {quoted(token)}.")
        if token.startswith("_:"):
            if kind is not ex.NamedIndividual:
                raise self.error(token, "Only an individual can be anonymous.")
            return self.leaf(token, self.scope.anonymous(str(token)))
        if kind is ex.Class and token in BARE_CLASSES:
            return self.leaf(token, kind(self.scope.class_iri(str(token))))
        iri_of = self.scope.datatype_iri if kind is ex.Datatype else self.scope.iri
        return self.leaf(token, kind(self.resolved(token, iri_of)))

    def literal(self, token: Tree, restricted: str | None = None) -> Node:
        """A bare number that restricts a floating-point datatype is of that datatype."""
        if token[0] == '"':
            return self.leaf(token, self.resolved(token, self.scope.literal))
        literal = bare_literal(str(token))
        if literal is None:
            raise self.error(
                token, f'Expected a literal such as "text" or 5, but found {quoted(token)}.'
            )
        if restricted in FLOATING and token[-1] not in "fFeE":
            literal = ex.Literal(literal.lexical, restricted, "")
        return self.leaf(token, literal)

    def value(self, token: Tree, kind: Any) -> Node:
        """A literal, an anonymous individual, or else a name of the given kind."""
        if token[0] == '"' or bare_literal(token) is not None:
            return self.literal(token)
        return self.named(token, ex.NamedIndividual if token.startswith("_:") else kind)

    def is_literal(self, token: Tree) -> bool:
        """For where an individual may stand too, whose name may look like a number."""
        if token[0] == '"':
            return True
        return bare_literal(token) is not None and not self.is_a(token, ex.NamedIndividual)

    def is_a(self, token: Tree, kind: type[ex.Entity]) -> bool:
        """False too for what is no name, or cannot be resolved."""
        iri = self._iri(token)
        if iri is None:
            return False
        if kind is ex.DataProperty and iri in (TOP_DATA_PROPERTY.iri, BOTTOM_DATA_PROPERTY.iri):
            return True
        if kind is ex.Datatype and (iri.startswith(XSD) or iri in _BUILT_IN_DATATYPES):
            return True
        return self.scope.knowledge.is_a(iri, kind)

    def is_datatype(self, token: Tree) -> bool:
        is_one = token in BARE_DATATYPES or self.is_a(token, ex.Datatype)
        return is_one and not self.is_a(token, ex.Class)

    def _iri(self, token: Tree) -> str | None:
        try:
            return self.scope.iri(str(token)) if isinstance(token, str) and token else None
        except ParseError:
            return None


def bare_literal(word: str) -> ex.Literal | None:
    if word.lower() in ("true", "false"):
        return ex.Literal(word.lower(), XSD + "boolean", "")
    if word in SPECIAL_FLOATS:
        return ex.Literal(SPECIAL_FLOATS[word], XSD + "float", "")
    number = _NUMBER.fullmatch(word)
    if number is None:
        return None
    fraction, bare_fraction, exponent, float_mark = number.groups()
    if float_mark:
        return ex.Literal(word[:-1], XSD + "float", "")
    datatype = "double" if exponent else "decimal" if fraction or bare_fraction else "integer"
    return ex.Literal(word, XSD + datatype, "")
