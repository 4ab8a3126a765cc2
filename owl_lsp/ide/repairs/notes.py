"""What an explanation can say of an axiom without any reasoning."""

from __future__ import annotations

from typing import TYPE_CHECKING

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.repair.ranking.guards import ENDS, Guards

if TYPE_CHECKING:
    from owl_lsp.ide.context import Context


def guard_note(context: Context, axiom: LogicalAxiom) -> str:
    """As in "61 other uses obey it". It is empty for all but a domain or range that some obey."""
    if type(axiom) not in ENDS:
        return ""
    uses = Guards(context.told_hierarchy).compliance(axiom)
    return f"{uses.in_words} it" if uses.obeying else ""
