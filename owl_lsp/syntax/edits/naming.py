"""Writes single names so that OWL API resolves them.

OWL API matches a Manchester name by its spelling: `Cat`, `:Cat` and the full IRI are three names
to it. It knows the spelling of each frame, and one spelling of what a direct import declares.
"""

from __future__ import annotations

import re

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.editable import LOCAL_NAME
from owl_lsp.syntax.edits.addition import append_edit
from owl_lsp.syntax.edits.insertion import statement_before
from owl_lsp.syntax.edits.spelling import needs_frame
from owl_lsp.syntax.edits.style import style_of
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.layout import FRAME_OF_ENTITY
from owl_lsp.syntax.render.names import Names, full_iri
from owl_lsp.syntax.source import Name, Position, TextEdit
from owl_lsp.syntax.text.document import Document

_XML_NAME = re.compile(r"[^\W\d][\w.-]*")


def spelling(document: Document, iri: str) -> str:
    """In Manchester syntax, that of the entity's frame if it has one."""
    for kind in FRAME_OF_ENTITY if document.syntax is Format.MANCHESTER else ():
        for block, stated in document.parsed.statements_of(Declaration(kind(iri))):
            if block.reading.item_at(stated[1]):
                return block.text[stated[1] : stated[2]]
    return Names(document.prefixes).of(iri, document.syntax)


def respelling(document: Document, name: Name, iri: str) -> str:
    """A full IRI stays one, a name keeps its prefix if it can, and a label is left alone."""
    written = name.written
    if written.startswith("<"):
        return full_iri(iri)
    if written.startswith("'") and document.parsed.knowledge.labelled(written[1:-1]):
        return written
    prefix, colon, _ = written.partition(":")
    namespace = document.prefixes.get(prefix) if colon else None
    if namespace and iri.startswith(namespace) and LOCAL_NAME.fullmatch(iri, len(namespace)):
        return f"{prefix}:{iri.removeprefix(namespace)}"
    return spelling(document, iri)


def frame_edits(document: Document, entity: Entity, written: str, busy: Position) -> list[TextEdit]:
    """Gives an entity the frame that its name needs, clear of another edit that ends at `busy`."""
    is_known = Declaration(entity) in document.axioms or not needs_frame(entity)
    if document.syntax is not Format.MANCHESTER or is_known:
        return []
    last, keyword = document.parsed.blocks.last, FRAME_OF_ENTITY[type(entity)]
    frames = last.reading.frames
    style = style_of(last.text, frames, document.line_end)
    edit = append_edit(document, style.frame_text(keyword, written))
    if busy < edit.span.start:
        return [edit]
    if not frames or frames[-1].head.keyword == "Annotations":
        return []
    statement = f"{keyword}: {written}{document.line_end}"
    return [statement_before(last, frames[-1].head.start, statement, document.line_end)]


def replacement_edits(document: Document, slip: str, meant: str) -> list[TextEdit]:
    written, names = spelling(document, meant), document.names_of(slip)
    edits = [TextEdit(name.span, written) for name in names]
    for kind in dict.fromkeys(name.kind for name in names if name.kind):
        edits += frame_edits(document, kind(meant), written, names[-1].span.end)
    return edits


def rename_edits(document: Document, old: str, new: str) -> list[TextEdit]:
    """A name without a frame gets one if its new spelling would not be found in an import."""
    names = document.names_of(old)
    spelt = [(name, respelling(document, name, new)) for name in names]
    edits = [TextEdit(name.span, text) for name, text in spelt if text != name.written]
    unframed = {
        name.kind: text
        for name, text in spelt
        if name.kind and Declaration(name.kind(old)) not in document.axioms
        if name.written[0] != "'" and ":" in name.written
        if text != _spelling_of_import(document, new)
    }
    for kind, text in unframed.items():
        edits += frame_edits(document, kind(new), text, names[-1].span.end)
    return edits


def _spelling_of_import(document: Document, iri: str) -> str | None:
    """The one by which OWL API knows an imported entity; None where that is in doubt."""
    fitting = [pair for pair in document.usable_prefixes.items() if iri.startswith(pair[1])]
    if len(fitting) != 1:
        return None if fitting else full_iri(iri)
    [(prefix, namespace)] = fitting
    is_plain = namespace.endswith(("#", "/")) and _XML_NAME.fullmatch(iri, len(namespace))
    return f"{prefix}:{iri.removeprefix(namespace)}" if is_plain else None
