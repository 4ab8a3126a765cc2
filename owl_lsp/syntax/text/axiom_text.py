"""Reads one axiom as a user would type it, in either syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import DataProperty, Datatype, ObjectProperty
from owl_lsp.syntax.functional import reader as functional
from owl_lsp.syntax.functional.forms import FORMS
from owl_lsp.syntax.functional.tokens import LITERAL, NAME
from owl_lsp.syntax.manchester import reader as manchester
from owl_lsp.syntax.manchester.expressions import Expressions
from owl_lsp.syntax.manchester.keywords import (
    BARE_CLASSES,
    CHARACTERISTICS,
    ENTITY_FRAMES,
    HEADS,
    SECTIONS,
)
from owl_lsp.syntax.manchester.tokens import LABEL, SPELLINGS, TOKEN, Token
from owl_lsp.syntax.render.names import full_iri
from owl_lsp.syntax.text.grammars import Rejection, parse
from owl_lsp.syntax.text.knowledge import DocumentKnowledge
from owl_lsp.syntax.text.reading import ParseError, Reading
from owl_lsp.syntax.text.scope import NameContext, Scope

_INFIXES = {
    **{word.lower(): word for sections in SECTIONS.values() for word in sections},
    "type": "Types",
    "instanceof": "Types",
}
_CHARACTERISTICS = {word.lower() for word in CHARACTERISTICS}
_FUNCTIONAL_WORD = re.compile(rf"{LITERAL}|({LABEL})|{NAME}|#.*|([^\s()\"<]++)(?!\s*\()")
_NO_AXIOM = "Expected an axiom such as `A SubClassOf B` or `SubClassOf(:A :B)`."


class AxiomSyntaxError(Exception):
    """A text is not one axiom. The message says what is wrong, without repeating the text."""


def parse_axiom(
    text: str,
    prefixes: Mapping[str, str],
    context: NameContext | None = None,
    resolve: Callable[[str], str | None] | None = None,
) -> Axiom:
    """Takes functional syntax, an axiom as Protégé shows it, or a frame that states one.

    `resolve` is asked first about each label, without its quotes, and each name that has no
    known prefix.
    """

    def resolve_first(written: str) -> str | None:
        return resolve(written) or BARE_CLASSES.get(written) if resolve else None

    scope = Scope("", prefixes, DocumentKnowledge((), context), resolve and resolve_first)
    tokens = [token for token in TOKEN.finditer(text) if token.lastgroup != "comment"]
    errors: list[ParseError] = []
    try:
        for reading in _readings(text, tokens, scope):
            if not reading.errors:
                return _only_axiom(reading)
            errors += reading.errors
    except ParseError as error:
        errors.append(error)
    raise AxiomSyntaxError(errors[0].message if errors else _NO_AXIOM)


def _only_axiom(reading: Reading) -> Axiom:
    stated = list(dict.fromkeys(each[0] for each in reading.stated))
    found = [axiom for axiom in stated if not isinstance(axiom, Declaration)] or stated
    if len(found) > 1:
        raise AxiomSyntaxError(f"Expected one axiom, but this states {len(found)}.")
    if not found:
        raise AxiomSyntaxError(_NO_AXIOM)
    return found[0]


def _readings(text: str, tokens: list[Token], scope: Scope) -> Iterator[Reading]:
    """Each way to read the text, the likeliest first."""
    if not tokens:
        return
    if tokens[0].lastgroup == "functional":
        yield functional.read(_FUNCTIONAL_WORD.sub(lambda w: _as_iri(w, scope), text), scope)
        return
    for frame in _as_frames(text, tokens, Expressions(scope, 0)):
        yield manchester.read(frame, scope)
    if tokens[1:] and text.startswith("(", tokens[0].end()):
        yield functional.read(text, scope)


def _as_iri(word: re.Match[str], scope: Scope) -> str:
    """Lets functional syntax have labels and bare names too."""
    if word.lastindex is None or word.group().isdigit() or word.group() in FORMS:
        return word.group()
    return full_iri(scope.iri(word.group()))


def _as_frames(text: str, tokens: list[Token], names: Expressions) -> Iterator[str]:
    first, rest = _word(tokens[0]), text[tokens[0].end() :]
    if tokens[0].lastgroup == "keyword" and SPELLINGS.get(first) in HEADS:
        yield text
        return
    infixes = [token for token in tokens[1:] if _is_infix(token, names)]
    for infix in infixes:
        # `SubClassOf (` is one token, since it could begin an axiom of functional syntax.
        left, right = text[: infix.start()], text[infix.end() - infix.group().endswith("(") :]
        keyword = _INFIXES[_word(infix)]
        if keyword == "SubPropertyOf" and "o" in left.split()[1:]:
            left, keyword, right = right, "SubPropertyChain", left
        for frame in _frames_for(left.strip(), keyword, right.strip(), names):
            yield f"{frame}: {left}\n {keyword}: {right}"
    if first in _CHARACTERISTICS:
        for frame in _frames_for(rest.strip(), "Characteristics", "", names):
            yield f"{frame}: {rest}\n Characteristics: {first}"
    elif SPELLINGS.get(first) in HEADS:
        yield f"{first}: {rest}"
    if not infixes:
        yield from _as_fact(text, tokens)


def _word(token: Token) -> str:
    return token.group().rstrip(":( \t").lower()


def _is_infix(token: Token, names: Expressions) -> bool:
    word = token.group()
    if _word(token) not in _INFIXES:
        return False
    return word[0].isupper() or not any(names.is_a(word, k) for k in (ObjectProperty, DataProperty))


def _frames_for(subject: str, keyword: str, item: str, names: Expressions) -> list[str]:
    """The frames that have the section. What is known of the names rules some out."""
    frames = [frame for frame, sections in SECTIONS.items() if keyword in sections]
    tree = parse("manchester", "expression", item)
    is_data_range = not isinstance(tree, Rejection) and names.looks_like_data(tree.children[0])
    holding = [frame for frame in frames if SECTIONS[frame][keyword].holds is Datatype]
    if is_data_range and holding and not names.is_a(subject, ENTITY_FRAMES["AnnotationProperty"]):
        return holding
    declared = [frame for frame in frames if names.is_a(subject, ENTITY_FRAMES[frame])]
    like_item = [frame for frame in frames if names.is_a(item, ENTITY_FRAMES[frame])]
    if keyword == "Annotations":
        return ["Individual"]
    return declared or like_item or frames


def _as_fact(text: str, tokens: list[Token]) -> Iterator[str]:
    negation = ""
    if tokens[0].group().lower() == "not":
        negation, tokens = "not ", tokens[1:]
        if tokens and tokens[0].group() == "(" and tokens[-1].group() == ")":
            tokens = tokens[1:-1]
    is_triple = len(tokens) == 3 or (len(tokens) > 3 and _word(tokens[1]) == "inverse")
    if is_triple and tokens[1].lastgroup == "name":
        fact = text[tokens[1].start() : tokens[-1].end()]
        yield f"Individual: {tokens[0].group()}\n Facts: {negation}{fact}"
