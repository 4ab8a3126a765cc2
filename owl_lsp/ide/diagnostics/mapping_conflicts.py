"""The findings about correspondences that cause a contradiction."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, Restatement, subject_of
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.presentation.words import counted
from owl_lsp.ide.repairs.settings import repair_settings
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.terms import sort_key
from owl_lsp.repair.mappings.network import MappingConflict, Network


def mapping_findings(context: Context, budget: Budget) -> Iterator[Finding]:
    """One for each row or cell in a conflict, those in the most conflicts first."""
    reasoner = context.reasoner
    network = Network(reasoner, repair_settings(context), budget)
    try:
        faults = network.faults(reasoner.coherence(budget))
    except UndecidedError as error:
        yield context.undecided(("which correspondences are at fault",), str(error))
        faults = network.faults_so_far()
    by_mapping: dict[LogicalAxiom, list[MappingConflict]] = {}
    for fault in faults:
        for mapping in fault.conflict:
            by_mapping.setdefault(mapping, []).append(fault)
    for mapping in sorted(by_mapping, key=lambda each: (-len(by_mapping[each]), sort_key(each))):
        yield (finding := _finding(mapping, by_mapping[mapping]))
        for number in range(1, len(context.project.occurrences_of(mapping))):
            anchors = (Restatement(mapping, number),)
            yield finding._replace(subject=f"{finding.subject} {number}", anchors=anchors)


def _finding(mapping: LogicalAxiom, faults: list[MappingConflict]) -> Finding:
    goal, entity, conflict, justification = faults[0]
    effect: Sentence = (entity, " unsatisfiable") if entity else ("the network inconsistent",)
    headline = (mapping, " makes ", *effect)
    if len(conflict) > 1:
        headline += (f", together with {counted(len(conflict) - 1, 'other correspondence')}",)
    if len(faults) > 1:
        headline += (f" (1 of its {len(faults):,} conflicts)",)
    others = sorted(conflict - {mapping}, key=sort_key)
    return Finding(
        "incoherent-mapping",
        subject_of(mapping),
        headline,
        (mapping,),
        Target(goal, mapping=mapping),
        (frozenset(justification),),
        tuple((other, ("It conflicts with ", other)) for other in others),
    )
