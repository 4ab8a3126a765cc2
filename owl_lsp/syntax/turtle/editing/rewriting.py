"""Writes a new object over an old one, and changes only the tokens that differ."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model.expressions import AnnotationProperty, Literal
from owl_lsp.model.vocabulary import OWL, RDFS, XSD
from owl_lsp.syntax.rdf.declarations import RESERVED, built_in_kind
from owl_lsp.syntax.rdf.descriptions import Description, RdfList, Value
from owl_lsp.syntax.rdf.graph import TYPE, Blank, Node
from owl_lsp.syntax.text.lexicon import LINE_END, line_start, starts_line
from owl_lsp.syntax.turtle.editing.splices import Splices
from owl_lsp.syntax.turtle.editing.writer import Writer, before_on_line, blanked
from owl_lsp.syntax.turtle.tokens import TOKEN, start_of
from owl_lsp.syntax.turtle.tree import Item, Verb

_ORDERED = OWL + "propertyChainAxiom"
_SYNONYMS: dict[Node, Node] = {RDFS + "Class": OWL + "Class", OWL + "DataRange": RDFS + "Datatype"}


class Rewriter:
    """Rewrites expressions in one block, for one change.

    Invariant: afterwards an item says just what its new value does.
    """

    def __init__(self, out: Splices, offset: int, writer: Writer, owner: int) -> None:
        self._out = out
        self._offset = offset
        self._writer = writer
        self._owner = owner

    def verb(self, verb: Verb, item: Item, predicate: str, value: Value) -> None:
        """The predicate may differ only if the item is its only object."""
        if predicate != verb.predicate:
            name = self._writer.predicate(predicate)
            self._replace(verb.start, verb.name_end, name)
            if _is_same(item, predicate, value):
                self._realign(item, len(name) - (verb.name_end - verb.start))
        if _is_count(predicate, item.node) and isinstance(value, Literal):
            old = self._out.text[self._offset + item.start : self._offset + item.end]
            if not _is_same(item, predicate, value):
                self._replace(
                    item.start, item.end, old.replace(_count(item.node), value.lexical, 1)
                )
        elif not _is_same(item, predicate, value):
            self._item(item, predicate, value)

    def properties(self, verbs: Sequence[Verb], description: Description) -> bool:
        """False if the two differ too much, and then nothing is changed."""
        pairs = _paired(verbs, description)
        for verb, (predicate, value) in pairs or ():
            self.verb(verb, verb.objects[0], predicate, value)
        return pairs is not None

    def _item(self, item: Item, predicate: str, value: Value) -> None:
        if (
            isinstance(value, Description)
            and item.inner
            and self.properties(item.inner.verbs, value)
        ):
            return
        if isinstance(value, RdfList) and item.members and predicate != _ORDERED:
            self._members(item, item.members, value.items)
            return
        text, writer = self._out.text, self._writer
        start, end = self._offset + item.start, self._offset + item.end
        layout = writer.layout
        if item.inner and not LINE_END.search(text, start, end):
            writer.layout = layout._replace(line_end=None)
        self._replace(item.start, item.end, writer.value(value, before_on_line(text, start)))
        writer.layout = layout

    def _members(self, collection: Item, members: list[Item], values: Sequence[Value]) -> None:
        old, new = list(members), []
        for value in values:
            same = next((each for each in old if _is_same(each, "", value)), None)
            if same is None:
                new.append(value)
            else:
                old.remove(same)
        for item, value in zip(old, new, strict=False):
            self._item(item, "", value)
        text, offset = self._out.text, self._offset
        gone = set(old[len(new) :])
        for item, following in zip(members, [*members[1:], None], strict=True):
            if item in gone:
                self._out.delete(offset + item.start, offset + item.end, self._owner)
                end = offset + (following or item).start
                is_first = item is members[0] and not starts_line(text, offset + item.start)
                if is_first and following not in gone and text[offset + item.end : end].isspace():
                    self._out.close_gap(offset + item.end, end, self._owner)
        last = offset + members[-1].start
        has_own_lines = starts_line(text, last)
        lead = blanked(before_on_line(text, last))
        separator = self._writer.line_end + lead if has_own_lines else " "
        end = offset + members[-1].end
        if "#" in text[end : offset + collection.end]:
            end = offset + len(text[offset : offset + collection.end - 1].rstrip())
            separator = self._writer.line_end + lead
        for value in new[len(old) :]:
            self._out.insert(end, separator + self._writer.value(value, lead), self._owner)

    def _realign(self, item: Item, shift: int) -> None:
        """Moves the lines that are aligned below the item along with its first."""
        text, start = self._out.text, self._offset + item.start
        margin = " " * len(before_on_line(text, start))
        tokens = TOKEN.finditer(text, start + 1, self._offset + item.end)
        starts = [start_of(each) for each in tokens if starts_line(text, start_of(each))]
        is_aligned = all(before_on_line(text, each).startswith(margin) for each in starts)
        for each in starts if is_aligned and not starts_line(text, start) else ():
            first = line_start(text, each)
            self._out.change_space(first, first + max(-shift, 0), " " * shift, self._owner)

    def _replace(self, start: int, end: int, text: str) -> None:
        start, end, old = self._offset + start, self._offset + end, self._out.text
        # Brackets and strings need no space around them, but a name does.
        before = "" if old[start - 1].isspace() or old[start - 1] in "[(,;" else " "
        after = "" if old[end : end + 1].isspace() or old[end : end + 1] in "]),;" else " "
        self._out.replace(start, end, before + text + after, self._owner)


def _paired(
    verbs: Sequence[Verb], description: Description
) -> list[tuple[Verb, tuple[str, Value]]] | None:
    """Each old predicate with the new one that takes its place. Types must stay as they are."""
    new_types = [value for predicate, value in description.properties if predicate == TYPE]
    types = [item.node for verb in verbs if verb.predicate == TYPE for item in verb.objects]
    old = [verb for verb in verbs if verb.predicate != TYPE and not _is_annotation(verb.predicate)]
    new = [each for each in description.properties if each[0] != TYPE]
    if (
        len(old) != len(new)
        or any(len(verb.objects) > 1 for verb in old)
        or any(_SYNONYMS.get(each, each) not in new_types for each in types)
    ):
        return None
    pairs = []
    for verb in list(old):
        if same := next((each for each in new if each[0] == verb.predicate), None):
            pairs.append((verb, same))
            old.remove(verb)
            new.remove(same)
    return pairs + list(zip(old, new, strict=True))


def _is_annotation(predicate: str) -> bool:
    return not predicate.startswith(RESERVED) or built_in_kind(predicate) is AnnotationProperty


def _is_same(item: Item, predicate: str, value: Value) -> bool:
    if isinstance(value, Description):
        pairs = _paired(item.inner.verbs, value) if item.inner else None
        return pairs is not None and all(
            verb.predicate == new[0] and _is_same(verb.objects[0], *new) for verb, new in pairs
        )
    if isinstance(value, RdfList):
        members = list(item.members or ())
        if item.members is None or len(members) != len(value.items):
            return False
        for each in value.items:
            candidates = members[:1] if predicate == _ORDERED else members
            same = next((member for member in candidates if _is_same(member, "", each)), None)
            if same is None:
                return False
            members.remove(same)
        return True
    if isinstance(value, Literal) and _is_count(predicate, item.node):
        return _count(item.node) == value.lexical
    if isinstance(value, Blank) and isinstance(item.node, Blank):
        return value.label == item.node.label
    return value == item.node


def _is_count(predicate: str, node: Node) -> bool:
    """The author's way to write a cardinality stays, with or without its datatype."""
    return (
        predicate.endswith("ardinality")
        and predicate.startswith(OWL)
        and isinstance(node, Literal)
        and node.datatype in (XSD + "integer", XSD + "nonNegativeInteger")
        and node.lexical.isdigit()
    )


def _count(node: Node) -> str:
    return node.lexical if isinstance(node, Literal) else ""
