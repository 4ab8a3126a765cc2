"""The user's situation, as the search for repairs takes it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from owl_lsp.ide.context import Context
from owl_lsp.ide.editing.names import definition_of, is_deprecated
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.repair.ranking.descriptions import Description
from owl_lsp.repair.settings import History, RepairSettings
from owl_lsp.syntax.source import Source
from owl_lsp.workspace.baseline import LAST_CLEAN_STATE, Baseline
from owl_lsp.workspace.ownership import is_upstream
from owl_lsp.workspace.project import Project


def repair_settings(
    context: Context, keep: Iterable[LogicalAxiom] = (), remove: Iterable[LogicalAxiom] = ()
) -> RepairSettings:
    """For one request. `keep` and `remove` outweigh what owl-lsp.toml says of the same axioms."""
    project = context.project
    keep, remove, tests = set(keep), list(remove), project.tests()
    kept = keep.union(project.kept_axioms()).difference(remove)
    removed = dict.fromkeys([*remove, *project.removed_axioms()])
    sources = project.sources.items()
    upstream = [source for uri, source in sources if is_upstream(project, uri)]
    read_only = [source for uri, source in sources if not project.is_editable(uri)]
    return RepairSettings(
        weights=project.config.weights,
        axiom_type_weights=project.config.axiom_type_weights,
        keep=lambda axiom: (
            axiom in kept or axiom not in project.logical_axioms or _is_stated(axiom, read_only)
        ),
        remove=[each for each in removed if each not in kept and project.editable(each)],
        entailed=[test.axiom for test in tests if test.entailed],
        not_entailed=[test.axiom for test in tests if not test.entailed],
        confidence=project.confidence,
        mappings=project.mapping_axioms,
        history=_history(context.baseline),
        is_upstream=lambda axiom: _is_stated(axiom, upstream),
        can_write=project.can_write,
        describe=partial(describe, project),
        hierarchy=context.told_hierarchy,
    )


def describe(project: Project, entity: Entity) -> Description:
    """In English where there is a choice, since that is the grammar that ranking knows."""
    iri = entity.iri
    return Description(
        project.label(iri, ["en"]), definition_of(project, iri, ["en"]), is_deprecated(project, iri)
    )


def _is_stated(axiom: LogicalAxiom, sources: Iterable[Source]) -> bool:
    return any(axiom in source.axioms for source in sources)


def _history(baseline: Baseline | None) -> History:
    if baseline is None:
        return History()
    state = "the earlier text" if baseline.name == LAST_CLEAN_STATE else baseline.name
    return History(baseline.name, state, baseline.new, baseline.removed, baseline.is_clean)
