"""Edits to an axiom in functional syntax."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Annotation
from owl_lsp.syntax.edits.insertion import end_of_line
from owl_lsp.syntax.edits.spelling import FileNames, Speller, one_line
from owl_lsp.syntax.edits.splices import Splices
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.functional.tokens import TOKEN
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.lexicon import indentation
from owl_lsp.syntax.text.reading import Stated


def change_statement(
    block: Block, stated: Stated, new: Sequence[Axiom], owner: int, names: FileNames, out: Splices
) -> None:
    """The first new axiom takes the old one's place, and each other a line after it."""
    _, start, end, _ = stated
    if not new:
        out.replace(start, end, "", owner, TOKEN)
        return
    text, node = block.text, names.document.parsed.node_of(block, stated)
    speller = Speller(names, Format.FUNCTIONAL, text, node)
    annotations = "".join(
        one_line(text, child.start, child.end, TOKEN) + " "
        for child in node.children
        if isinstance(child.term, Annotation)
    )
    first, *others = (speller.axiom(axiom).replace("(", "(" + annotations, 1) for axiom in new)
    out.rewrite(start, end, first, owner, TOKEN)
    new_line = names.document.line_end + indentation(text, start)
    for other in others:
        out.insert(end_of_line(text, end) or end, new_line + other, owner)
