"""A new entity as a frame of Manchester syntax, or as statements of functional syntax."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owl_lsp.model.axioms import AnnotationAssertion, Axiom, Declaration
from owl_lsp.model.expressions import IRI, Entity, Literal, signature
from owl_lsp.model.vocabulary import LABEL
from owl_lsp.syntax.curation.neighbours import merged, previous_in_order, span_of, subject_of
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.edits import naming
from owl_lsp.syntax.edits.addition import append_edit
from owl_lsp.syntax.edits.insertion import end_of_line
from owl_lsp.syntax.edits.spelling import FileNames, Speller
from owl_lsp.syntax.edits.style import style_of
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.layout import FRAME_OF_ENTITY
from owl_lsp.syntax.manchester.placement import placements
from owl_lsp.syntax.source import Position, Span, TextEdit
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.lexicon import indentation

_HEADING = re.compile(r"# [A-Z][\w ]+: (?=\S+ \()")
"""As in `# Class: obo:CL_0000540 (neuron)`, which OWL API writes before an entity's axioms."""


def frame_edits(
    document: Document, entity: Entity, axioms: Sequence[Axiom], after: Entity | None
) -> list[TextEdit]:
    speller = Speller(FileNames(document), Format.MANCHESTER)
    sections: dict[str, list[str]] = {}
    for axiom in axioms:
        placement = placements(axiom)[0]
        sections.setdefault(placement.section, []).append(speller.axiom(axiom, placement.item))
    stated = document.parsed.statements_of(Declaration(after)) if after else []
    listings = [(b, listing) for b, each in stated if (listing := b.reading.item_at(each[1]))]
    block = listings[0][0] if listings else document.parsed.blocks.last
    frames = [listing.frame for _, listing in listings[:1]]
    # A section with several items shows the most of the layout.
    models = sorted([*frames, *block.reading.frames], key=lambda frame: not frame.sections)
    style = style_of(block.text, models, document.line_end)
    text = style.frame_text(FRAME_OF_ENTITY[type(entity)], _spelling(document, entity, after))
    text += "".join(style.section_text(*section) for section in sections.items())
    if frames:
        end = end_of_line(block.text, frames[0].end) or frames[0].end
        edits = [TextEdit(block.span(end, end), text)]
    else:
        edits = [append_edit(document, text)]
    for used in dict.fromkeys(each for axiom in axioms for each in signature(axiom)):
        if used is not entity:
            edits += naming.frame_edits(document, used, speller.term(used), Position(0, 0))
    return edits


def annotation_item_edits(
    document: Document, entity: Entity, new: AnnotationAssertion, before: Sequence[Axiom]
) -> list[TextEdit]:
    """In the entity's frame: after the items of `before`, else first, else in a new section."""
    parsed, speller = document.parsed, Speller(FileNames(document), Format.MANCHESTER)
    listings = [
        (block, listing)
        for axiom in (Declaration(entity), *before)
        for block, stated in parsed.statements_of(axiom)
        if (listing := block.reading.item_at(stated[1]))
    ]
    if not listings:
        return document.addition_edits(new)
    block, (frame, section, item) = max(listings, key=lambda e: e[0].position(e[1].item.end))
    style = style_of(block.text, [frame, *block.reading.frames], document.line_end)
    written = speller.axiom(new, placements(new)[0].item)
    first = next((each for each in frame.sections if each.keyword == "Annotations"), None)
    if section is not frame.head:
        offset, text = item.end, f",{style.next_item}{written}"
    elif first and first.items:
        offset, text = first.items[0].start, f"{written},{style.next_item}"
    else:
        offset = end_of_line(block.text, frame.head.end) or frame.head.end
        text = style.section_text("Annotations", [written])
    name = speller.term(new.property)
    framing = naming.frame_edits(document, new.property, name, Position(0, 0))
    return merged([TextEdit(block.span(offset, offset), text), *framing])


