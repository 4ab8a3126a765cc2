"""Adds subclass axioms between named classes to a file of any format, and keeps all its text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from owl_lsp.model.axioms import Declaration, SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import NOTHING, OWL, RDF, RDFS
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.render.names import Names, full_iri
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.source import Source, TextEdit

_HEADING = "Inferred subclass axioms"
_FUNCTIONAL_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|<[^<>\s]*>|#[^\r\n]*|(\))', re.DOTALL)
_XML_MARKUP = re.compile(r"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|(</)", re.DOTALL)


class AppendError(Exception):
    """The axioms cannot be added. The message is a clause that says why."""


def with_subclass_axioms(source: Source, text: str, axioms: Sequence[SubClassOf]) -> str:
    """`text` is that of the source. The axioms of one subclass should be neighbours."""
    if not axioms:
        return text
    if source.format is Format.OBO:
        return _with_edits(source, text, axioms)
    at = len(text)
    if source.format is Format.FUNCTIONAL:
        at = _last(_FUNCTIONAL_TOKEN, text)
    elif source.format in (Format.RDF_XML, Format.OWL_XML):
        at = _last(_XML_MARKUP, text)
        if source.format is Format.RDF_XML and not re.match(r"</([\w.-]+:)?RDF\s*>", text[at:]):
            raise AppendError("the input has no rdf:RDF element to add to")
    line_end = "\r\n" if "\r\n" in text else "\n"
    added = "".join(line + line_end for line in ("", *_lines(source, axioms)))
    return text[:at] + added + text[at:]


def _last(pattern: re.Pattern[str], text: str) -> int:
    """Where the pattern's group matches for the last time."""
    starts = [found.start() for found in pattern.finditer(text) if found.lastindex]
    if not starts:
        raise AppendError("the end of the input's ontology was not found")
    return starts[-1]


def _lines(source: Source, axioms: Sequence[SubClassOf]) -> Iterator[str]:
    syntax, names = source.format, Names(source.prefixes)
    yield f"<!-- {_HEADING} -->" if syntax in (Format.RDF_XML, Format.OWL_XML) else f"# {_HEADING}"
    if syntax is Format.FUNCTIONAL:
        yield from (render(axiom, syntax, names) for axiom in axioms)
    elif syntax is Format.MANCHESTER:
        yield from _frames(source, axioms, names)
    else:
        yield from (_statement(syntax, *(each.fields[0] for each in a.parts)) for a in axioms)


def _frames(source: Source, axioms: Sequence[SubClassOf], names: Names) -> Iterator[str]:
    for sub, own in groupby(axioms, lambda axiom: axiom.sub):
        yield f"Class: {render(sub, Format.MANCHESTER, names)}"
        parents = (render(axiom.sup, Format.MANCHESTER, names) for axiom in own)
        yield f"    SubClassOf: {', '.join(parents)}"
    # OWL API reads no name without a frame.
    for sup in {axiom.sup: None for axiom in axioms}:
        if isinstance(sup, Class) and Declaration(sup) not in source.axioms:
            yield f"Class: {full_iri(sup.iri) if sup is NOTHING else names.of(sup.iri)}"


def _statement(syntax: Format, sub: str, sup: str) -> str:
    if syntax is Format.TURTLE:
        return f"{full_iri(sub)} <{RDFS}subClassOf> {full_iri(sup)} ."
    sub, sup = (escape(iri).encode("ascii", "xmlcharrefreplace").decode() for iri in (sub, sup))
    if syntax is Format.OWL_XML:
        return f'<SubClassOf xmlns="{OWL}"><Class IRI="{sub}"/><Class IRI="{sup}"/></SubClassOf>'
    return (
        f'<rdf:Description xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" rdf:about="{sub}">'
        f'<rdfs:subClassOf rdf:resource="{sup}"/></rdf:Description>'
    )


def _with_edits(source: Source, text: str, axioms: Sequence[SubClassOf]) -> str:
    """A stanza holds all that is said of its term, so each axiom goes where its subject is."""
    edits: list[TextEdit] = []
    for axiom in axioms:
        own = source.addition_edits(axiom) if isinstance(source, EditableSource) else None
        if own is None:
            raise AppendError(f"the format cannot state {render(axiom, Format.FUNCTIONAL)}")
        edits += own
    return apply_edits(text, edits)
