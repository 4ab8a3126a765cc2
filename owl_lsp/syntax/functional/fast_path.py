"""Reads well-formed axioms several times faster than Lark does, but without their spans.

Whatever is in doubt is left to the grammar. A property test holds the two equal.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any, Final

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import (
    Annotation,
    AnonymousIndividual,
    Class,
    Literal,
    ObjectIntersectionOf,
    ObjectSomeValuesFrom,
)
from owl_lsp.model.interning import TABLES
from owl_lsp.syntax.functional.forms import AXIOM_KEYWORDS, ENTITY_SORTS, FORMS, Form, Sort
from owl_lsp.syntax.functional.tokens import NAME
from owl_lsp.syntax.text.lexicon import GAP, LANGUAGE, STRING
from owl_lsp.syntax.text.reading import MAX_DEPTH, ParseError, Stated, count_of
from owl_lsp.syntax.text.scope import Scope

_AXIOMS: Final = frozenset(AXIOM_KEYWORDS)
_ANNOTATION_ONLY: Final = frozenset(("Annotation",))
# Any word is taken for a name here, and is held against `NAME` when it is first met.
_WORD = r'[^\x00- ()"]++'
_LITERAL = rf"{STRING}(?:@[A-Za-z0-9-]++|\^\^{_WORD})?+"
_VALUE = rf"{_LITERAL}|{_WORD}"
_ANNOTATIONS_IN: Final = re.compile(rf"Annotation\(({_WORD}) ({_VALUE})\) ").findall
_FLAT: Final = re.compile(
    rf"{GAP}((?:Declaration\(([A-Za-z]++)\(({_WORD})\)"
    rf"|([A-Za-z]++)\(((?:Annotation\({_WORD} (?:{_VALUE})\) )*+)({_WORD}) "
    rf"(?:(?:ObjectIntersectionOf\((?P<genus>{_WORD}) )?ObjectSomeValuesFrom\(({_WORD}) ({_WORD})\)"
    rf"(?(genus)\))|({_WORD})(?: ({_VALUE}))?+))\))"
).match
_TOKENS: Final = re.compile(rf"{GAP}(?:([A-Za-z]++){GAP}\(|({_VALUE})|(\))|)").finditer
_IS_TOKEN: Final = re.compile(rf"{NAME}|[0-9]++").fullmatch
_IS_SUFFIX: Final = re.compile(rf"{LANGUAGE}|\^\^(?!_:){NAME}").fullmatch
_DECLARATIONS: Final = TABLES[Declaration]
_EXISTENTIALS: Final = TABLES[ObjectSomeValuesFrom]
_INTERSECTIONS: Final = TABLES[ObjectIntersectionOf]
_ANNOTATIONS: Final = TABLES[Annotation]


class _Declined(Exception):
    """The grammar has to decide."""


class _Terms:
    """From a token to what it means in the positions of one sort."""

    def __init__(self, sort: Sort, scope: Scope, names: dict[type | None, dict[str, Any]]) -> None:
        """All sorts share `names`, which has the tokens that were met, by what they name."""
        self._sort = sort
        self._scope = scope
        self._takes_literals = Literal in sort.others
        self._table = TABLES[sort.named] if sort.named else None
        self._known = names.setdefault(sort.named, {})
        self._classes = names.setdefault(Class, {})

    def of(self, token: str) -> Any:
        term = self._known.get(token)
        return self._first_meaning(token) if term is None else term

    def of_argument(self, argument: Any) -> Any:
        """It is a token, or the term that a keyword has made."""
        if isinstance(argument, str):
            return self.of(argument)
        if not isinstance(argument, self._sort.others):
            raise _Declined
        return argument

    def _first_meaning(self, token: str) -> Any:
        if token.startswith('"'):
            suffix = token[token.rfind('"') + 1 :]
            if not self._takes_literals or (suffix and not _is_suffix(suffix)):
                raise _Declined
            return self._scope.literal(token)
        named = self._classes.get(token)
        if named is None and not (_is_web_address(token) or _IS_TOKEN(token)):
            raise _Declined
        if self._table is None or token.startswith("_:") or token.isdigit():
            if (meaning := meaning_of(token, self._sort, self._scope)) is None:
                raise _Declined
            return meaning
        fields = (self._scope.iri(token),) if named is None else named.fields
        term = self._known[token] = self._table.term(fields)
        return term


class _Maker:
    """Makes the terms of one keyword."""

    def __init__(self, form: Form, terms: list[_Terms]) -> None:
        self.terms = terms
        self._least = form.least
        self._most = form.most or 0
        self._make = form.make
        self._is_list = form.is_list
        is_direct = form.is_list or form.make is form.result
        self._table = TABLES[form.result] if is_direct else None

    def make(self, arguments: list[Any]) -> Any:
        """It puts their meanings in the place of the arguments."""
        count, last = len(arguments), len(self.terms) - 1
        if count < self._least or 0 < self._most < count:
            raise _Declined
        for position in range(count):
            arguments[position] = self.terms[min(position, last)].of_argument(arguments[position])
        if self._table is None:
            return self._make(*arguments)
        return self._table.term((tuple(arguments),) if self._is_list else tuple(arguments))


def _is_web_address(word: str) -> bool:
    """The commonest kind of `NAME`, which this tells quicker than its pattern."""
    return word.startswith("<http") and word.find(">") == len(word) - 1 and word.rfind("<") == 0


@lru_cache(maxsize=256)
def _is_suffix(text: str) -> bool:
    return _IS_SUFFIX(text) is not None


def meaning_of(token: str, sort: Sort, scope: Scope) -> Any:
    """The term or number that a token stands for, or None if the sort does not take it."""
    if token[0] == '"':
        return scope.literal(token) if Literal in sort.others else None
    if token.startswith("_:"):
        return scope.anonymous(token) if AnonymousIndividual in sort.others else None
    if token.isdigit():
        return count_of(token) if int in sort.others else None
    named: Any = sort.named
    return None if named is None else named(scope.iri(token))


def fast_path_of(scope: Scope) -> FastPath:
    if FastPath not in scope.memo:
        scope.memo[FastPath] = FastPath(scope)
    fast_path: FastPath = scope.memo[FastPath]
    return fast_path


class FastPath:
    """Reads common statements without Lark. What it accepts, the grammar reads in the same way."""

    def __init__(self, scope: Scope) -> None:
        names: dict[type | None, dict[str, Any]] = {}
        sorts = {sort for form in FORMS.values() for sort in form.sorts}
        terms = {sort: _Terms(sort, scope, names) for sort in sorts}
        self._entities = {name: terms[sort] for name, sort in ENTITY_SORTS.items()}
        self._makers = {
            name: _Maker(form, [terms[sort] for sort in form.sorts]) for name, form in FORMS.items()
        }

    def read(self, text: str, offset: int, stated: list[Stated]) -> int:
        """Appends the axioms from `offset` on, and says where it stopped."""
        try:
            while True:
                flat = _FLAT(text, offset)
                if flat is None:
                    stated.append(self._read_nested(text, offset, _AXIOMS))
                    offset = stated[-1][2]
                else:
                    groups = flat.groups()
                    axiom = self._flat_axiom(groups)
                    annotations = self._annotations(groups[4]) if groups[4] else ()
                    start, offset = flat.span(1)
                    stated.append((axiom, start, offset, annotations))
        except (_Declined, KeyError, ParseError):
            return offset

    def is_annotation(self, text: str, offset: int) -> bool:
        """Whether a well-formed annotation of the ontology stands at the offset."""
        try:
            self._read_nested(text, offset, _ANNOTATION_ONLY)
        except (_Declined, KeyError, ParseError):
            return False
        return True

    def _flat_axiom(self, groups: tuple[Any, ...]) -> Any:
        _, kind, name, keyword, _, first, genus, role, filler, second, third = groups
        if kind is not None:
            return _DECLARATIONS.term((self._entities[kind].of(name),))
        if keyword not in _AXIOMS:
            raise _Declined
        if role is not None:
            roles, fillers = self._makers["ObjectSomeValuesFrom"].terms
            second = _EXISTENTIALS.term((roles.of(role), fillers.of(filler)))
            if genus is not None:
                second = _INTERSECTIONS.term(((fillers.of(genus), second),))
        arguments = [first, second] if third is None else [first, second, third]
        return self._makers[keyword].make(arguments)

    def _annotations(self, text: str) -> tuple[Annotation, ...]:
        return tuple([self._make("Annotation", list(each), ()) for each in _ANNOTATIONS_IN(text)])

    def _read_nested(self, text: str, offset: int, keywords: frozenset[str]) -> Stated:
        tokens = _TOKENS(text, offset)
        first = next(tokens)
        if first[1] not in keywords:
            raise _Declined
        keyword: str = first[1]
        arguments: list[Any] = []
        annotations: tuple[Annotation, ...] = ()
        outer: list[tuple[str, list[Any], tuple[Annotation, ...]]] = []
        for token in tokens:
            kind = token.lastindex
            if kind == 2:
                arguments.append(token[2])
            elif kind == 1 and len(outer) + 1 < MAX_DEPTH:
                outer.append((keyword, arguments, annotations))
                keyword, arguments, annotations = token[1], [], ()
            elif kind == 3:
                term = self._make(keyword, arguments, annotations)
                if not outer:
                    return term, first.start(1), token.end(), annotations
                inner = keyword
                keyword, arguments, annotations = outer.pop()
                may_be_annotated = keyword in _AXIOMS or keyword == "Annotation"
                if inner == "Annotation" and may_be_annotated and not arguments:
                    annotations += (term,)
                elif inner != "Import" and (inner in ENTITY_SORTS) == (keyword == "Declaration"):
                    arguments.append(term)
                else:
                    break
            else:
                break
        raise _Declined

    def _make(self, keyword: str, arguments: list[Any], annotations: tuple[Any, ...]) -> Any:
        maker = self._makers[keyword]
        if keyword != "Annotation":
            return maker.make(arguments)
        if len(arguments) != 2:
            raise _Declined
        names, values = maker.terms
        name, value = names.of_argument(arguments[0]), values.of_argument(arguments[1])
        return _ANNOTATIONS.term((name, value, annotations))
