"""Small documents for tests, and what must hold of any document."""

import re

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Position, Span, TextEdit
from owl_lsp.syntax.text.document import Document
from tests.support.ontology import NAMESPACE, URI

HEADERS = {
    Format.FUNCTIONAL: f"Prefix(:=<{NAMESPACE}>)\n",
    Format.MANCHESTER: f"Prefix: : <{NAMESPACE}>\n",
}


def ofn(text):
    return Document(URI, HEADERS[Format.FUNCTIONAL] + text)


def omn(text):
    return Document(URI, HEADERS[Format.MANCHESTER] + text)


def body(text):
    """The text without the header that `ofn` or `omn` gave it."""
    return re.split(r"\r\n?|\n", text, maxsplit=1)[1]


def logical(document):
    return {axiom for axiom in document.axioms if isinstance(axiom, LogicalAxiom)}


def position_of(text, offset):
    lines = re.split(r"\r\n?|\n", text[:offset])
    return Position(len(lines) - 1, len(lines[-1]))


def edit_at(text, start, end, new):
    return TextEdit(Span(position_of(text, start), position_of(text, end)), new)


def offsets_of(text, spans):
    starts = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", text))]
    return [tuple(starts[at.line] + at.column for at in span) for span in spans]


def text_at(document, span):
    [(start, end)] = offsets_of(document.text, [span])
    return document.text[start:end]


def applied(text, edits):
    """Fails if two edits overlap, or if their order would matter."""
    edits = sorted(edits)
    pieces, done, previous = [], 0, -1
    for (start, end), edit in zip(offsets_of(text, [e.span for e in edits]), edits, strict=True):
        assert previous < start and done <= start <= end, edits
        pieces += [text[done:start], edit.text]
        done, previous = end, start
    return "".join(pieces) + text[done:]


def state(document):
    """All that a document tells, to compare it with another."""
    return {
        "text": document.text,
        "syntax": document.syntax,
        "line_count": document.line_count,
        "header": (document.ontology_iri, document.version_iri, dict(document.prefixes)),
        "imports": document.imports,
        "problems": document.problems,
        "places": {axiom: document.occurrences_of(axiom) for axiom in document.axioms},
    }
