"""Makes the trees of common expressions without Lark, which is slow to load and to run.

Whatever is in doubt is left to the grammar. A property test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from owl_lsp.syntax.manchester.keywords import OPERATORS
from owl_lsp.syntax.manchester.tokens import Token
from owl_lsp.syntax.text.grammars import Tree
from owl_lsp.syntax.text.trees import Branch, leaf_of

_OPERATORS = frozenset(word.lower() for word in OPERATORS)
_COMPARISONS = ("<", ">", "<=", ">=")
_AFTER_PRIMARY = ("", "and", "or", ")", ",")
_MOST_NESTED = 40


def tree_of(tokens: Sequence[Token], start: str) -> Tree | None:
    """What the grammar's rule `start` gives for the tokens of an item."""
    descent = _Descent(tokens)
    try:
        return descent.item(start)
    except _Declined:
        return None


class _Declined(Exception):
    """The grammar has to decide."""


class _Descent:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = tokens
        self._words = [*(token.group() for token in tokens), ""]
        self._base = tokens[0].start()
        self._next = 0
        self._depth = 0

    def item(self, start: str) -> Tree:
        children = self._fact() if start == "fact" else self._list(start)
        if self._next < len(self._tokens):
            raise _Declined
        return Branch(start, children)

    def _fact(self) -> list[Tree]:
        negation = [self._take()] if self._words[0] == "not" else []
        return [*negation, self._property(), self._value()]

    def _list(self, start: str) -> list[Tree]:
        if start in ("expression", "expressions"):
            member = self._description
        elif start in ("property", "properties", "chain"):
            member = self._property
        elif start == "names":
            member = self._name
        else:
            raise _Declined
        separator = "o" if start == "chain" else "," if start.endswith("s") else None
        return self._separated(member, separator)

    def _separated(self, member: Callable[[], Tree], separator: str | None) -> list[Tree]:
        children = [member()]
        while self._words[self._next] == separator:
            children += self._take(), member()
        return children

    def _description(self) -> Tree:
        children = self._separated(self._conjunction, "or")
        return Branch("union", children) if children[1:] else children[0]

    def _conjunction(self) -> Tree:
        children = self._separated(self._primary, "and")
        return Branch("intersection", children) if children[1:] else children[0]

    def _primary(self) -> Tree:
        self._depth += 1
        if self._depth > _MOST_NESTED:
            raise _Declined
        word = self._words[self._next]
        if word == "not":
            tree = Branch("complement", [self._take(), self._primary()])
        elif word == "(":
            tree = Branch("group", [self._take(), self._description(), self._expect(")")])
        elif word == "{":
            members = [self._take(), *self._separated(self._value, ","), self._expect("}")]
            tree = Branch("one_of", members)
        else:
            tree = self._after_name(self._property())
        self._depth -= 1
        return tree

    def _after_name(self, subject: Tree) -> Tree:
        word = self._words[self._next]
        if word in ("some", "only"):
            return Branch("quantifier", [subject, self._take(), self._primary()])
        if word == "value":
            return Branch("has_value", [subject, self._take(), self._value()])
        if word == "Self":
            return Branch("has_self", [subject, self._take()])
        if word in ("min", "max", "exactly"):
            children = [subject, self._take(), self._name()]
            if not (children[-1].isascii() and children[-1].isdigit()):
                raise _Declined
            filler = [] if self._words[self._next] in _AFTER_PRIMARY else [self._primary()]
            return Branch("cardinality", children + filler)
        if isinstance(subject, Branch):
            raise _Declined
        if word == "[":
            facets = [self._take(), *self._separated(self._facet, ","), self._expect("]")]
            return Branch("restricted_datatype", [subject, *facets])
        return subject

    def _facet(self) -> Tree:
        facet = self._take() if self._words[self._next] in _COMPARISONS else self._name()
        return Branch("facet", [facet, self._value()])

    def _property(self) -> Tree:
        if self._words[self._next] != "inverse":
            return self._name()
        children = [self._take()]
        if self._words[self._next] == "(":
            return Branch("inverse", [*children, self._take(), self._name(), self._expect(")")])
        return Branch("inverse", [*children, self._name()])

    def _value(self) -> Tree:
        return self._take() if self._kind() == "literal" else self._name()

    def _name(self) -> Tree:
        if self._kind() != "name" or self._words[self._next].lower() in _OPERATORS:
            raise _Declined
        return self._take()

    def _expect(self, word: str) -> Tree:
        if self._words[self._next] != word:
            raise _Declined
        return self._take()

    def _kind(self) -> str | None:
        return self._tokens[self._next].lastgroup if self._words[self._next] else None

    def _take(self) -> Tree:
        self._next += 1
        return leaf_of(self._tokens[self._next - 1], 0, self._base)
