"""A file in the other syntax."""

from __future__ import annotations

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import Source


class ConversionError(Exception):
    """The message tells the user why."""


def other_syntax(source: Source) -> Format:
    is_manchester = source.format is Format.MANCHESTER
    return Format.FUNCTIONAL if is_manchester else Format.MANCHESTER


def converted(source: Source, syntax: Format) -> str:
    """Refuses a text with a statement that cannot be read, as that would silently be lost."""
    for code, message, location in source.problems:
        if code == "syntax":
            line = location.span.start.line + 1
            raise ConversionError(f"Mend the syntax error on line {line} first. {message}")
    places = [place for axiom in source.axioms for place in source.occurrences_of(axiom)]
    places.sort(key=lambda place: place.span.start if place.span else (0, 0))
    imports = [each.iri for each in source.imports]
    return render_document(
        places, source.prefixes, source.ontology_iri, imports, syntax, source.version_iri
    )
