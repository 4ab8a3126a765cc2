"""The frames and sections in which an axiom can be stated."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.syntax.manchester.keywords import READ_ONLY_SECTIONS, SECTIONS, Shape
from owl_lsp.syntax.manchester.layout import (
    CHARACTERISTIC_OF,
    FRAME_OF_ENTITY,
    FRAME_OF_LIST,
    layout,
)
from owl_lsp.syntax.render.layout import Part, Piece, joined, reading_order
from owl_lsp.syntax.render.names import FULL_IRIS

_FACTS = (ax.ObjectPropertyAssertion, ax.DataPropertyAssertion)
_NEGATIVE_FACTS = (ax.NegativeObjectPropertyAssertion, ax.NegativeDataPropertyAssertion)


class Placement(NamedTuple):
    """A frame and section in which an axiom can be stated, with the item that states it there.

    Without a subject, the item follows the frame's keyword, which is then the section's too. The
    parts in `item` are those of the axiom.
    """

    frame: str
    subject: Term | None
    section: str
    item: list[Piece]

    @property
    def is_readable(self) -> bool:
        """OWL API reads no frame of an inverse property, although it writes such frames."""
        return not isinstance(self.subject, ex.ObjectInverseOf)


def placements(axiom: ax.Axiom, order: Sequence[int] | None = None) -> list[Placement]:
    """The best first: a frame of a name or a list, then one of an expression."""
    order = order or reading_order(axiom, axiom.parts)
    found = _special(axiom, order) or _in_sections(axiom, order)
    if type(axiom) in FRAME_OF_LIST:
        operands = [Part(n) for n in order] * (
            2 if len(order) == 1 and not axiom._repeats_matter else 1
        )
        keyword = FRAME_OF_LIST[type(axiom)]
        found.append(Placement(keyword, None, keyword, joined(operands, ", ")))
    unnamed = (ex.ClassExpression, ex.ObjectPropertyExpression)
    return sorted(
        found, key=lambda p: isinstance(p.subject, unnamed) and not isinstance(p.subject, ex.Entity)
    )


def _special(axiom: ax.Axiom, order: Sequence[int]) -> list[Placement]:
    kind = type(axiom)
    if isinstance(axiom, ax.Declaration):
        keyword = FRAME_OF_ENTITY[type(axiom.entity)]
        return [Placement(keyword, axiom.entity, keyword, [Part(0)])]
    if isinstance(axiom, ax.DLSafeRule):
        return [Placement("Rule", None, "Rule", layout(axiom, FULL_IRIS, order)[1:])]
    if kind in CHARACTERISTIC_OF:
        frame = "DataProperty" if kind is ax.FunctionalDataProperty else "ObjectProperty"
        return [Placement(frame, axiom.parts[0], "Characteristics", [CHARACTERISTIC_OF[kind]])]
    item: list[Piece] = [Part(0), " ", Part(2)]
    if kind in (*_FACTS, *_NEGATIVE_FACTS):
        negation = ["not "] if kind in _NEGATIVE_FACTS else []
        return [Placement("Individual", axiom.parts[1], "Facts", [*negation, *item])]
    if isinstance(axiom, ax.AnnotationAssertion):
        return [Placement("Individual", axiom.subject, "Annotations", item)]
    return []


def _in_sections(axiom: ax.Axiom, order: Sequence[int]) -> list[Placement]:
    parts = axiom.parts
    is_chain = bool(parts) and isinstance(parts[0], ex.ObjectPropertyChain)
    found: list[Placement] = []
    for frame, sections in SECTIONS.items():
        for keyword, rule in sections.items():
            if rule.axiom is not type(axiom) or is_chain != (rule.shape is Shape.CHAIN):
                continue
            if (frame, keyword) in READ_ONLY_SECTIONS:
                continue
            if rule.shape is Shape.LIST:
                members = joined([Part(number) for number in order[1:]], ", ")
                found.append(Placement(frame, parts[0], keyword, members))
            elif len(parts) == 2:
                subjects = {Shape.PAIR: order, Shape.SUBJECT_FIRST: [0]}.get(rule.shape, [1])
                found += [Placement(frame, parts[n], keyword, [Part(1 - n)]) for n in subjects]
    return sorted(found, key=lambda placement: placement.section == "Individuals")
