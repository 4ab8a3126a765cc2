"""Changes of axioms as edits to the elements of an RDF/XML file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import takewhile

from owl_lsp.model.axioms import Axiom, Change
from owl_lsp.syntax.editable import LOCAL_NAME
from owl_lsp.syntax.rdf.changes import StatementEdit, plan_changes
from owl_lsp.syntax.rdf.descriptions import Describer, Description, Value
from owl_lsp.syntax.rdf.graph import TYPE, Triple
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.reader import ANNOTATION, AXIOM
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.xml.blocks import XmlBlocks
from owl_lsp.syntax.xml.markup import MarkupWriter, Splice, UnwritableError, attribute_text
from owl_lsp.syntax.xml.rdf.markup import REFERENCES, meaning, node_markup, property_markup
from owl_lsp.syntax.xml.rdf.names import names_in
from owl_lsp.syntax.xml.rdf.reader import (
    ABOUT,
    DESCRIPTION,
    ID,
    PARSE_TYPE,
    Role,
    TripleReader,
    address_of,
    attribute,
    holds_nodes,
    rdf_children,
    role_of,
)
from owl_lsp.syntax.xml.source import NameForm
from owl_lsp.syntax.xml.tree import Element

_LONGEST_HEADING = 600
_HEADING = re.compile(r"(?<=>)(\s*)<!-- \S+:\S+ -->(\s*)\Z")
"""The comment with the IRI that OWL API writes before each entity."""
_TRAILING = re.compile(r"\s*(?:<!--(?:(?!-->).)*-->\s*)?")

_Place = tuple[int, Role]
"""The offset of an element, and one way in which it states triples."""


class RdfXmlWriter:
    """Edits to one RDF/XML file. It is used once.

    Invariant: a triple that is not removed stays, also if the element around it goes. Its node
    then moves to the top level.
    """

    def __init__(self, xml: XmlBlocks, mapping: GraphMapping) -> None:
        self._xml, self._mapping = xml, mapping
        self._markup = MarkupWriter(xml, self._spell, meaning)
        self._removed: dict[_Place, list[Triple]] = {}
        self._replaced: dict[int, tuple[str, Value]] = {}
        self._added: dict[int, list[Description]] = {}
        """By the offset of the child of the root after which they go."""
        self._staying: list[int] = []
        self._moved: list[str] = []
        self._spellings: dict[str, str] = {}

    def can_write(self, change: Change) -> bool:
        try:
            return bool(self.change([change])[0])
        except (UnwritableError, RecursionError):
            return False

    def change(self, changes: Sequence[Change]) -> tuple[list[StatementEdit], list[TextEdit]]:
        planned = plan_changes(self._mapping, changes)
        for edit in planned:
            self._note(edit)
        offsets = (*(offset for offset, _ in self._removed), *self._replaced, *self._added)
        tops = {top.offset: top for top in (self._xml.path_to(each)[0] for each in offsets)}
        splices = [splice for top in tops.values() for splice in self._statement(top)]
        return planned, self._markup.edits(splices)

    def add(self, axiom: Axiom) -> list[TextEdit] | None:
        """After the last node."""
        last = self._last_node()
        if last is not None and self._xml.has_container:
            with suppress(UnwritableError):
                described = Describer(self._mapping.graph).axiom(axiom)
                texts = [self._markup.render(node_markup(each), last) for each in described]
                return self._markup.edits([self._markup.insert_after(last, texts)])
        return None

    def describe(self, description: Description, near: int | None) -> list[TextEdit] | None:
        """After the node at an offset and the annotations of its axioms, spaced as that node is."""
        model = self._last_node() if near is None else self._xml.path_to(near)[0]
        if model is None or not self._xml.has_container:
            return None
        blocks = self._xml.touching(model.offset, len(self._xml.text.data))
        later = (
            e for block in blocks for e in self._xml.elements(block) if e.offset > model.offset
        )
        last = [model, *takewhile(lambda each: each.tag in (AXIOM, ANNOTATION), later)][-1]
        self._learn_spellings(model)
        try:
            node = self._markup.render(node_markup(description), last)
        except UnwritableError:
            return None
        before = self._xml.text.between(max(model.offset - _LONGEST_HEADING, 0), model.offset)
        heading = _HEADING.search(before)
        if heading and "--" not in (subject := str(description.subject)):
            lead = f"{heading[1]}<!-- {subject} -->{heading[2]}"
        else:
            lead = before[len(before.rstrip()) :]
        # A comment after the last element belongs to it.
        end = self._xml.text.end_of_line(last.end)
        end = end if _TRAILING.fullmatch(self._xml.text.between(last.end, end)) else last.end
        return self._markup.edits([Splice(end, end, lead + node)])

    def _last_node(self) -> Element | None:
        elements = (self._xml.elements(block) for block in reversed(self._xml.blocks))
        return next((each[-1] for each in elements if each), None)

    def _note(self, edit: StatementEdit) -> None:
        for triple in edit.removed:
            for place in self._places(triple):
                self._removed.setdefault(place, []).append(triple)
        added = list(edit.added)
        for triple, new in edit.replaced.items():
            first, *others = sorted(self._places(triple), key=lambda place: place[::-1])
            if first[1] is Role.PROPERTY:
                self._replaced[first[0]] = new
            else:
                others.append(first)
                added.append(Description(triple[0], (new,)))
            for place in others:
                self._removed.setdefault(place, []).append(triple)
        if added:
            offset, _ = min(self._places(edit.statement.main))
            self._added.setdefault(self._xml.path_to(offset)[0].offset, []).extend(added)

    def _places(self, triple: Triple) -> list[_Place]:
        locations = self._mapping.graph.locations_of(triple)
        return [(self._xml.offset(address_of(each)), role_of(each)) for each in locations]

    def _statement(self, top: Element) -> Iterator[Splice]:
        if any(each.is_from_entity for each in top.walk()):
            raise UnwritableError("the element comes from an entity")
        self._learn_spellings(top)
        self._staying, self._moved = self._staying_in(top), []
        goes = not self._has_staying(top) and self._xml.has_container
        yield from [self._markup.delete(top)] if goes else self._node(top)
        yield from self._additions(top, goes)

    def _additions(self, top: Element, goes: bool) -> Iterator[Splice]:
        """What is said of the node itself goes inside it."""
        texts = list(self._moved)
        about = dict(meaning(top).attributes).get(ABOUT) if self._added else None
        for description in self._added.get(top.offset, ()):
            if about and description.subject == about and top.children and not goes:
                last = top.children[-1]
                new = [property_markup(*each) for each in description.properties]
                yield self._markup.insert_after(last, [self._markup.render(p, last) for p in new])
            else:
                texts.append(self._markup.render(node_markup(description), top))
        if texts and not self._xml.has_container:
            raise UnwritableError("a second node needs <rdf:RDF> around it")
        if texts:
            yield self._markup.insert_after(top, texts)

    def _staying_in(self, top: Element) -> list[int]:
        """The offsets of the elements that state a triple which is not removed."""
        reader, block = TripleReader(self._xml.text), self._xml.block_at(top.offset)
        reader.added = []
        reader.read(top, block, self._xml.text)
        counts: dict[_Place, int] = {}
        for _, location in reader.added:
            place = self._xml.offset(address_of(location)), role_of(location)
            counts[place] = counts.get(place, 0) + 1
        return [place[0] for place, n in counts.items() if n > len(self._removed.get(place, ()))]

    def _has_staying(self, element: Element) -> bool:
        start, end = element.offset, element.end
        return any(start <= offset < end for offset in self._staying)

    def _node(self, element: Element) -> Iterator[Splice]:
        if (element.offset, Role.TYPE) in self._removed:
            yield from self._markup.retag(element, DESCRIPTION)
        yield from self._below(element, is_node=True)

    def _below(self, element: Element, is_node: bool) -> Iterator[Splice]:
        """For an element that stays."""
        if (element.offset, Role.IMPLIED) in self._removed:
            raise UnwritableError("a list cannot lose one cell")
        for triple in self._removed.get((element.offset, Role.ATTRIBUTE), ()):
            yield self._markup.delete_attribute(element, triple[1])
        for child in rdf_children(element):
            yield from self._node(child) if holds_nodes(element, is_node) else self._property(child)

    def _property(self, element: Element) -> Iterator[Splice]:
        new = self._replaced.get(element.offset)
        if new is None and (element.offset, Role.PROPERTY) not in self._removed:
            yield from self._below(element, is_node=False)
            return
        if self._staying.count(element.offset) > (new is not None) or attribute(element, ID):
            raise UnwritableError("the element states further triples in its attributes")
        moved = len(self._moved)
        self._move_what_stays(element, is_node=False)
        if new is None:
            yield self._markup.delete(element)
        elif moved == len(self._moved):
            yield from self._markup.patch(element, property_markup(*new))
        else:
            yield self._markup.replace(element, property_markup(*new))

    def _move_what_stays(self, element: Element, is_node: bool) -> None:
        """For an element that goes."""
        for child in filter(self._has_staying, rdf_children(element)):
            if not holds_nodes(element, is_node):
                if child.offset in self._staying or child.offset in self._replaced:
                    raise UnwritableError("the node has no element of its own")
                self._move_what_stays(child, is_node=False)
            elif self._states_anything(child):
                self._move(child, is_item=attribute(element, PARSE_TYPE) == "Collection")
            else:
                self._move_what_stays(child, is_node=True)

    def _states_anything(self, node: Element) -> bool:
        return any(each.offset in self._staying for each in (node, *node.children))

    def _move(self, node: Element, is_item: bool) -> None:
        """Unless it only declares an entity that is declared elsewhere too."""
        if is_item and self._removed.pop((node.offset, Role.IMPLIED), None) is None:
            raise UnwritableError("a list that stays cannot lose its element")
        if not self._is_repeated_declaration(node):
            self._moved.append(self._markup.moved_to_top(node, list(self._node(node))))

    def _is_repeated_declaration(self, node: Element) -> bool:
        said = meaning(node)
        if said.children or len(said.attributes) != 1 or said.attributes[0][0] != ABOUT:
            return False
        places = self._places((said.attributes[0][1], TYPE, node.tag))
        return any(
            len(self._xml.path_to(offset)) <= 1 + (role is Role.PROPERTY) for offset, role in places
        )

    def _learn_spellings(self, top: Element) -> None:
        self._spellings = {}
        if all(each.base == self._xml.root.base for each in top.walk()):
            for name in names_in(top):
                written = self._xml.text.between(name.start, name.end).replace('"', "&quot;")
                if name.form is not NameForm.QUALIFIED:
                    self._spellings[name.iri] = "#" * (name.form is NameForm.FRAGMENT) + written

    def _spell(self, name: str, value: str) -> tuple[str, str]:
        if name not in REFERENCES:
            return name, attribute_text(value)
        if value in self._spellings:
            return name, self._spellings[value]
        own = f"{self._xml.root.base}#"
        if value.startswith(own) and any(each[:1] == "#" for each in self._spellings.values()):
            return name, attribute_text(f"#{value.removeprefix(own)}")
        for entity, start in sorted(self._xml.entities.items(), key=lambda each: -len(each[1])):
            if value.startswith(start) and LOCAL_NAME.fullmatch(value, len(start)):
                return name, f"&{entity};{value.removeprefix(start)}"
        return name, attribute_text(value)
