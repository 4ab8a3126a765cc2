"""Phrases of English that several messages use."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.explain.verbalization.sentence import Sentence, listed
from owl_lsp.model import expressions
from owl_lsp.model.terms import Term

KIND_NAMES: dict[type[expressions.Entity], str] = {
    expressions.Class: "class",
    expressions.ObjectProperty: "object property",
    expressions.DataProperty: "data property",
    expressions.AnnotationProperty: "annotation property",
    expressions.Datatype: "datatype",
    expressions.NamedIndividual: "individual",
}


def counted(number: int, noun: str) -> str:
    """As in "1 class" and "1,200 classes"."""
    if number == 1:
        return f"1 {noun}"
    plural = noun[:-1] + "ies" if noun[-1] == "y" else noun + ("es" if noun[-1] == "s" else "s")
    return f"{number:,} {plural}"


def some_of(terms: Sequence[Term], most: int = 3) -> Sentence:
    """As in "A, B, C and 5 more"."""
    if len(terms) <= most + 1:
        return listed([(term,) for term in terms])
    return listed([*((term,) for term in terms[:most]), (f"{len(terms) - most:,} more",)])
