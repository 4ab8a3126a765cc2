"""The edits that state further axioms, each in the user's own file where it fits best."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.ide.context import Context
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity, NamedIndividual, signature
from owl_lsp.syntax.source import TextEdit
from owl_lsp.workspace.ownership import is_upstream


def addition_edits(context: Context, axioms: Iterable[LogicalAxiom]) -> dict[str, list[TextEdit]]:
    """Empty if some axiom fits in no file, or two would need edits that overlap."""
    edits: dict[str, list[TextEdit]] = {}
    for axiom in axioms:
        if (found := _edits_for(context, axiom)) is None:
            return {}
        uri, own = found
        earlier = edits.setdefault(uri, [])
        if any(
            a.span.start < b.span.end and b.span.start < a.span.end for a in own for b in earlier
        ):
            return {}
        earlier += own
    return edits


def _edits_for(context: Context, axiom: LogicalAxiom) -> tuple[str, list[TextEdit]] | None:
    project = context.project
    names: list[Entity] = sorted(signature(axiom), key=lambda e: not isinstance(e, NamedIndividual))
    homes = (at.uri for at in map(context.places.definition, names) if at)
    for uri in dict.fromkeys((*homes, project.root)):
        source = None if is_upstream(project, uri) else project.editable_source(uri)
        if source and not source.is_mapping and (edits := source.addition_edits(axiom)):
            return uri, edits
    return None
