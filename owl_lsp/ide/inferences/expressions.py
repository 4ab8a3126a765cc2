"""Reads and completes a class expression that is written with labels. It takes no reasoning."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from owl_lsp.ide.errors import OwlLspError
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.vocabulary import THING, XSD, local_name
from owl_lsp.syntax.render.names import Names, full_iri, quote_label
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.project import Project

if TYPE_CHECKING:
    from owl_lsp.ide.editing.completion import Completion
    from owl_lsp.ide.editing.name_index import NameIndex

_FUNCTIONAL = re.compile(r"\s*(Object|Data)[A-Z]\w+\(")
_TOKEN = re.compile(
    r"""'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?\S*|<[^<>\s]*>|[(){}\[\],]|[^\s(){}\[\],]+"""
)
_RESTRICTIONS = ("some", "only", "value", "min", "max", "exactly", "Self")
_CONNECTIVES = ("and", "or", "that")
_DATATYPES = ("string", "boolean", "integer", "decimal", "float", "double", "dateTime", "anyURI")
_MOST_ENTITIES = 60

_Kinds = tuple[type[ex.Entity], ...]


class ExpressionCompletions(NamedTuple):
    """What may replace `text[start:end]`, the best first."""

    start: int
    end: int
    items: list[Completion]


def parse_expression(project: Project, text: str, uri: str | None = None) -> ex.ClassExpression:
    """Takes either syntax. A lone label needs no quotes. It raises `OwlLspError`."""
    if not text.strip():
        raise OwlLspError("the class expression is empty.")
    if isinstance(named := _named(project, text.strip(), uri, ex.Class), ex.Class):
        return named
    thing = full_iri(THING.iri)
    is_functional = _FUNCTIONAL.match(text)
    written = f"SubClassOf({thing} {text}\n)" if is_functional else f"{thing} SubClassOf {text}"
    try:
        axiom = project.parse_axiom(written, uri)
    except NameProblem as error:
        raise OwlLspError(f"cannot read the class expression: {error}") from None
    if not isinstance(axiom, SubClassOf) or axiom.sub is not THING:
        raise OwlLspError(f"'{text}' is not a class expression.")
    return axiom.sup


def complete_expression(
    project: Project, index: NameIndex, text: str, offset: int, languages: Sequence[str] = ()
) -> ExpressionCompletions:
    """The keywords and names of Manchester syntax that fit at an offset."""
    from owl_lsp.ide.editing.completion import Completion, Word
    from owl_lsp.ide.editing.names import is_deprecated

    tokens = [token for token in _TOKEN.finditer(text) if token.start() < offset]
    start = end = offset
    if tokens and tokens[-1].end() >= offset and tokens[-1].group() not in "(){}[],":
        start, end = tokens.pop().span()
        if text[start] == "'" and not text[start + 1 : end].endswith("'"):
            end = offset
    typed = text[start:offset]
    keywords, kinds = _expected(project, [token.group() for token in tokens])
    words = [Completion(w, Word.KEYWORD) for w in keywords if w.lower().startswith(typed.lower())]
    query = typed.strip("'") if typed.startswith("'") else local_name(typed)
    found = index.search(query, kinds, _MOST_ENTITIES) if kinds else []
    if ex.Datatype in kinds:
        found += (ex.Datatype(XSD + name) for name in _DATATYPES if query.lower() in name.lower())
    names = []
    for entity in dict.fromkeys(found):
        label = project.label(entity.iri, languages)
        written = _spelling(project, entity, label)
        shown = None if label is None or written == quote_label(label) else label
        names.append(Completion(written, entity, shown, is_deprecated(project, entity.iri)))
    names.sort(key=lambda each: each.is_deprecated)
    return ExpressionCompletions(start, end, words + names if typed else names + words)


def _expected(project: Project, before: list[str]) -> tuple[Sequence[str], _Kinds]:
    """Judges by the last few words, since the text is seldom whole while it is typed."""
    last = before[-1] if before else "("
    if before.count("{") > before.count("}"):
        return (), (ex.NamedIndividual,) if last in "{," else ()
    if last == "inverse" or before[-2:] == ["inverse", "("]:
        return (), (ex.ObjectProperty,)
    if last in ("min", "max", "exactly") or before.count("[") > before.count("]"):
        return (), ()
    if last in ("some", "only", "value") or last.isdecimal():
        subject = before[-3:-2] if last.isdecimal() else before[-2:-1]
        is_data = any(_named(project, each, None, ex.DataProperty) for each in subject)
        if last == "value":
            return (), () if is_data else (ex.NamedIndividual,)
        if is_data:
            return ("not",), (ex.Datatype,)
    elif last not in ("(", "not", *_CONNECTIVES):
        is_role = _named(project, last, None, ex.ObjectProperty) or before[-4:-3] == ["inverse"]
        if is_role or _named(project, last, None, ex.DataProperty):
            return _RESTRICTIONS if is_role else _RESTRICTIONS[:-1], ()
        return _CONNECTIVES, ()
    return ("not", "inverse"), (ex.Class, ex.ObjectProperty, ex.DataProperty)


def _named(project: Project, text: str, uri: str | None, kind: type[ex.Entity]) -> ex.Entity | None:
    try:
        return next((e for e in project.resolve_name(text, uri) if isinstance(e, kind)), None)
    except NameProblem:
        return None


def _spelling(project: Project, entity: ex.Entity, label: str | None) -> str:
    """The most readable name that leads back to the entity."""
    for name in filter(None, (label, local_name(entity.iri))):
        if _named(project, quote_label(name), None, type(entity)) is entity:
            return quote_label(name)
    return Names(project.sources[project.root].prefixes).of(entity.iri)
