"""Writes ids, clauses and stanzas as text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from owl_lsp.model.expressions import AnnotationProperty, Class, Entity, NamedIndividual
from owl_lsp.syntax.obo.clauses import Kind, escape
from owl_lsp.syntax.obo.phrasing import Line, Phrase, id_of
from owl_lsp.syntax.obo.scope import Scope


class Speller:
    """Writes as OWL API does: qualifiers in braces, and then the labels after a `!`."""

    def __init__(self, scope: Scope, label_of: Callable[[str], str | None]) -> None:
        self._scope = scope
        self._label_of = label_of

    def id(self, entity: Entity) -> str:
        return escape(id_of(entity, self._scope) or entity.iri)

    def clause(self, line: Line, annotations: Iterable[str] = ()) -> str:
        """`annotations` are further qualifiers, as they are written."""
        values = " ".join(map(self.id, line.values)) or "true"
        pairs = [*(f'{key}="{escape(value)}"' for key, value in line.qualifiers), *annotations]
        braces = f" {{{', '.join(pairs)}}}" if pairs else ""
        return f"{line.tag}: {values}{braces}"

    def comment(self, values: Sequence[Entity]) -> str:
        """With its leading space. A shorthand before the target is not explained."""
        named = [each for each in values[:-1] if ":" in self.id(each)] + list(values[-1:])
        labels = [self._label_of(each.iri) for each in named]
        if not labels or not labels[-1]:
            return ""
        return comment_of(" ".join(filter(None, labels)))

    def summary(self, phrase: Phrase) -> str:
        """On one line, after the id and the label of its stanza."""
        label = self._label_of(phrase.subject.iri)
        subject = self.id(phrase.subject) + (f" ({' '.join(label.split())})" if label else "")
        lines = (self.clause(line) + self.comment(line.values) for line in phrase.lines)
        return f"{subject} {'; '.join(lines)}"

    def stanza_head(self, entity: Entity) -> list[str]:
        lines = [f"[{kind_of(entity).value}]", f"id: {self.id(entity)}"]
        if label := self._label_of(entity.iri):
            lines[-1] += comment_of(label)
        return lines + ["is_metadata_tag: true"] * isinstance(entity, AnnotationProperty)


def comment_of(label: str) -> str:
    return " ! " + " ".join(label.split())


def kind_of(entity: Entity) -> Kind:
    if isinstance(entity, Class):
        return Kind.TERM
    return Kind.INSTANCE if isinstance(entity, NamedIndividual) else Kind.TYPEDEF
