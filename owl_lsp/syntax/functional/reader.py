"""Reads functional syntax statement by statement."""

from __future__ import annotations

import re
from itertools import accumulate
from typing import Any

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Annotation
from owl_lsp.model.terms import Term
from owl_lsp.syntax.functional.fast_path import fast_path_of, meaning_of
from owl_lsp.syntax.functional.forms import (
    AXIOM_KEYWORDS,
    FORMS,
    IRI,
    KEYWORDLESS_FORMS,
    Group,
    Sort,
)
from owl_lsp.syntax.functional.tokens import NAME, PREFIX_NAME, TOKEN, statement_tokens
from owl_lsp.syntax.text import wording
from owl_lsp.syntax.text.grammars import Rejection, Tree, parse
from owl_lsp.syntax.text.lexicon import FULL_IRI, GAP, skip_gap, starts_line
from owl_lsp.syntax.text.reading import MAX_DEPTH, TOO_DEEP, Mark, Node, ParseError, Reading
from owl_lsp.syntax.text.scope import Scope
from owl_lsp.syntax.text.trees import Branch, leaf_of

Tokens = list[re.Match[str]]

_PREFIX = re.compile(rf"Prefix{GAP}\({GAP}({PREFIX_NAME}){GAP}={GAP}({FULL_IRI}){GAP}\)")
_NAME = rf"{GAP}((?!_:){NAME})"
_ONTOLOGY = re.compile(rf"Ontology{GAP}\((?:{_NAME}(?:{_NAME})?)?")
_INNER = "|".join(set(FORMS) - {*AXIOM_KEYWORDS, "Annotation", "Import"})
_WITH_KEYWORDLESS_PARTS = ("HasKey", "DatatypeRestriction")
# Many files never need these, so they are compiled where they are used.
_FRESH_START = rf"\)|(?!(?:{_INNER})\b)[A-Za-z]++{GAP}\("
_IMPORT = rf"Import{GAP}\({_NAME}{GAP}\)"


def read(text: str, scope: Scope, use_fast_path: bool = True) -> Reading:
    reading = Reading()
    offset = 0
    while True:
        if use_fast_path:
            offset = fast_path_of(scope).read(text, offset, reading.stated)
        offset = skip_gap(text, offset)
        if offset == len(text):
            return reading
        offset = read_statement(text, offset, len(text), scope, reading, use_fast_path)


def read_statement(
    text: str, start: int, limit: int, scope: Scope, reading: Reading, use_fast_path: bool = True
) -> int:
    """Adds the statement at `start` to the reading, and says where it ends."""
    header = _ONTOLOGY.match(text, start, limit)
    tokens = [] if header else statement_tokens(text, start, limit)
    end = header.end() if header else tokens[-1].end()
    try:
        if header:
            # The header counts as opened even if its IRIs cannot be resolved.
            reading.marks.append(Mark("Ontology", start, end))
            reading.marks[-1] = Mark("Ontology", start, end, _iris(header, scope))
        elif text[start] == ")":
            reading.marks.append(Mark(")", start, end))
        elif prefix := _PREFIX.fullmatch(text, start, end):
            reading.marks.append(Mark("Prefix", start, end, (prefix[1][:-1], prefix[2][1:-1])))
        elif text.startswith("Import", start) and (
            imported := re.compile(_IMPORT).fullmatch(text, start, end)
        ):
            reading.marks.append(Mark("Import", start, end, _iris(imported, scope)))
        else:
            _check_tokens(tokens, scope)
            if use_fast_path and fast_path_of(scope).is_annotation(text, start):
                reading.marks.append(Mark("Annotation", start, end))
            else:
                _read_with_grammar(text, tokens, scope, reading)
    except ParseError as error:
        reading.errors.append(error.at(error.start, error.end))
        end = _skip_remains(text, end, limit)
        reading.broken.append((start, end))
    return end


def node_of(text: str, start: int, end: int, scope: Scope, use_fast_path: bool = True) -> Node:
    """The tree of a statement that was read without an error."""
    tree = _plain_tree(text, start, end) if use_fast_path else None
    return _Builder(scope, start).node(tree or parse("functional", "statement", text[start:end]))


def _plain_tree(text: str, start: int, end: int) -> Tree | None:
    """None unless each keyword is followed by names, literals and other keywords alone."""
    open_branches = [Branch("", [])]
    for token in TOKEN.finditer(text, start, end):
        word = token.group()
        if token.lastgroup == "comment" or word == "(":
            continue
        if word in _WITH_KEYWORDLESS_PARTS:
            return None
        if word in FORMS:
            branch = Branch("annotation" if word == "Annotation" else "", [])
            open_branches[-1].children.append(branch)
            open_branches.append(branch)
        open_branches[-1].children.append(leaf_of(token, 0, start))
        if word == ")":
            open_branches.pop()
    return open_branches[0].children[0]


