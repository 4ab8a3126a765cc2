"""New XML as trees, and the smallest edits that put such trees into a file."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape

from owl_lsp.model.vocabulary import XML, local_name
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.xml.blocks import XmlBlocks
from owl_lsp.syntax.xml.source import NameForm
from owl_lsp.syntax.xml.tree import Element

LANGUAGE = XML + "lang"

_NCNAME = re.compile(r"[^\W\d][\w.-]*")
_NCNAME_AT_END = re.compile(r"[^\W\d][\w.-]*\Z")
_FORBIDDEN = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_IN_ATTRIBUTES = {'"': "&quot;", "'": "&apos;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
_COMMENT = re.compile(r"<!\[CDATA\[.*?]]>|(<!--.*?-->)", re.DOTALL)
_LINE_END = re.compile(rb"\r\n?|\n")


class UnwritableError(Exception):
    """XML has no way to say something, such as a control character or a property named 1."""


class Markup(NamedTuple):
    """An element as a value. Names and IRIs are in full, and attributes are sorted.

    Invariant: it has text or children, never both.
    """

    tag: str
    attributes: tuple[tuple[str, str], ...] = ()
    children: tuple[Markup, ...] = ()
    text: str | None = None
    is_ordered: bool = False
    """Whether the order of the children has a meaning."""

    @property
    def key(self) -> str:
        """Equal for elements that mean the same."""
        keys = [child.key for child in self.children]
        return (
            repr((*self[:2], self.text or ""))
            + f"[{''.join(keys if self.is_ordered else sorted(keys))}]"
        )


class Splice(NamedTuple):
    """New text for a range of bytes."""

    start: int
    end: int
    text: str


Speller = Callable[[str, str], tuple[str, str]]
"""From an attribute's name and value, to those that are written; the value is escaped."""


def attribute_text(value: str) -> str:
    return escape(_checked(value), _IN_ATTRIBUTES)


def respelled(written: str, form: NameForm, old: str, new: str) -> str | None:
    """A name for another IRI in the same form, if there is one."""
    if _FORBIDDEN.search(new):
        return None
    old_local, new_local = local_name(old), local_name(new)
    if old.removesuffix(old_local) == new.removesuffix(new_local) and written.endswith(old_local):
        text = written.removesuffix(old_local) + attribute_text(new_local)
        if form is NameForm.QUALIFIED or form is NameForm.FRAGMENT:
            return text if _NCNAME.fullmatch(text.partition(":")[2] or text) else None
        return text if ":" not in new_local else None
    return attribute_text(new) if form is NameForm.REFERENCE else None


