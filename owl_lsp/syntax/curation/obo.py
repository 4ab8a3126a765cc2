"""A new entity as an OBO stanza, and annotations as lines of one."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model.axioms import AnnotationAssertion, Axiom
from owl_lsp.model.expressions import IRI, Class, DataProperty, Entity, Literal
from owl_lsp.model.vocabulary import XSD, XSD_STRING
from owl_lsp.syntax.curation.neighbours import merged
from owl_lsp.syntax.obo.clauses import escape
from owl_lsp.syntax.obo.phrasing import id_of, phrases_of
from owl_lsp.syntax.obo.source import OboSource
from owl_lsp.syntax.obo.spelling import Speller, kind_of
from owl_lsp.syntax.obo.stanzas import Stanza
from owl_lsp.syntax.obo.statements import stanzas_of
from owl_lsp.syntax.obo.tags import ORDER, VOCABULARY
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.lexicon import LINE_END

_TAGS = {
    VOCABULARY[tag][0]: tag for tag in ("name", "namespace", "def", "is_obsolete", "replaced_by")
}
_TEXT_ESCAPES = str.maketrans({each: "\\" + each for each in '\\"'})
_BARE_ESCAPES = str.maketrans({each: "\\" + each for each in "\\!{}"})


def stanza_edits(
    source: OboSource, entity: Entity, axioms: Sequence[Axiom], after: Entity | None
) -> list[TextEdit] | None:
    parsed = source.parsed
    speller = Speller(parsed.scope, source.label_of)
    found = [_lines(source, each) for each in axioms]
    if isinstance(entity, DataProperty) or not id_of(entity, parsed.scope) or None in found:
        return None
    kind, line_end = kind_of(entity), _line_end(source)
    lines = [line for some in found for line in some or ()]
    lines.sort(key=lambda line: _rank(entity, line))
    text = line_end.join([f"[{kind.value}]", f"id: {speller.id(entity)}", *lines])
    stanzas = stanzas_of(parsed, after) if after else []
    # OWL API reads nothing that follows an instance.
    earlier = [each for each in parsed.stanzas if each.kind and each.kind.value != "Instance"]
    if not stanzas and isinstance(entity, Class):
        earlier = [each for each in earlier if each.kind and each.kind.value != "Typedef"]
    stanza = stanzas[0] if stanzas else earlier[-1]
    # Comments at the end of a stanza introduce the next.
    written = [n for n, line in enumerate(stanza.lines) if line.strip()[:1] not in ("", "!")]
    return [_after_line(stanza, written[-1] if written else 0, 2 * line_end + text)]


def annotation_edits(
    source: OboSource, entity: Entity, annotations: Sequence[AnnotationAssertion]
) -> list[TextEdit] | None:
    """Each goes after the last line whose tag comes no later."""
    stanzas = stanzas_of(source.parsed, entity)
    lines = [line for each in annotations for line in _lines(source, each) or ()]
    if not stanzas or len(lines) < len(annotations):
        return None
    clauses, edits = source.parsed.content(stanzas[0]).clauses, []
    for line in sorted(lines, key=lambda line: _rank(entity, line)):
        earlier = [c.line for c in clauses if _rank(entity, c.tag) <= _rank(entity, line)]
        edits.append(_after_line(stanzas[0], max(earlier, default=1), _line_end(source) + line))
    return merged(edits)


def label_prefix_edits(source: OboSource, entity: Entity, prefix: str) -> list[TextEdit]:
    edits = []
    for stanza in stanzas_of(source.parsed, entity):
        for clause in source.parsed.content(stanza).clauses:
            if clause.tag == "name":
                line = stanza.lines[clause.line]
                at = len(line) - len(line.partition(":")[2].lstrip())
                edits.append(TextEdit(stanza.span(clause.line, at, at), prefix))
    return edits


def _lines(source: OboSource, axiom: Axiom) -> list[str] | None:
    scope = source.parsed.scope
    speller = Speller(scope, source.label_of)
    if not isinstance(axiom, AnnotationAssertion):
        phrases = phrases_of(axiom, scope)
        lines = phrases[0].lines if phrases else ()
        return [speller.clause(line) + speller.comment(line.values) for line in lines] or None
    tag, value = _TAGS.get(axiom.property.iri), axiom.value
    if isinstance(value, IRI):
        written = escape(scope.id_of(value.iri, is_relation=False) or value.iri)
        return [
            f"{tag}: {written}"
            if tag
            else f"property_value: {speller.id(axiom.property)} {written}"
        ]
    if not isinstance(value, Literal):
        return None
    text = value.lexical.translate(_TEXT_ESCAPES if tag in (None, "def") else _BARE_ESCAPES)
    if tag is None:
        datatype = (XSD_STRING if value.language else value.datatype).replace(XSD, "xsd:")
        return [f'property_value: {speller.id(axiom.property)} "{text}" {datatype}']
    header = source.parsed.content(source.parsed.stanzas[0]).clauses
    if tag == "namespace" and any(
        c.tag == "default-namespace" and text in c.values for c in header
    ):
        is_written = any(f"\nnamespace: {text}" in each.text for each in source.parsed.stanzas)
        return [f"namespace: {text}"] * is_written
    return [f'def: "{text}" []' if tag == "def" else f"{tag}: {text}"]


def _rank(entity: Entity, line: str) -> int:
    order, tag = ORDER[kind_of(entity)], line.partition(":")[0]
    return order.index(tag) if tag in order else len(order)


def _after_line(stanza: Stanza, number: int, text: str) -> TextEdit:
    end = len(stanza.lines[number])
    return TextEdit(stanza.span(number, end, end), text)


def _line_end(source: OboSource) -> str:
    found = LINE_END.search(source.parsed.stanzas[0].text or source.text)
    return found[0] if found else "\n"
