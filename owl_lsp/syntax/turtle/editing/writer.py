"""Writes triples in the manner of the statement beside which they will stand."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import XSD, XSD_STRING
from owl_lsp.syntax.rdf.descriptions import Description, RdfList, Value
from owl_lsp.syntax.rdf.graph import TYPE, Blank, Node
from owl_lsp.syntax.text.lexicon import LINE_END, line_start, starts_line
from owl_lsp.syntax.turtle.blocks import Block, ParsedTurtle
from owl_lsp.syntax.turtle.tree import Item, StatementTree, Verb

_PREFIX = re.compile(r"(?:[A-Za-z](?:[\w.-]*\w)?)?")
_LOCAL = re.compile(r"\w(?:[\w.-]*[\w-])?")
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_BARE = {XSD + "integer": re.compile(r"[+-]?[0-9]+"), XSD + "boolean": re.compile("true|false")}
_NOT_TAB = re.compile(r"[^\t]")


class Layout(NamedTuple):
    """How a statement is spread over lines."""

    line_end: str | None
    """None if all stands on one line."""
    step: str | None = None
    """One level of indentation; None where lines are aligned below each other, as by Protégé."""
    ends_every_line: bool = False
    """Whether the last predicate has a `;` too, as in TopBraid."""


def spelled(iri: str, prefixes: Mapping[str, str]) -> str:
    """With the longest prefix that every reader of Turtle takes, or else in full."""
    for name, namespace in sorted(prefixes.items(), key=lambda p: (-len(p[1]), len(p[0]))):
        is_local = iri.startswith(namespace) and _LOCAL.fullmatch(iri, len(namespace))
        if is_local and _PREFIX.fullmatch(name):
            return f"{name}:{iri.removeprefix(namespace)}"
    return "<" + _NOT_IN_IRI.sub(lambda bad: f"\\u{ord(bad[0]):04X}", iri) + ">"


def blanked(text: str) -> str:
    """White space as wide as the text."""
    return _NOT_TAB.sub(" ", text)


def before_on_line(text: str, offset: int) -> str:
    return text[line_start(text, offset) : offset]


class Writer:
    """Writes for one place in a file. Each `lead` is the text before that place on its line.

    Invariant: it uses only prefixes that are declared before the block, and spellings that the
    block has.
    """

    def __init__(self, parsed: ParsedTurtle, block: Block) -> None:
        self._graph = parsed.graph
        self._prefixes = block.scope.declared
        line_end = LINE_END.search(parsed.text)
        self.line_end = line_end[0] if line_end else "\n"
        self.layout = Layout(None)
        self._written: dict[Node, str] = {}
        self._is_subject_alone = self._types_strings = False
        self._closing = " ."
        if block.triples:
            tree, offset = parsed.tree_of(block), parsed.start(block)
            self.layout = _layout_of(parsed.text, offset, tree, self.line_end)
            text, dot, verbs = parsed.text, offset + tree.end - 1, tree.top.verbs
            self._is_subject_alone = bool(verbs) and starts_line(text, offset + verbs[0].start)
            self._types_strings = '"^^xsd:string' in text[offset:dot]
            if starts_line(text, dot) and self.layout.line_end:
                semicolon = " ;" * self.layout.ends_every_line
                self._closing = f"{semicolon}{self.line_end}{before_on_line(text, dot)}."
            for item in (tree.subject, *(i for items in tree.places.values() for i in items)):
                if not isinstance(item.node, Blank) and item.members is None:
                    written = parsed.text[offset + item.start : offset + item.end]
                    self._written.setdefault(item.node, written)
                if verb := item.verb:
                    written = parsed.text[offset + verb.start : offset + verb.name_end]
                    self._written.setdefault(verb.predicate, written)
        is_long = "rdf" in self._prefixes and " rdf:type owl:" in parsed.text
        self._type = self._written.pop(TYPE, spelled(TYPE, self._prefixes) if is_long else "a")

    @property
    def joins_objects(self) -> bool:
        """Whether a predicate's objects are listed with commas, as by Protégé."""
        return self._type != "a"

    def statement(self, description: Description, lead: str = "") -> str:
        subject, properties = description
        if subject is None:
            return f"{self.value(description, lead)} ."
        head = self.value(subject, lead) + " "
        step = self.layout.step
        margin = blanked(lead + head) if step is None else _indentation(lead) + step
        if self._is_subject_alone and step:
            body = self.line_end + margin + self._properties(properties, margin, margin)
            return head.rstrip() + body + self._closing
        return head + self._properties(properties, lead + head, margin) + self._closing

    def predicate(self, iri: str) -> str:
        return self._type if iri == TYPE else self.value(iri, "")

    def verb(self, predicate: str, value: Value, lead: str) -> str:
        head = self.predicate(predicate) + " "
        return head + self.value(value, lead + head)

    def value(self, value: Value, lead: str) -> str:
        if isinstance(value, Description):
            return self._brackets(value.properties, lead)
        if isinstance(value, RdfList):
            return self._collection(value.items, lead)
        if isinstance(value, Blank):
            return f"_:{value.written_label}" if value.is_labelled else self._copy(value, lead)
        if value in self._written:
            return self._written[value]
        return (
            self._literal(value) if isinstance(value, Literal) else spelled(value, self._prefixes)
        )

    def _copy(self, node: Blank, lead: str) -> str:
        """A node without a label can only be written again."""
        properties = tuple((predicate, value) for _, predicate, value in self._graph.about(node))
        return self._brackets(properties, lead) if properties else "[]"

    def _literal(self, literal: Literal) -> str:
        lexical, datatype, language = literal.fields
        if datatype in _BARE and _BARE[datatype].fullmatch(lexical):
            return literal.lexical
        string = f'"{lexical.translate(_ESCAPES)}"'
        if language:
            return f"{string}@{language}"
        is_plain = datatype == XSD_STRING and not self._types_strings
        return string if is_plain else f"{string}^^{self.value(datatype, '')}"

    def _properties(self, properties: Sequence[tuple[str, Value]], lead: str, margin: str) -> str:
        line_end = self.layout.line_end
        leads = [lead] + [margin] * (len(properties) - 1)
        verbs = [self.verb(*each, at) for each, at in zip(properties, leads, strict=True)]
        return (" ; " if line_end is None else f" ;{line_end}{margin}").join(verbs)

    def _brackets(self, properties: Sequence[tuple[str, Value]], lead: str) -> str:
        line_end, step, ends_every_line = self.layout
        is_short = len(properties) == 1 and not isinstance(properties[0][1], Description | RdfList)
        if line_end is None or is_short:
            return f"[ {self._properties(properties, lead, '')} ]"
        if step is None:
            outer = blanked(lead)
            inner = self._properties(properties, outer + "  ", outer + "  ")
            return f"[ {inner}{line_end}{outer}]"
        outer = _indentation(lead)
        inner = self._properties(properties, outer + step, outer + step) + " ;" * ends_every_line
        return f"[{line_end}{outer}{step}{inner}{line_end}{outer}]"

    def _collection(self, items: Sequence[Value], lead: str) -> str:
        line_end, step, _ = self.layout
        if line_end is None or not any(isinstance(item, Description) for item in items):
            return " ".join(["(", *(self.value(item, lead) for item in items), ")"])
        outer = blanked(lead) if step is None else _indentation(lead)
        margin = outer + (step or "  ")
        inner = (line_end + margin).join(self.value(item, margin) for item in items)
        return f"({' ' if step is None else line_end + margin}{inner}{line_end}{outer})"


def _indentation(lead: str) -> str:
    return lead[: len(lead) - len(lead.lstrip())]


def _layout_of(text: str, offset: int, tree: StatementTree, line_end: str) -> Layout:
    subject = tree.subject
    verbs = tree.top.verbs or (subject.inner.verbs if subject.inner else [])
    starts = [offset + at for v in verbs for at in (v.start, *(item.start for item in v.objects))]
    starts += [offset + item.start for verb in verbs for o in verb.objects for item in _parts(o)]
    first = next((start for start in starts if starts_line(text, start)), None)
    if first is None:
        return Layout(None)
    margin, outer = (
        before_on_line(text, first),
        _indentation(before_on_line(text, offset + tree.start)),
    )
    # Protégé begins further lines at the first predicate, or further right.
    is_beside_subject = not starts_line(text, starts[0])
    column = len(before_on_line(text, starts[0]))
    if is_beside_subject and (len(margin) == column or len(margin) >= max(column - 1, 5)):
        return Layout(line_end)
    return Layout(line_end, margin.removeprefix(outer) or "    ", bool(verbs[-1].separators))


def _parts(item: Item) -> Sequence[Item | Verb]:
    return item.inner.verbs if item.inner else item.members or ()
