"""What to tell the user, and the other project, of a mistake that seems to lie upstream."""

from __future__ import annotations

from owl_lsp.ide.context import Context
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.repair.results import UpstreamSuspect
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render
from owl_lsp.workspace.ownership import is_upstream
from owl_lsp.workspace.vfs import uris

_MOST_AXIOMS = 15


def upstream_files(context: Context, axioms: list[LogicalAxiom]) -> list[str]:
    """The names of the upstream files that state any of the axioms."""
    project = context.project
    return [
        uris.file_name(uri)
        for uri, source in project.sources.items()
        if is_upstream(project, uri) and any(axiom in source.axioms for axiom in axioms)
    ]


def upstream_note(context: Context, suspect: UpstreamSuspect) -> str:
    """One sentence, to stand beside the repair."""
    naming = context.naming.among(suspect.justification)
    files = ", ".join(upstream_files(context, [suspect.axiom]))
    return f"The likeliest mistake is upstream, in {files}: {naming.text(suspect.axiom)}."


def upstream_report(context: Context, suspect: UpstreamSuspect) -> str:
    """A text for the other project's tracker. It names no folder of the user's."""
    naming = context.naming.among([suspect.goal, *suspect.justification])
    others = [each for each in suspect.justification if each is not suspect.axiom]
    if suspect.goal is INCONSISTENCY:
        effect = "makes our ontology inconsistent"
    elif isinstance(suspect.goal, SubClassOf) and suspect.goal.sup is NOTHING:
        effect = f"makes {naming.text(suspect.goal.sub)} unsatisfiable"
    else:
        effect = f"entails {naming.text(suspect.goal)}, which we do not want"
    lines = [
        f"This axiom in {', '.join(upstream_files(context, [suspect.axiom]))} seems to be wrong:",
        f"    {naming.text(suspect.axiom)}",
        f"    {render(suspect.axiom, Format.FUNCTIONAL)}",
        f"{'Together with these axioms it' if others else 'It'} {effect}{':' if others else '.'}",
        *(f"    {naming.text(each)}" for each in others[:_MOST_AXIOMS]),
        *([f"    and {len(others) - _MOST_AXIOMS:,} more"] * (len(others) > _MOST_AXIOMS)),
        f"Suggested change: {naming.sentence(suspect.title)}",
    ]
    return "\n".join(lines)
