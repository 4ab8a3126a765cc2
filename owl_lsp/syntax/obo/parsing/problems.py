"""Warnings about well-formed clauses that do not mean what they seem to."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from owl_lsp.syntax.obo.clauses import Kind, LineProblem
from owl_lsp.syntax.obo.stanzas import Content
from owl_lsp.syntax.obo.tags import CHARACTERISTICS, DEFINING_TAGS, ORDER, SHAPES

INSTANCES_IGNORED = (
    "Instances are reasoned with here, but OWL API (Protégé, ROBOT) stops reading at this line, "
    "and drops the rest of the file when it saves."
)


def warnings_of(kind: Kind | None, content: Content) -> Iterator[LineProblem]:
    usual = _USUAL[kind or Kind.TERM]
    for clause in content.clauses:
        if clause.tag not in usual and (message := _about(clause.tag, kind or Kind.TERM)):
            end = clause.start + len(clause.tag) + 1
            yield LineProblem(clause.line, clause.start, end, message, "unsupported-axiom")


_USUAL = {kind: frozenset(tags) for kind, tags in ORDER.items()}
_USUAL[Kind.TYPEDEF] -= frozenset(DEFINING_TAGS)
_SHARED = ("is_a", "equivalent_to", "disjoint_from")
_LOGICAL = {
    Kind.HEADER: ("import", "idspace", "owl-axioms"),
    Kind.TERM: (*_SHARED, *DEFINING_TAGS, "relationship"),
    Kind.TYPEDEF: (
        *_SHARED,
        *CHARACTERISTICS,
        *("domain", "range", "inverse_of", "transitive_over"),
        *("holds_over_chain", "equivalent_to_chain"),
    ),
    Kind.INSTANCE: ("instance_of", "relationship"),
}


@lru_cache(maxsize=256)
def _about(tag: str, kind: Kind) -> str | None:
    """Any unknown tag is an annotation, so a misspelt one would silently state nothing."""
    from difflib import get_close_matches

    if kind is Kind.TYPEDEF and tag in DEFINING_TAGS:
        return f"OWL has no `{tag}` for relations, so this line is left out."
    if tag in SHAPES[kind]:
        return None
    for other, tags in _LOGICAL.items():
        if tag in tags:
            home = "the header" if other is Kind.HEADER else f"a [{other.value}] stanza"
            return f"`{tag}:` belongs in {home}. Here it is only an annotation."
    close = get_close_matches(tag[:40].lower(), _LOGICAL[kind], n=1, cutoff=0.75)
    if close:
        return f"The tag `{tag[:40]}:` is only an annotation. Did you mean `{close[0]}:`?"
    return None
