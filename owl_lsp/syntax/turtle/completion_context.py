"""What may be typed at a place in Turtle, also in the middle of a half-typed statement."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import OWL, RDFS, STANDARD_PREFIXES
from owl_lsp.syntax.rdf.declarations import Kind
from owl_lsp.syntax.rdf.graph import SWRL, TYPE
from owl_lsp.syntax.rdf.kinds import Kinds
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.turtle.blocks import ParsedTurtle
from owl_lsp.syntax.turtle.editing.writer import spelled
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.tokens import DIRECTIVES, TOKEN, start_of, text_of, token_at


class Expected(NamedTuple):
    """The extent of the text that a completion replaces, and what may stand there."""

    start: int
    end: int
    keywords: tuple[str, ...] = ()
    kinds: tuple[Kind, ...] = ()


def _iris(owl: str, rdfs: str = "") -> tuple[str, ...]:
    return *(RDFS + name for name in rdfs.split()), *(OWL + name for name in owl.split())


_PROPERTIES = (ex.ObjectProperty, ex.DataProperty)
_FILLERS = (ex.Class, ex.Datatype)
_ON_NAMES = _iris(
    "equivalentClass disjointWith disjointUnionOf hasKey equivalentProperty propertyDisjointWith "
    "inverseOf propertyChainAxiom sameAs differentFrom imports versionIRI",
    "subClassOf subPropertyOf domain range",
)
_ON_BLANK_NODES = _iris(
    "onProperty someValuesFrom allValuesFrom hasValue hasSelf onClass onDataRange cardinality "
    "minCardinality maxCardinality qualifiedCardinality minQualifiedCardinality "
    "maxQualifiedCardinality intersectionOf unionOf complementOf oneOf onDatatype withRestrictions "
    "datatypeComplementOf members distinctMembers annotatedSource annotatedProperty "
    "annotatedTarget sourceIndividual assertionProperty targetIndividual targetValue"
)
_TYPES_OF_NAMES = _iris(
    "Class ObjectProperty DatatypeProperty AnnotationProperty NamedIndividual Ontology "
    "FunctionalProperty InverseFunctionalProperty TransitiveProperty SymmetricProperty "
    "AsymmetricProperty ReflexiveProperty IrreflexiveProperty",
    "Datatype",
)
_TYPES_OF_BLANK_NODES = _iris(
    "Restriction Class AllDisjointClasses AllDisjointProperties AllDifferent Axiom "
    "NegativePropertyAssertion",
    "Datatype",
)
_OBJECTS: dict[str, tuple[Kind, ...]] = {
    predicate: kinds
    for predicates, kinds in (
        (
            _iris("disjointWith disjointUnionOf complementOf onClass", "subClassOf domain"),
            (ex.Class,),
        ),
        ((TYPE, SWRL + "classPredicate"), (ex.Class,)),
        (
            _iris("equivalentClass intersectionOf unionOf someValuesFrom allValuesFrom", "range"),
            _FILLERS,
        ),
        (_iris("onDataRange onDatatype datatypeComplementOf"), (ex.Datatype,)),
        (_iris("inverseOf propertyChainAxiom"), (ex.ObjectProperty,)),
        (_iris("onProperty hasKey assertionProperty"), _PROPERTIES),
        (_iris("equivalentProperty propertyDisjointWith"), _PROPERTIES),
        (_iris("", "subPropertyOf"), (*_PROPERTIES, ex.AnnotationProperty)),
        (_iris("hasValue oneOf sameAs differentFrom distinctMembers"), (ex.NamedIndividual,)),
        (_iris("sourceIndividual targetIndividual"), (ex.NamedIndividual,)),
        (_iris("imports versionIRI hasSelf targetValue withRestrictions"), ()),
        ([each for each in _ON_BLANK_NODES if each.endswith("ardinality")], ()),
    )
    for predicate in predicates
}


class _Level:
    """A statement, brackets or a collection that is still open."""

    def __init__(self, predicate: str | None = None, *, is_list: bool = False) -> None:
        self.is_list = is_list
        self.has_subject = False
        self.name: str | None = None
        self.predicate = predicate
        self.has_object = False
        self.on_property: str | None = None


def expected_at(parsed: ParsedTurtle, kinds: Kinds, offset: int) -> Expected:
    text, index = parsed.text, parsed.index_at(offset - 1)
    start = parsed.start(parsed.blocks[index])
    # After a statement that stops too early, the cursor is still in that statement.
    is_before_statement = offset <= start_of(token_at(text, start))
    if index and is_before_statement and parsed.blocks[index - 1].is_broken:
        index -= 1
    block = parsed.blocks[index]
    before: list[re.Match[str]] = []
    start = end = offset
    for token in TOKEN.finditer(text, parsed.start(block)):
        first = start_of(token)
        if offset <= first:
            gap = LINE_END.split(text[token.start() : offset])[-1]
            if "#" in gap:
                return Expected(offset, offset)
            end = token.end() if offset == first and _is_word(token) else offset
            break
        if token.end() >= offset and token["literal"]:
            if token["datatype"] and token.start("datatype") <= offset:
                return Expected(*token.span("datatype"), (), (ex.Datatype,))
            return Expected(offset, offset)
        if token.end() >= offset and not token["mark"] and text_of(token) != "^^":
            if not _is_word(token):
                return Expected(offset, offset)
            start, end = first, token.end()
            break
        before.append(token)
    if before and text_of(before[-1]) == "^^":
        return Expected(start, end, (), (ex.Datatype,))
    # The words of a label that is being typed belong together.
    while before and before[-1]["word"] and _continues_label(before[-1], start):
        start = start_of(before.pop())
    return Expected(start, end, *_after(before, block.scope, kinds))


def _is_word(token: re.Match[str]) -> bool:
    is_unclosed_iri = (token["unclosed"] or "").startswith("<")
    return bool(token["name"] or token["word"] or is_unclosed_iri or token["other"] == "@")


def _continues_label(last: re.Match[str], start: int) -> bool:
    is_keyword = last["word"].lower() in ("a", "true", "false", *DIRECTIVES)
    return not is_keyword and last.string[last.end() : start] == " "


def _after(
    tokens: Sequence[re.Match[str]], scope: Scope, kinds: Kinds
) -> tuple[tuple[str, ...], tuple[Kind, ...]]:
    def words(iris: Sequence[str]) -> tuple[str, ...]:
        return tuple(spelled(iri, {**STANDARD_PREFIXES, **scope.declared}) for iri in iris)

    if tokens and text_of(tokens[0]).lower() in DIRECTIVES and tokens[-1]["mark"] != ".":
        return (), ()
    level = _innermost(tokens, scope)
    if not level.has_subject and not level.is_list:
        return ("@prefix", "@base"), (ex.Entity,)
    if level.predicate is None:
        predicates = _ON_NAMES if level.name else (*_ON_BLANK_NODES, *_ON_NAMES)
        return ("a", *words((TYPE, *predicates))), (ex.AnnotationProperty, *_PROPERTIES)
    if level.has_object and not level.is_list:
        return (), ()
    types = _TYPES_OF_NAMES if level.name else _TYPES_OF_BLANK_NODES
    return words(types if level.predicate == TYPE else ()), _kinds_of_object(level, kinds)


def _kinds_of_object(level: _Level, kinds: Kinds) -> tuple[Kind, ...]:
    expected = _OBJECTS.get(level.predicate or "")
    owner = level.predicate if expected is None else level.on_property or level.name
    known = kinds.declared(owner, frozenset(_PROPERTIES)) if owner else frozenset()
    if expected is None:
        return (
            (ex.NamedIndividual,) if ex.ObjectProperty in known else () if known else (ex.Entity,)
        )
    if expected == _FILLERS and len(known) == 1:
        return (ex.Class,) if ex.ObjectProperty in known else (ex.Datatype,)
    return tuple(kind for kind in expected if kind in known) or expected


def _innermost(tokens: Sequence[re.Match[str]], scope: Scope) -> _Level:
    levels = [_Level()]
    for token in tokens:
        level, mark = levels[-1], token["mark"]
        if mark == ".":
            levels = [_Level()]
        elif mark in (";", ","):
            level.predicate, level.has_object = level.predicate if mark == "," else None, False
        elif mark in ("]", ")"):
            levels = levels[:-1] or levels
        else:
            iri = _iri(token, scope)
            if not level.has_subject:
                level.has_subject, level.name = True, iri or None
            elif level.predicate is None and not mark:
                level.predicate = iri
            else:
                level.has_object = True
                if level.predicate == OWL + "onProperty":
                    level.on_property = iri
            if mark:
                levels.append(
                    _Level(level.predicate or "", is_list=True) if mark == "(" else _Level()
                )
                levels[-1].has_subject = True
    return levels[-1]


def _iri(token: re.Match[str], scope: Scope) -> str:
    try:
        return scope.iri(token["name"]) if token["name"] else TYPE if token["word"] == "a" else ""
    except ParseError:
        return ""