def _skip_remains(text: str, end: int, limit: int) -> int:
    """Passes what a misplaced parenthesis left over, so that one statement has one error."""
    fresh_start = re.compile(_FRESH_START)
    while (start := skip_gap(text, end, limit)) < limit:
        if fresh_start.match(text, start) and (text[start] != ")" or starts_line(text, start)):
            break
        end = statement_tokens(text, start, limit)[-1].end()
    return end


def _iris(match: re.Match[str], scope: Scope) -> tuple[str, ...]:
    try:
        return tuple(scope.iri(name) for name in match.groups() if name)
    except ParseError as error:
        raise error.at(match.start(1), match.end()) from None


def _check_tokens(tokens: Tokens, scope: Scope) -> None:
    """Finds the errors that need no grammar, since one lost prefix can break every statement."""
    for token in tokens:
        if token.lastgroup == "unclosed":
            raise wording.unclosed_string(token)
    steps = ((token.group() == "(") - (token.group() == ")") for token in tokens)
    if max(accumulate(steps)) > MAX_DEPTH:
        raise ParseError(TOO_DEEP, *tokens[0].span())
    if tokens[0].group() not in FORMS:
        return
    for token in tokens:
        if token.lastgroup == "name":
            try:
                meaning_of(token.group(), IRI, scope)
            except ParseError as error:
                raise error.at(*token.span()) from None


def _read_with_grammar(text: str, tokens: Tokens, scope: Scope, reading: Reading) -> None:
    start, end = tokens[0].start(), tokens[-1].end()
    tree = parse("functional", "statement", text[start:end])
    if isinstance(tree, Rejection):
        raise _explain(text, tokens, start + tree.offset)
    node = _Builder(scope, start).node(tree)
    if isinstance(node.term, Axiom):
        annotations = tuple(c.term for c in node.children if isinstance(c.term, Annotation))
        reading.stated.append((node.term, start, end, annotations))
    else:
        reading.marks.append(Mark("Annotation", start, end))


def _explain(text: str, tokens: Tokens, offset: int) -> ParseError:
    before = [token for token in tokens if token.end() <= offset]
    from owl_lsp.syntax.functional.completion_context import next_after

    expected = next_after([token.group() for token in before])
    if len(before) < len(tokens):
        offender = tokens[len(before)]
        is_bare = expected.kinds and offender.group().isidentifier()
        error = wording.unexpected(text, offender.start(), expected.descriptions, expected.keywords)
        if is_bare and offender.group() not in FORMS and not error.message.endswith("?"):
            error.message += f" A name needs a prefix, as in {wording.quoted(':' + offender[0])}."
        return error
    shown = tokens[-2] if tokens[-1].group() == "(" and len(tokens) > 1 else tokens[-1]
    return wording.unfinished(text, shown.start(), tokens[-1].end(), expected.descriptions)


class _Builder:
    def __init__(self, scope: Scope, base: int) -> None:
        self._scope = scope
        self._base = base

    def node(self, tree: Tree) -> Node:
        form = KEYWORDLESS_FORMS.get(tree.data)
        written = tree.children if form else tree.children[1:]
        form = form or FORMS[tree.children[0]]
        annotations: list[Node] = []
        arguments: list[Node] = []
        for child in written:
            if not isinstance(child, str):
                (annotations if child.data == "annotation" else arguments).append(self.node(child))
            elif child not in ("(", ")"):
                arguments.append(self._leaf(child, form.sort_at(len(arguments))))
        values: list[Any] = [argument.term for argument in arguments]
        if form.result is Annotation:
            values.append(tuple(annotation.term for annotation in annotations))
        return Node(
            form.make(*values),
            self._base + tree.children[0].start_pos,
            self._base + tree.children[-1].end_pos,
            _written_terms(arguments + annotations),
        )

    def _leaf(self, token: Tree, sort: Sort | None) -> Node:
        assert sort is not None
        start, end = self._base + token.start_pos, self._base + token.end_pos
        try:
            return Node(meaning_of(str(token), sort, self._scope), start, end)
        except ParseError as error:
            raise error.at(start, end) from None


def _written_terms(nodes: list[Node]) -> list[Node]:
    found: list[Node] = []
    for node in nodes:
        value: object = node.term
        if isinstance(value, Group):
            found += node.children
        elif isinstance(value, Term):
            # In `Declaration(Class(:A))` the entity stands where its name does.
            is_wrapper = len(node.children) == 1 and node.children[0].term is value
            found.append(node.children[0] if is_wrapper else node)
    return found
