"""Terms and ontologies as text, and one axiom back from text."""

from owl_lsp.syntax.axiom_text import AxiomSyntaxError, parse_axiom
from owl_lsp.syntax.dialects import Syntax
from owl_lsp.syntax.document_text import render_document
from owl_lsp.syntax.names import FULL_IRIS, Names, quote_label
from owl_lsp.syntax.term_text import Segment, render, render_segments

__all__ = [
    "FULL_IRIS",
    "AxiomSyntaxError",
    "Names",
    "Segment",
    "Syntax",
    "parse_axiom",
    "quote_label",
    "render",
    "render_document",
    "render_segments",
]