def statement_edits(
    document: Document, entity: Entity, axioms: Sequence[Axiom], after: Entity | None
) -> list[TextEdit]:
    speller, declaration = Speller(FileNames(document), Format.FUNCTIONAL), Declaration(entity)
    lines = [speller.axiom(each) for each in (declaration, *axioms)]
    own = _statements_about(document, after) if after else []
    if after is None or not own:
        (edit,) = document.addition_edits(declaration)
        return [edit._replace(text=edit.text.replace(lines[0], document.line_end.join(lines)))]
    first, last = own[0].start.line, max(each.end for each in own)
    declared = span_of(document, Declaration(after))
    heading = _HEADING.match(document.line(first - 2))
    if declared.end.line + 1 == first and not heading:
        is_apart = not document.line(declared.start.line - 1).strip()
        return [_lines_after(document, last, [""] * is_apart + lines)]
    body = lines[1:]
    if heading:
        labels = (
            a.value for a in axioms if isinstance(a, AnnotationAssertion) if a.property is LABEL
        )
        name = speller.term(entity)
        label = next((each.lexical for each in labels if isinstance(each, Literal)), name)
        body = [f"{heading[0]}{name} ({label})", "", *body]
    if heading or not document.line(first - 1).strip():
        body = ["", *body]
    before = previous_in_order(document, declaration, entity) or Declaration(after)
    return [
        _lines_after(document, span_of(document, before).end, lines[:1]),
        _lines_after(document, last, body),
    ]


def labels_in_headings(source: EditableSource, entity: Entity, label: str) -> list[int]:
    """The offsets at which OWL API's comments in functional syntax repeat an entity's label."""
    if source.format is not Format.FUNCTIONAL:
        return []
    names = "|".join(map(re.escape, (source.spelling(entity.iri), f"<{entity.iri}>")))
    heading = rf"(?m)^{_HEADING.pattern}(?:{names}) \((?={re.escape(label)}\)\r?$)"
    return [found.end() for found in re.finditer(heading, source.text)]


def _spelling(document: Document, entity: Entity, model: Entity | None) -> str:
    """In full if the neighbour is, and with the default prefix's colon if it has that."""
    written = naming.spelling(document, entity.iri)
    other = naming.spelling(document, model.iri) if model else ""
    if other.startswith("<") and model and model.iri[:-4] == entity.iri[:-4]:
        return f"<{entity.iri}>"
    return ":" + written if other.startswith(":") and ":" not in written else written


def _statements_about(document: Document, entity: Entity) -> list[Span]:
    """The first run of lines that state axioms of the entity, apart from its declaration."""
    iri, spans = IRI(entity.iri), []
    for mention in document.mentions(entity.iri):
        block, offset = document.parsed.blocks.locate(mention.start)
        for axiom, start, end, _ in block.reading.stated:
            if start <= offset < end and not isinstance(axiom, Declaration):
                spans.append((block.span(start, end), subject_of(axiom) in (entity, iri), axiom))
    annotated = (n for n, each in enumerate(spans) if each[1] and each[2].parts[1:2] == (iri,))
    own = (n for n, each in enumerate(spans) if each[1])
    first = next(annotated, next(own, None))
    if first is None:
        return []
    run = [spans[first][0]]
    for span, _, _ in spans[first + 1 :]:
        if span.start.line <= run[-1].end.line + 1:
            run.append(span)
    for span, _, _ in reversed(spans[:first]):
        if span.end.line + 1 >= run[0].start.line:
            run.insert(0, span)
    return run


def _lines_after(document: Document, end: Position, lines: Sequence[str]) -> TextEdit:
    block, offset = document.parsed.blocks.locate(end)
    start = next((each[1] for each in block.reading.stated if each[2] == offset), offset)
    margin, offset = indentation(block.text, start), end_of_line(block.text, offset) or offset
    text = "".join(document.line_end + (line and margin + line) for line in lines)
    return TextEdit(block.span(offset, offset), text)
