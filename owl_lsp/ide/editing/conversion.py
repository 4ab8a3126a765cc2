"""A file of any format in Manchester or functional syntax."""

from __future__ import annotations

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import Source

_LEFT_OUT = "unsupported-axiom"


class ConversionError(Exception):
    """A file cannot be shown in another syntax. The message tells the user why."""


def other_syntax(source: Source) -> Format:
    is_manchester = source.format is Format.MANCHESTER
    return Format.FUNCTIONAL if is_manchester else Format.MANCHESTER


def converted(source: Source, syntax: Format) -> str:
    """Refuses a text with a statement that cannot be read, as that would silently be lost."""
    for code, message, location in source.problems:
        if code == "syntax":
            line = location.span.start.line + 1
            raise ConversionError(f"Mend the syntax error on line {line} first. {message}")
    occurrences = [each for axiom in source.axioms for each in source.occurrences_of(axiom)]
    occurrences.sort(key=lambda each: each.span.start if each.span else (0, 0))
    imports = [each.iri for each in source.imports]
    left_out = [" ".join(p.message.split()) for p in source.problems if p.code == _LEFT_OUT]
    return "".join(f"# Not shown: {message}\n" for message in left_out) + render_document(
        occurrences, source.prefixes, source.ontology_iri, imports, syntax, source.version_iri
    )
