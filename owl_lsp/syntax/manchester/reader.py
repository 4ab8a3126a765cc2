"""Reads Manchester syntax frame by frame."""

from __future__ import annotations

import re
from typing import Any

from owl_lsp.model.axioms import AnnotationAssertion, Declaration
from owl_lsp.model.expressions import IRI, Annotation, Entity, Literal
from owl_lsp.model.vocabulary import LABEL
from owl_lsp.syntax.functional.tokens import PREFIX_NAME
from owl_lsp.syntax.manchester.descent import tree_of
from owl_lsp.syntax.manchester.fast_path import flat_item
from owl_lsp.syntax.manchester.items import Items
from owl_lsp.syntax.manchester.keywords import (
    ANNOTATIONS,
    FRAME_KEYWORDS,
    HEADS,
    SECTIONS,
    TOP_LEVEL_KEYWORDS,
    SectionRule,
    Shape,
)
from owl_lsp.syntax.manchester.lists import ListReader
from owl_lsp.syntax.manchester.tokens import NAME, SPELLINGS, TOKEN, tokens_to_keyword
from owl_lsp.syntax.text import wording
from owl_lsp.syntax.text.grammars import Tree, parse
from owl_lsp.syntax.text.lexicon import FULL_IRI, GAP, indentation, skip_gap, starts_line
from owl_lsp.syntax.text.reading import (
    Frame,
    Item,
    Mark,
    Node,
    ParseError,
    Reading,
    Section,
    Stated,
)
from owl_lsp.syntax.text.scope import Scope

_NO_FRAME = rf"(?!(?:{'|'.join(FRAME_KEYWORDS)}):)"
_PREFIX = rf"(?:[ \t]*+|{GAP}{_NO_FRAME})({PREFIX_NAME}){GAP}({FULL_IRI})"
_HEADERS = {
    "Prefix": (re.compile(_PREFIX), "a prefix and its IRI, as in `ex: <http://example.org/>`,"),
    "Ontology": (re.compile(rf"(?:{GAP}({NAME})(?:{GAP}({FULL_IRI}|(?=\S*:){NAME}))?)?"), ""),
    "Import": (re.compile(rf"{GAP}({NAME})"), "an IRI"),
}


def read(text: str, scope: Scope, use_fast_path: bool = True) -> Reading:
    return _FrameReader(text, scope, use_fast_path).read()


def read_frame(text: str, scope: Scope) -> Reading | None:
    """None unless the text is one frame, to which a further section would still belong."""
    reader = _FrameReader(text, scope, True)
    reading = reader.read()
    return reading if reader.is_in_frame and len(reading.frames) == 1 else None


def node_of(text: str, reading: Reading, stated: Stated, scope: Scope) -> Node:
    """The tree of an axiom that was read without an error."""
    axiom, start, end, _ = stated
    listing = reading.item_at(start)
    if listing is None:
        from owl_lsp.syntax.functional import reader as functional

        return functional.node_of(text, start, end, scope)
    frame, section, item = listing
    rule, head = HEADS[frame.head.keyword], frame.head.items[0]
    node = Items(scope, head.body).head(_tree(text, head, rule), rule)
    if section is frame.head:
        return Node(axiom, start, end, [node]) if rule.shape is Shape.SUBJECT else node
    rule = SECTIONS[frame.head.keyword][section.keyword]
    return Items(scope, item.body).axiom(_tree(text, item, rule), rule, node)


def _tree(text: str, item: Item, rule: SectionRule) -> Tree:
    written = text[item.body : item.end]
    flat = flat_item(written, 0, rule.start, rule.is_one_item)
    is_whole = flat is not None and flat[1] == len(written)
    if flat and is_whole:
        return flat[0]
    tokens = [token for token in TOKEN.finditer(written) if token.lastgroup != "comment"]
    return tree_of(tokens, rule.start) or parse("manchester", rule.start, written)


