"""Changes to axioms as the smallest changes to the text that states them."""

from owl_lsp.syntax.edits.addition import add_axiom_edit
from owl_lsp.syntax.edits.planning import PlaceEdit, edits_for

__all__ = ["PlaceEdit", "add_axiom_edit", "edits_for"]
