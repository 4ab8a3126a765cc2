"""Reads well-formed axioms several times faster than Lark does, but without their spans.

Whatever is in doubt is left to the grammar. A property test holds the two equal.
"""

from __future__ import annotations

import re
from functools import lru_cache
from operator import getitem
from typing import Any

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import (
    Annotation,
    AnonymousIndividual,
    Literal,
    ObjectIntersectionOf,
    ObjectSomeValuesFrom,
)
from owl_lsp.syntax.functional.forms import AXIOM_KEYWORDS, ENTITY_SORTS, FORMS, Form, Sort
from owl_lsp.syntax.functional.tokens import LITERAL, NAME
from owl_lsp.syntax.text.lexicon import GAP, LANGUAGE, SPACE, STRING
from owl_lsp.syntax.text.reading import MAX_DEPTH, ParseError, Stated, count_of
from owl_lsp.syntax.text.scope import Scope

_ANNOTATED = frozenset((*AXIOM_KEYWORDS, "Annotation"))
# Any word is taken for a name here, and is held against `NAME` when it is first met.
_WORD = r'[^\s()"]++'
_VALUE = rf"{STRING}(?:@[A-Za-z-]++|\^\^{_WORD})?+|{_WORD}"
_ANNOTATION = rf"Annotation\(({_WORD}) ({_VALUE})\) "
_FLAT = re.compile(
    rf"{GAP}((?:Declaration\(([A-Za-z]++)\(({_WORD})\)"
    rf"|([A-Za-z]++)\(((?:Annotation\({_WORD} (?:{_VALUE})\) )*+)({_WORD}) "
    rf"(?:(?:ObjectIntersectionOf\((?P<genus>{_WORD}) )?ObjectSomeValuesFrom\(({_WORD}) ({_WORD})\)"
    rf"(?(genus)\))|({_WORD})(?: ({_VALUE}))?+))\))"
).match
_ANNOTATIONS_IN = re.compile(_ANNOTATION).findall
_TOKENS = re.compile(
    rf'{GAP}(?:([A-Za-z]++){GAP}\(|({NAME}|{LITERAL}|[0-9]++(?![^{SPACE}()<>"#]))|(\))|)'
).finditer
_IS_TOKEN = re.compile(rf"{NAME}|[0-9]++").fullmatch
_IS_SUFFIX = re.compile(rf"{LANGUAGE}|\^\^(?!_:){NAME}").fullmatch


class _Declined(Exception):
    """The grammar has to decide."""


class _Terms(dict[str, Any]):
    """From a token to what it means in the positions of one sort."""

    def __init__(self, sort: Sort, scope: Scope) -> None:
        self.sort = sort
        self.scope = scope
        self.takes_literals = Literal in sort.others

    def __missing__(self, token: Any) -> Any:
        if type(token) is not str:
            if isinstance(token, self.sort.others):
                return token
            raise _Declined
        if token[0] == '"':
            suffix = token[token.rindex('"') + 1 :]
            if not self.takes_literals or (suffix and not _is_suffix(suffix)):
                raise _Declined
            return self.scope.literal(token)
        meaning = meaning_of(token, self.sort, self.scope) if _IS_TOKEN(token) else None
        if meaning is None:
            raise _Declined
        self[token] = meaning
        return meaning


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
        sorts = {sort for form in FORMS.values() for sort in form.sorts}
        terms = {sort: _Terms(sort, scope) for sort in sorts}
        self._entities = {name: terms[sort] for name, sort in ENTITY_SORTS.items()}
        self._forms: dict[str, tuple[Form, list[_Terms]]] = {
            name: (form, [terms[sort] for sort in form.sorts]) for name, form in FORMS.items()
        }
        self._pairs = self._axioms_that_take(2)
        self._triples = self._axioms_that_take(3)

    def read(self, text: str, offset: int, stated: list[Stated]) -> int:
        """Appends the axioms from `offset` on, and says where it stopped."""
        pairs, triples, entities = self._pairs, self._triples, self._entities
        roles, fillers = self._forms["ObjectSomeValuesFrom"][1]
        try:
            while True:
                flat = _FLAT(text, offset)
                if flat is None:
                    stated.append(self._read_nested(text, offset, AXIOM_KEYWORDS))
                    offset = stated[-1][2]
                    continue
                _, kind, name, keyword, notes, first, genus, role, filler, second, third = (
                    flat.groups()
                )
                if role is not None:
                    second = ObjectSomeValuesFrom(roles[role], fillers[filler])
                    if genus is not None:
                        second = ObjectIntersectionOf((fillers[genus], second))
                if kind is not None:
                    axiom = Declaration(entities[kind][name])
                elif third is None:
                    make, firsts, seconds = pairs[keyword]
                    axiom = make(firsts[first], seconds[second])
                else:
                    make, firsts, seconds, thirds = triples[keyword]
                    axiom = make(firsts[first], seconds[second], thirds[third])
                annotations = self._annotations(notes) if notes else ()
                start, offset = flat.span(1)
                stated.append((axiom, start, offset, annotations))
        except (_Declined, KeyError, ParseError):
            return offset

    def is_annotation(self, text: str, offset: int) -> bool:
        """Whether a well-formed annotation of the ontology stands at the offset."""
        try:
            self._read_nested(text, offset, ("Annotation",))
        except (_Declined, KeyError, ParseError):
            return False
        return True

    def _annotations(self, text: str) -> tuple[Annotation, ...]:
        names, values = self._forms["Annotation"][1]
        return tuple([Annotation(names[name], values[v], ()) for name, v in _ANNOTATIONS_IN(text)])

    def _axioms_that_take(self, count: int) -> dict[str, tuple[Any, ...]]:
        return {
            name: (form.make, *(terms + terms[-1:] * count)[:count])
            for name, (form, terms) in self._forms.items()
            if name in AXIOM_KEYWORDS and form.least <= count <= (form.most or count)
        }

    def _read_nested(self, text: str, offset: int, keywords: tuple[str, ...]) -> Stated:
        tokens = _TOKENS(text, offset)
        first = next(tokens)
        keyword = first[1]
        if keyword not in keywords:
            raise _Declined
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
                if inner == "Annotation" and keyword in _ANNOTATED and not arguments:
                    annotations += (term,)
                elif inner != "Import" and (inner in ENTITY_SORTS) == (keyword == "Declaration"):
                    arguments.append(term)
                else:
                    break
            else:
                break
        raise _Declined

    def _make(self, keyword: str, arguments: list[Any], annotations: tuple[Any, ...]) -> Any:
        form, terms = self._forms[keyword]
        count = len(arguments)
        if not form.least <= count <= (form.most or count):
            raise _Declined
        if count > len(terms):
            terms = terms + terms[-1:] * count
        if keyword == "Annotation":
            return form.make(*map(getitem, terms, arguments), annotations)
        return form.make(*map(getitem, terms, arguments))
