"""The blocks that state each axiom of a text, and the statements that use each entity."""

from __future__ import annotations

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity
from owl_lsp.model.interning import Fields, is_term
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.reading import Stated

AxiomIndex = dict[Axiom, tuple[Block, ...]]


def enter(index: AxiomIndex, block: Block, replaced: Block | None) -> list[Axiom]:
    """Returns the axioms that are new. The replaced block must still be given to `strike`."""
    only_here: tuple[Block, ...] = (block,)
    new = []
    for stated in block.reading.stated:
        axiom = stated[0]
        blocks = index.get(axiom)
        if blocks is None:
            index[axiom] = only_here
            new.append(axiom)
        elif len(blocks) == 1 and blocks[0] is replaced:
            index[axiom] = only_here
        elif blocks[-1] is not block:
            index[axiom] = blocks + only_here
    return new


def strike(index: AxiomIndex, block: Block) -> list[Axiom]:
    """Returns the axioms that no other block states."""
    gone = []
    for stated in block.reading.stated:
        axiom = stated[0]
        blocks = index.get(axiom)
        if blocks is None or not any(each is block for each in blocks):
            continue
        if len(blocks) > 1:
            index[axiom] = tuple([other for other in blocks if other is not block])
        else:
            del index[axiom]
            gone.append(axiom)
    return gone


def first_uses(block: Block) -> dict[Entity, Stated]:
    uses: dict[Entity, Stated] = {}
    for stated in block.reading.stated:
        pending: list[Fields] = [stated[0].fields, stated[3]]
        for fields in pending:
            for field in fields:
                if isinstance(field, tuple):
                    pending.append(field)
                elif is_term(field) and not field._is_entity:
                    pending.append(field.fields)
                elif is_term(field) and field not in uses:
                    uses[field] = stated
    return uses
