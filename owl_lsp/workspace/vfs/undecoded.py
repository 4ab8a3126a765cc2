"""Decides whether bytes that are not UTF-8 could change what a file means."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owl_lsp.model.axioms import AnnotationAssertion
from owl_lsp.model.expressions import Literal
from owl_lsp.model.terms import subterms
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import Location, Problem, Source, Span, UnreadableError
from owl_lsp.workspace.vfs.reading import UNDECODED, Decoded, describe_bad_byte


def encoding_warning(decoded: Decoded, source: Source, name: str) -> Problem | None:
    """None for a file that was wholly decoded.

    Raises `UnreadableError` if such a byte is in a name or in a logical literal, since two
    different ones would then be read as the same.
    """
    if decoded.exact_text is decoded.text:
        return None
    lines = LineIndex(decoded.text)
    bytes_at = {
        lines.span(*match.span()): ord(match[0]) & 0xFF
        for match in UNDECODED.finditer(decoded.exact_text)
    }
    for line in _lines_affected(source, bytes_at):
        span = next((each for each in bytes_at if each.start.line >= line), next(iter(bytes_at)))
        cause = describe_bad_byte(bytes_at[span], "utf-8")
        raise UnreadableError(f"{name}:{span.start.line + 1}: {cause}")
    span, byte = next(iter(bytes_at.items()))
    message = (
        f"The byte 0x{byte:02X} is not UTF-8"
        + (f", the first of {len(bytes_at):,} such bytes" if len(bytes_at) > 1 else "")
        + ". No name or logical literal is affected, so the result stands. "
        "Save the file with the encoding UTF-8."
    )
    return Problem("legacy-encoding", message, Location(source.uri, span))


_REPLACEMENT = "\ufffd"


def _lines_affected(source: Source, spans: Iterable[Span]) -> Iterator[int]:
    """For each name or logical literal with such a byte, a line at or before it."""
    spans = list(spans)
    numbers = {span.start.line for span in spans}
    for code, message, (_, (start, end)) in source.problems:
        is_near = not numbers.isdisjoint(range(start.line, end.line + 1))
        if _REPLACEMENT in message or (code == "syntax" and is_near):
            yield start.line
    for axiom in source.axioms:
        for part in subterms(axiom):
            texts = part.fields
            if isinstance(part, Literal) and isinstance(axiom, AnnotationAssertion):
                texts = ()
            if any(isinstance(text, str) and _REPLACEMENT in text for text in texts):
                span = source.occurrences_of(axiom)[0].span
                yield span.start.line if span else 0
    # A label that stands for a name, or a prefix, leaves no trace in the axioms.
    for span in spans:
        found = source.name_at(span.start)
        if found and found.span.start <= span.start < found.span.end:
            yield span.start.line
    header = [source.ontology_iri or "", *(each.iri for each in source.imports), *source.prefixes]
    if any(_REPLACEMENT in text for text in header):
        yield 0
