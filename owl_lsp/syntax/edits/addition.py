"""Adds one axiom to a document."""

from __future__ import annotations

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import IRI
from owl_lsp.syntax.edits.insertion import statement_after, statement_before
from owl_lsp.syntax.edits.spelling import FileNames, Speller
from owl_lsp.syntax.edits.style import style_of
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.placement import placements
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.problems import final_parenthesis


def add_axiom_edit(document: Document, axiom: Axiom) -> TextEdit:
    """A declaration in functional syntax joins the others. Everything else goes to the end."""
    names = FileNames(document)
    placement = placements(axiom)[0]
    if document.syntax is Format.FUNCTIONAL or isinstance(placement.subject, IRI):
        return _add_statement(document, axiom, Speller(names, Format.FUNCTIONAL).axiom(axiom))
    speller, last = Speller(names, Format.MANCHESTER), document.parsed.blocks.last
    style = style_of(last.text, last.reading.frames, document.line_end)
    item = speller.axiom(axiom, placement.item)
    if placement.subject is None or isinstance(axiom, Declaration):
        return append_edit(document, style.frame_text(placement.frame, item))
    head = style.frame_text(placement.frame, speller.term(placement.subject))
    return append_edit(document, head + style.section_text(placement.section, [item]))


def _add_statement(document: Document, axiom: Axiom, statement: str) -> TextEdit:
    parsed, line_end = document.parsed, document.line_end
    if isinstance(axiom, Declaration):
        for block in reversed(list(parsed.blocks)):
            for stated, start, end, _ in reversed(block.reading.stated):
                if isinstance(stated, Declaration):
                    return statement_after(block, start, end, statement, line_end)
    closer = final_parenthesis(parsed)
    if closer is None:
        return append_edit(document, line_end + statement)
    return statement_before(parsed.blocks.last, closer.start, statement, line_end)


def append_edit(document: Document, text: str) -> TextEdit:
    """The text begins with the line ends that set it apart."""
    last = document.parsed.blocks.last
    end = len(last.text.rstrip())
    closing = "" if last.text[end:].strip(" \t") else document.line_end
    return TextEdit(last.span(end, end), (text if end else text.lstrip()) + closing)