class MarkupWriter:
    """Makes splices in a file's own layout: its indentation, line ends and namespace prefixes.

    Invariant: no comment is lost. Its methods raise `UnwritableError`.
    """

    def __init__(
        self, xml: XmlBlocks, spell: Speller, meaning: Callable[[Element], Markup]
    ) -> None:
        self._xml, self._spell, self._meaning = xml, spell, meaning
        self._text = xml.text
        line_end = _LINE_END.search(xml.text.data)
        self._line_end = line_end[0].decode() if line_end else "\n"

    def edits(self, splices: Iterable[Splice]) -> list[TextEdit]:
        """Those that touch are joined, since the order of insertions at one place is not given."""
        joined: list[Splice] = []
        for start, end, text in sorted(splices, key=lambda each: each[:2]):
            if joined and start <= joined[-1].end:
                last = joined.pop()
                start, end, text = last.start, max(end, last.end), last.text + text
            joined.append(Splice(start, end, text))
        return [TextEdit(self._text.span(start, end), text) for start, end, text in joined]

    def delete(self, element: Element) -> Splice:
        start, end = element.offset, element.end
        if comments := self._comments(element):
            return Splice(start, end, self._separator(element).join(comments))
        line_start, line_end = self._text.start_of_line(start), self._text.end_of_line(end)
        data = self._text.data
        if data[line_start:start].strip() or data[end:line_end].strip():
            return Splice(start, end, "")
        following = _LINE_END.match(data, line_end)
        return Splice(line_start, following.end() if following else line_end, "")

    def delete_attribute(self, element: Element, name: str) -> Splice:
        place = dict(element.attribute_places)[name]
        start = len(self._text.data[element.offset : place.start].rstrip()) + element.offset
        return Splice(start, place.value_end + 1, "")

    def moved_to_top(self, element: Element, splices: Iterable[Splice]) -> str:
        """Its text with the splices made, for a place among the children of the root."""
        top, *around = self._xml.path_to(element.offset)[:-1]
        own = {each.name for each in element.written_attributes}
        inherited = {
            name: self._text.between(start, end + 1)
            for each in (top, *around)
            for name, start, _, end in each.written_attributes
            if name.partition(":")[0] in ("xmlns", "xml") and name not in own
        }
        if "xml:base" in inherited:
            inherited["xml:base"] = f'xml:base="{attribute_text(element.base)}"'
        end_of_name = element.name_range[1]
        context = Splice(
            end_of_name, end_of_name, "".join(f" {each}" for each in inherited.values())
        )
        pieces, done = [], element.offset
        for start, end, text in sorted((*splices, context), key=lambda each: each[:2]):
            pieces += [self._text.between(done, start), text]
            done = max(done, end)
        text = "".join([*pieces, self._text.between(done, element.end)])
        has_long_text = any("\n" in e.text for e in element.walk() if not e.children)
        if has_long_text or not (old := self._separator(element)):
            return text
        return text.replace(old, self._separator(top) or old)

    def replace(self, element: Element, new: Markup) -> Splice:
        texts = [*self._comments(element), self.render(new, element)]
        return Splice(element.offset, element.end, self._separator(element).join(texts))

    def insert_after(self, sibling: Element, texts: Sequence[str]) -> Splice:
        """It does not overlap the deletion of the sibling."""
        separator, end = self._separator(sibling), sibling.end
        line_end = self._text.end_of_line(end)
        following = _LINE_END.match(self._text.data, line_end)
        if not separator or not following or self._text.data[end:line_end].strip():
            return Splice(end, end, "".join(separator + text for text in texts))
        lines = (self._indent(sibling) + text + self._line_end for text in texts)
        return Splice(following.end(), following.end(), "".join(lines))

    def patch(self, element: Element, new: Markup) -> Iterator[Splice]:
        """Changes only the descendants that differ."""
        old = self._meaning(element)
        if old.key == new.key:
            return
        pairs = self._pairs(element.children, new) if old.attributes == new.attributes else None
        if pairs is None:
            yield self.replace(element, new)
            return
        if element.tag != new.tag:
            yield from self.retag(element, new.tag)
        last = element.children[-1]
        for child, wanted in pairs:
            if child is None and wanted is not None:
                yield self.insert_after(last, [self.render(wanted, last)])
            elif child is not None:
                yield from self.patch(child, wanted) if wanted else [self.delete(child)]

    def render(self, new: Markup, sibling: Element) -> str:
        """The text, from its first `<`, for a place beside an element."""
        around = self._xml.path_to(sibling.offset)[:-1]
        written = (each.name for element in around for each in element.written_attributes)
        rebound = {name[6:] for name in written if name.partition(":")[0] == "xmlns"}
        namespaces = {p: iri for p, iri in self._xml.namespaces.items() if p not in rebound}
        language = (around[-1] if around else self._xml.root).language
        lines = self._lines(new, namespaces, language, self._step(sibling))
        separator = self._separator(sibling)
        return separator.join(line if separator else line.lstrip() for line in lines)

    def retag(self, element: Element, tag: str) -> Iterator[Splice]:
        """Gives the element another name."""
        path = self._xml.path_to(element.offset)
        rebound = {each.name[6:] for element in path for each in element.written_attributes}
        namespaces = {p: iri for p, iri in self._xml.namespaces.items() if p not in rebound}
        declared: list[str] = []
        name = _qualified(tag, namespaces, declared, taken=rebound)
        start_tag, *end_tag = element.name_ranges
        yield Splice(*start_tag, name + "".join(declared))
        yield from (Splice(*each, name) for each in end_tag)

    def _pairs(
        self, children: Sequence[Element], new: Markup
    ) -> list[tuple[Element | None, Markup | None]] | None:
        if not (children and new.children):
            return None
        if new.is_ordered:
            is_alike = len(children) == len(new.children)
            return list(zip(children, new.children, strict=True)) if is_alike else None
        wanted = list(new.children)
        keys, changed = [each.key for each in wanted], []
        for child in children:
            if (key := self._meaning(child).key) in keys:
                del wanted[keys.index(key)], keys[keys.index(key)]
            else:
                changed.append(child)
        pairs: list[tuple[Element | None, Markup | None]] = []
        for child in changed:
            alike = next((each for each in wanted if each.tag == child.tag), None)
            pairs.append((child, alike and wanted.pop(wanted.index(alike))))
        unmatched = [at for at, (_, alike) in enumerate(pairs) if alike is None]
        for at in unmatched[: len(wanted)]:
            pairs[at] = pairs[at][0], wanted.pop(0)
        return [*pairs, *((None, each) for each in wanted)]

    def _lines(
        self, new: Markup, namespaces: dict[str, str], language: str, step: str
    ) -> Iterator[str]:
        namespaces, declared = dict(namespaces), list[str]()
        name = _qualified(new.tag, namespaces, declared)
        attributes = dict(new.attributes)
        if new.text is not None and language:
            attributes.setdefault(LANGUAGE, "")
        tag = f"<{name}"
        for key, value in (self._spell(*each) for each in attributes.items()):
            key = _qualified(key, namespaces, declared, is_attribute=True) if ":" in key else key
            tag += f' {key}="{value}"'
        tag += "".join(declared)
        if new.children:
            yield f"{tag}>"
            for child in new.children:
                yield from (step + line for line in self._lines(child, namespaces, language, step))
            yield f"</{name}>"
        elif new.text is None:
            yield f"{tag}/>"
        else:
            text = escape(_checked(new.text), {"\r": "&#13;"}).replace("\n", self._line_end)
            yield f"{tag}>{text}</{name}>"

    def _comments(self, element: Element) -> list[str]:
        return [found for found in _COMMENT.findall(element.markup) if found]

    def _indent(self, element: Element) -> str:
        return self._text.between(self._text.start_of_line(element.offset), element.offset)

    def _separator(self, element: Element) -> str:
        """What stands between it and a sibling: nothing, unless it begins a line."""
        indent = self._indent(element)
        return "" if indent.strip() else self._line_end + indent

    def _step(self, element: Element) -> str:
        """One level of indentation."""
        path = self._xml.path_to(element.offset)
        indents = [self._indent(each) for each in (self._xml.root, *path, *element.children[:1])]
        steps = (b[len(a) :] for a, b in zip(indents[-2::-1], indents[::-1], strict=False))
        return next((step for step in steps if step.isspace()), "    ")


def _qualified(
    full: str,
    namespaces: dict[str, str],
    declared: list[str],
    taken: Iterable[str] = (),
    is_attribute: bool = False,
) -> str:
    """Adds to `namespaces` and `declared` if no prefix fits."""
    for prefix, namespace in sorted({**namespaces, "xml": XML}.items(), key=lambda p: -len(p[1])):
        fits = full.startswith(namespace) and _NCNAME.fullmatch(full, len(namespace))
        if fits and (prefix or not is_attribute):
            return (prefix and f"{prefix}:") + full.removeprefix(namespace)
    local = _NCNAME_AT_END.search(full)
    if local is None or not local.start():
        raise UnwritableError(full)
    used = {*namespaces, *taken}
    prefix = next(name for n in range(len(used) + 1) if (name := f"ns{n + 1}") not in used)
    namespaces[prefix] = full[: local.start()]
    declared.append(f' xmlns:{prefix}="{attribute_text(namespaces[prefix])}"')
    return f"{prefix}:{local[0]}"


def _checked(text: str) -> str:
    if _FORBIDDEN.search(text):
        raise UnwritableError(text)
    return text
