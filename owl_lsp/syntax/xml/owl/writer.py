"""Axioms to OWL/XML, and changes of axioms to edits of their elements."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, THING, TOP_DATATYPE, XSD_STRING
from owl_lsp.syntax.editable import LOCAL_NAME
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.statements import NoAxiomError
from owl_lsp.syntax.xml.blocks import XmlBlocks
from owl_lsp.syntax.xml.markup import (
    LANGUAGE,
    Markup,
    MarkupWriter,
    Splice,
    UnwritableError,
    attribute_text,
)
from owl_lsp.syntax.xml.owl.reader import AxiomReader
from owl_lsp.syntax.xml.tree import Element

Annotations = tuple[ex.Annotation, ...]


def markup_of(term: Term, annotations: Annotations = ()) -> Markup:
    name, parts = type(term).__name__, term.parts
    attributes: dict[str, str] = {}
    text = None
    match term:
        case ex.Entity() | ax.Variable():
            attributes["IRI"] = term.iri
        case ex.IRI():
            text = term.iri
        case ex.AnonymousIndividual():
            attributes["nodeID"] = f"_:{term.label}"
        case ex.Literal():
            text = term.lexical
            if term.language:
                attributes[LANGUAGE] = term.language
            elif term.datatype not in (XSD_STRING, PLAIN_LITERAL):
                attributes["datatypeIRI"] = term.datatype
        case ex.FacetRestriction():
            attributes["facet"] = term.facet
        case ex.ObjectCardinality() | ex.DataCardinality():
            attributes["cardinality"] = str(term.cardinality)
            parts = parts[:1] if term.filler in (THING, TOP_DATATYPE) else parts
        case ex.Annotation():
            annotations, parts = term.annotations, (term.property, term.value)
        case ax.HasKey():
            parts = (
                term.subject,
                *sorted(term.properties, key=lambda p: type(p) is ex.DataProperty),
            )
        case ax.Atom():
            name = term.kind
            if isinstance(term.predicate, ex.IRI):
                attributes["IRI"], parts = term.predicate.iri, term.arguments
        case ax.DLSafeRule():
            halves = zip(("Body", "Head"), (term.body, term.head), strict=True)
            lists = (Markup(OWL + half, (), tuple(map(markup_of, atoms))) for half, atoms in halves)
            return Markup(OWL + name, (), (*map(markup_of, annotations), *lists), None, True)
    children = tuple(map(markup_of, (*annotations, *parts)))
    return Markup(OWL + name, tuple(attributes.items()), children, text, term._unordered != 0)


class OwlXmlWriter:
    """Edits to one OWL/XML file. Invariant: a name is written as the statement at hand has it."""

    def __init__(self, xml: XmlBlocks, reader: AxiomReader) -> None:
        self._xml, self._reader = xml, reader
        self._spellings: dict[str, tuple[str, str]] = {}
        self._markup = MarkupWriter(xml, self._spell, self._meaning)

    def can_write(
        self, statements: Iterable[tuple[Element, Annotations]], new: Sequence[ax.Axiom]
    ) -> bool:
        try:
            return all(self.change(element, notes, new) for element, notes in statements)
        except UnwritableError:
            return False

    def change(
        self, element: Element, annotations: Annotations, new: Sequence[ax.Axiom]
    ) -> list[TextEdit]:
        """Each new axiom gets the annotations."""
        if element.is_from_entity:
            raise UnwritableError(element.name)
        self._learn_spellings(element)
        return self._markup.edits(self._splices(element, annotations, new))

    def add(self, after: Element, axiom: ax.Axiom) -> list[TextEdit] | None:
        with suppress(UnwritableError):
            text = self._markup.render(markup_of(axiom), after)
            return self._markup.edits([self._markup.insert_after(after, [text])])
        return None

    def _splices(
        self, element: Element, annotations: Annotations, new: Sequence[ax.Axiom]
    ) -> Iterator[Splice]:
        writer = self._markup
        if not new:
            yield writer.delete(element)
            return
        first, *others = (markup_of(axiom, annotations) for axiom in new)
        yield from writer.patch(element, first)
        if others:
            yield writer.insert_after(element, [writer.render(each, element) for each in others])

    def _meaning(self, element: Element) -> Markup:
        if element.name in ("Body", "Head"):
            return Markup(element.tag, (), tuple(map(self._meaning, element.children)))
        if len(self._xml.path_to(element.offset)) == 1:
            return markup_of(*self._reader.axiom(element))
        return markup_of(self._reader.term(element))

    def _learn_spellings(self, statement: Element) -> None:
        if any(each.base != self._xml.root.base for each in statement.walk()):
            return
        for element in statement.walk():
            for name, _, start, end in element.written_attributes:
                if name in ("IRI", "abbreviatedIRI"):
                    with suppress(NoAxiomError):
                        written = self._xml.text.between(start, end).replace('"', "&quot;")
                        self._spellings[self._reader.iri(element)] = name, written

    def _spell(self, name: str, value: str) -> tuple[str, str]:
        if name != "IRI":
            return name, attribute_text(value)
        if value in self._spellings:
            return self._spellings[value]
        base = self._xml.root.base
        if value.startswith(f"{base}#") and "#" not in base and self._declares_base:
            return name, attribute_text(value.removeprefix(base))
        for prefix, namespace in self._reader.declared_prefixes.items():
            if (
                prefix
                and value.startswith(namespace)
                and LOCAL_NAME.fullmatch(value, len(namespace))
            ):
                return "abbreviatedIRI", f"{prefix}:{value.removeprefix(namespace)}"
        return name, attribute_text(value)

    @property
    def _declares_base(self) -> bool:
        return any(each.name == "xml:base" for each in self._xml.root.written_attributes)