class _FrameReader:
    def __init__(self, text: str, scope: Scope, use_fast_path: bool) -> None:
        self.reading = Reading()
        self._text = text
        self._scope = scope
        self._use_fast_path = use_fast_path
        self._lists = ListReader(text, scope, self.reading, use_fast_path)
        self._frame: Frame | None = None
        self._subject: Node | None = None
        self._is_lost = False
        """Sections are skipped, since it is not known what they are about."""

    @property
    def is_in_frame(self) -> bool:
        return self._frame is not None and not self._is_lost

    def read(self) -> Reading:
        offset = 0
        while (offset := skip_gap(self._text, offset)) < len(self._text):
            offset = self._read_next(offset)
        return self.reading

    def _read_next(self, start: int) -> int:
        token = TOKEN.match(self._text, start)
        assert token is not None
        if token.lastgroup == "functional":
            return self._functional_axiom(start, token.end())
        if token.lastgroup != "keyword":
            return self._stray(start, tokens_to_keyword(self._text, start)[-1].end())
        section = Section(SPELLINGS.get(token.group()[:-1].lower(), token.group()[:-1]), start, [])
        if section.keyword in _HEADERS:
            return self._header(section)
        if section.keyword in HEADS:
            return self._head(section)
        return self._section(section)

    def _leave_frame(self, is_lost: bool = False) -> None:
        self._frame = self._subject = None
        self._is_lost = is_lost

    def _functional_axiom(self, start: int, after_keyword: int) -> int:
        from owl_lsp.syntax.functional import reader as functional
        from owl_lsp.syntax.functional.fast_path import fast_path_of

        self._leave_frame()
        text, reading, scope = self._text, self.reading, self._scope
        if (
            self._use_fast_path
            and (end := fast_path_of(scope).read(text, start, reading.stated)) > start
        ):
            return end
        rest = tokens_to_keyword(text, after_keyword)
        limit = rest[-1].end() if rest else after_keyword
        end = functional.read_statement(text, start, limit, scope, reading, self._use_fast_path)
        # It may be a section that lacks its colon, with more of the frame to come.
        self._is_lost = reading.broken[-1:] == [(start, end)]
        return end

    def _header(self, section: Section) -> int:
        self._leave_frame()
        pattern, wanted = _HEADERS[section.keyword]
        match = pattern.match(self._text, section.keyword_end)
        if match is None:
            error = wording.unfinished(self._text, section.start, section.keyword_end, [wanted])
            return self._skip(section, error)
        try:
            if section.keyword == "Prefix":
                values: tuple[str, ...] = (match[1][:-1], match[2][1:-1])
            else:
                # A bare word or a label here is the beginning of something else.
                if not all(":" in name or name[0] == "<" for name in match.groups() if name):
                    raise ParseError("Expected an IRI between `<` and `>`.")
                values = tuple(self._iri(name) for name in match.groups() if name)
        except ParseError as error:
            return self._skip(section, error.at(match.start(1), match.end()))
        self.reading.marks.append(Mark(section.keyword, section.start, match.end(), values))
        return match.end()

    def _iri(self, name: str) -> str:
        if name[0] == "'":
            raise ParseError("Expected an IRI between `<` and `>`.")
        return self._scope.iri(name)

    def _skip(self, section: Section, error: ParseError) -> int:
        rest = tokens_to_keyword(self._text, section.keyword_end)
        end = rest[-1].end() if rest else section.keyword_end
        self._lists.report(error, section.start, end)
        return end

    def _head(self, section: Section) -> int:
        self._leave_frame(is_lost=True)
        rule = HEADS[section.keyword]

        def consume(tree: Tree, item: Item, annotations: tuple[Annotation, ...]) -> None:
            node = Items(self._scope, item.body).head(tree, rule)
            term: Any = node.term
            self._is_lost = False
            if rule.shape is not Shape.SUBJECT:
                self.reading.stated.append((term, item.body, item.end, annotations))
                return
            self._subject = node
            if isinstance(term, Entity):
                self.reading.stated.append((Declaration(term), item.body, item.end, annotations))

        end = self._lists.read(section, rule, consume)
        self._frame = Frame(section, self._subject.term if self._subject else None, [])
        self.reading.frames.append(self._frame)
        self._notice_strays()
        return end

    def _section(self, section: Section) -> int:
        frame, subject = self._frame, self._subject
        if frame is None and section.keyword == "Annotations" and not self._is_lost:
            return self._ontology_annotations(section)
        rule = SECTIONS.get(frame.head.keyword, {}).get(section.keyword) if frame else None
        if self._is_lost or frame is None or subject is None or rule is None:
            end = self._lists.skip_section(section.keyword_end)
            if not self._is_lost:
                return self._stray(section.start, end)
            self.reading.broken.append((section.start, end))
            return end

        def consume(tree: Tree, item: Item, annotations: tuple[Annotation, ...]) -> None:
            axiom: Any = Items(self._scope, item.body).axiom(tree, rule, subject).term
            self.reading.stated.append((axiom, item.body, item.end, annotations))
            if rule is ANNOTATIONS and axiom.property is LABEL:
                self._note_label(axiom, subject)

        frame.sections.append(section)
        is_labelled = self._text[subject.start] == "'"
        end = self._lists.read(section, rule, consume, None if is_labelled else subject.term)
        self._notice_strays()
        return end

    def _note_label(self, axiom: AnnotationAssertion, subject: Node) -> None:
        # A frame that is itself named by a label gives none, so that no label rests on itself.
        is_named = isinstance(axiom.subject, IRI) and self._text[subject.start] != "'"
        if is_named and isinstance(axiom.subject, IRI) and isinstance(axiom.value, Literal):
            self.reading.labels.append((axiom.value.lexical, axiom.subject.iri))

    def _ontology_annotations(self, section: Section) -> int:
        def consume(tree: Tree, item: Item, _: tuple[Annotation, ...]) -> None:
            Items(self._scope, item.body).annotation(tree)

        end = self._lists.read(section, ANNOTATIONS, consume)
        self._lists.stray_indentation = None
        self.reading.frames.append(Frame(section, None, []))
        return end

    def _stray(self, start: int, end: int) -> int:
        sections = SECTIONS.get(self._frame.head.keyword, {}) if self._frame else {}
        expected = ["a frame such as `Class:`"]
        if self._frame and sections:
            example = next(iter(sections))
            expected.insert(0, f"a section of `{self._frame.head.keyword}:` such as `{example}:`")
        keywords = [f"{keyword}:" for keyword in (*sections, *TOP_LEVEL_KEYWORDS)]
        self._lists.report(wording.unexpected(self._text, start, expected, keywords), start, end)
        if self._frame is None or not sections:
            self._is_lost = True
        elif starts_line(self._text, start):
            self._lists.stray_indentation = len(indentation(self._text, start))
            self._notice_strays()
        return end

    def _notice_strays(self) -> None:
        """What stands where a frame would may be a broken one, with sections of its own."""
        width, self._lists.stray_indentation = self._lists.stray_indentation, None
        if width is not None and self._frame is not None:
            self._is_lost |= width <= len(indentation(self._text, self._frame.head.start))
