"""Reports the roots that have one cause as one fault with its victims."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.roots.causes import DOMAINS_AND_RANGES, cause_keys, groups_by_cause
from owl_lsp.explain.roots.dependency_graph import DependencyGraph, Status
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import FAULT_CODES, Finding
from owl_lsp.ide.diagnostics.policy import Policy
from owl_lsp.ide.diagnostics.unsatisfiable import is_unsatisfiable
from owl_lsp.ide.presentation.words import counted
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class, Entity

_MOST_VICTIMS_NAMED = 10
_MOST_FOR_NOTES = 20_000


class Faults:
    """Groups the findings about roots. The first of a group stands for the fault.

    Each root keeps a finding and its fingerprint. Roots that would differ in severity, or of
    which only one is new, are never grouped, so a fault hides no error behind a milder one.
    """

    def __init__(self) -> None:
        self.groups: list[list[Entity]] = []
        """Those of the latest call, with lone roots too."""
        self._keys: dict[Finding, list[Hashable]] = {}

    def grouped(
        self, findings: Sequence[Finding], graph: DependencyGraph | None, policy: Policy
    ) -> list[Finding]:
        roots = {
            each.entity: each
            for each in findings
            if each.entity and each.status not in (None, Status.DERIVED) and each.justifications
        }
        self._keys = {each: self._keys.get(each) or _keys(each) for each in roots.values()}
        self.groups = groups_by_cause(
            {
                root: [(each.code, each.is_new, key) for key in self._keys[each]]
                for root, each in roots.items()
                if not policy.accepts(each.fingerprint)
            }
        )
        reworded: dict[Finding, Finding] = {}
        for group in self.groups:
            first, *victims = (roots[root] for root in group)
            if victims or first.blamed:
                reworded[first] = _fault(first, group, graph)
            for victim in victims:
                reworded[victim] = _victim(victim, group[0])
        return [reworded.get(each, each) for each in findings] if reworded else list(findings)


def guard_notes(
    context: Context, findings: Sequence[Finding], budget: Budget
) -> dict[LogicalAxiom, str]:
    """For each domain or range that a fault breaks, how many other uses obey it."""
    faults = (each for each in findings if each.code in FAULT_CODES)
    axioms = (axiom for each in faults for one in each.justifications[:1] for axiom in one)
    guards, notes = {axiom for axiom in axioms if isinstance(axiom, DOMAINS_AND_RANGES)}, {}
    # A single check of a large ontology would take notably longer for the index of uses.
    is_cheap = context.options.expects_edits or len(context.reasoner.axioms) <= _MOST_FOR_NOTES
    if guards and is_cheap and context.options.notes_guards:
        from owl_lsp.ide.repairs.notes import guard_note

        with suppress(UndecidedError):
            for axiom in guards:
                budget.check()
                notes[axiom] = guard_note(context, axiom)
    return {axiom: note for axiom, note in notes.items() if note}


def _keys(root: Finding) -> list[Hashable]:
    assert root.entity is not None
    return list(cause_keys(root.entity, root.justifications[0], root.blamed))


def _fault(first: Finding, group: list[Entity], graph: DependencyGraph | None) -> Finding:
    headline, victims = is_unsatisfiable(group[0]), group[1:]
    count, has_property = graph.affected_by(group) if graph else (0, False)
    if more := max(count, len(group)) - 1:
        noun = "more entity" if has_property or type(group[0]) is not Class else "more class"
        headline += (f", with {counted(more, noun)}",)
    if victims and not first.blamed:
        headline += (f" ({len(group):,} roots with one cause)",)
    notes: list[tuple[Entity, Sentence]] = [
        (victim, (victim, " is unsatisfiable for the same reason"))
        for victim in victims[:_MOST_VICTIMS_NAMED]
    ]
    if rest := len(victims[_MOST_VICTIMS_NAMED:]):
        notes.append(
            (victims[_MOST_VICTIMS_NAMED], (f"The same holds for {counted(rest, 'more root')}",))
        )
    return first._replace(headline=headline, notes=tuple(notes))


def _victim(victim: Finding, first: Entity) -> Finding:
    assert victim.entity is not None
    return victim._replace(
        headline=(*is_unsatisfiable(victim.entity), " for the same reason as ", first),
        same_cause_as=first,
    )
