"""What speaks for and against an axiom being the mistake.

Logic gives the candidates and cannot choose among them. Each piece of evidence has a weight,
which is the natural logarithm of the factor by which it makes the mistake less likely.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import islice
from math import lgamma, log, log1p
from typing import NamedTuple

from owl_lsp.explain.names import names_in
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, EquivalentClasses, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.repair.ranking.descriptions import Descriptions
from owl_lsp.repair.ranking.guards import ENDS, Guards, ends_among, uses_in
from owl_lsp.repair.ranking.told_hierarchy import Node, ToldHierarchy, links_of
from owl_lsp.repair.settings import RepairSettings

FURTHER_MISTAKE = 0.5
"""The weight of one more mistake of a kind that was made already."""

_STRONG, _WEAK = 2.0, 1.0
"""Evidence that makes a mistake about seven times, or three times, more or less likely."""
_USUAL_CHILDREN = 3
"""A parent with so many children gets no credit for them, nor blame."""
_MOST_WEIGHED = 4
"""Of a change to many axioms alike, so many are weighed."""


class Evidence(NamedTuple):
    """One observation. Invariant: the weight is negative if it marks the axiom as wrong."""

    weight: float
    reason: Sentence
    """A few words that are true of the ontology."""
    kind: Hashable = None
    """What the mistake shares with others that one misunderstanding would cause."""
    guard: LogicalAxiom | None = None
    """For a misuse, the guard that it breaks."""


class EvidenceFinder:
    """Weighs changes by the rest of the ontology.

    Invariant: it takes no reasoning, and knows no ontology and no name.
    """

    def __init__(self, hierarchy: ToldHierarchy, settings: RepairSettings, for_plan: bool) -> None:
        self.guards = Guards(hierarchy)
        self._hierarchy = hierarchy
        self._texts = Descriptions(settings.describe)
        self._for_plan = for_plan

    def of(self, changes: Sequence[Change], conflict: Sequence[LogicalAxiom]) -> list[Evidence]:
        """Several changes are as unlikely as the least likely of them."""
        found = (list(self._of(change, conflict)) for change in changes[:_MOST_WEIGHED])
        return max(found, key=total_weight)

    def _of(self, change: Change, conflict: Sequence[LogicalAxiom]) -> Iterator[Evidence]:
        old, new = change
        yield from self._of_deprecation(change)
        if type(old) in ENDS:
            yield from self._of_guard(old)
            return
        misuse = list(self._of_misuse(change, conflict))
        yield from misuse
        yield from self._of_disjointness(change, conflict)
        edges = [edge for edge in links_of(old).edges if _is_subsumption(*edge)]
        kept = {edge for axiom in new for edge in links_of(axiom).edges}
        if cut := [edge for edge in edges if edge not in kept]:
            yield from max((list(self._of_parent(*edge)) for edge in cut), key=total_weight)
        elif isinstance(old, EquivalentClasses) and not misuse:
            # A definition that agrees with its text was meant as a whole.
            genera = (edge for edge in edges if edge[0] is old.operands[0])
            wordings = (each for edge in genera for each in self._of_wording(*edge))
            yield from islice((each for each in wordings if each.weight > 0), 1)

    def _of_deprecation(self, change: Change) -> Iterator[Evidence]:
        """What is said of a live entity in terms of a deprecated one is left over."""
        names = names_in(change.old)
        kept = {name for axiom in change.new for name in names_in(axiom)}
        if names and not self._texts.is_deprecated(names[0]):
            for name in names:
                if name not in kept and self._texts.is_deprecated(name):
                    yield Evidence(-_STRONG, (name, " is deprecated"))
                    return

    def _of_guard(self, guard: LogicalAxiom) -> Iterator[Evidence]:
        """A wrong guard is unlikely to be obeyed by many uses and broken by just a few."""
        noun, uses = ENDS[type(guard)], self.guards.compliance(guard)
        if uses.obeying:
            obeying, breaking = uses.support, max(1, uses.breaking)
            weight = lgamma(obeying + breaking + 1) - lgamma(obeying + 1) - lgamma(breaking + 1)
            if not self._for_plan:
                # A plan pays for each of the other misuses, and a single fix does not.
                weight = max(0.0, weight - FURTHER_MISTAKE * (breaking - 1))
            yield Evidence(weight, (f"{uses.in_words} this {noun}",))
        elif links_of(guard).edges and uses.is_all and (count := uses.breaking + uses.other) > 1:
            yield Evidence(-_WEAK, (f"none of the {count:,} uses is stated to fit this {noun}",))
        for role, end in links_of(guard).edges[:1]:
            [name] = ex.signature(role)
            classes = (each for each in self._hierarchy.parents(role) if type(each) is ex.Class)
            named = [each for each in classes if self._texts.mentions(name, each)]
            if end in named:
                yield Evidence(_STRONG, ("the text of ", name, " names ", end))
            elif named:
                yield Evidence(-_WEAK, ("the text of ", name, " names ", min(named, key=sort_key)))

    def _of_misuse(self, change: Change, conflict: Sequence[LogicalAxiom]) -> Iterator[Evidence]:
        """A use that breaks a guard which others obey."""
        kept = {use for axiom in change.new for use in uses_in(axiom)}
        broken = [
            (self.guards.compliance(guard), guard, use)
            for use in uses_in(change.old)
            if use not in kept
            for guard in ends_among(conflict)
            if self.guards.is_suspect(use, guard)
        ]
        if broken:
            uses, guard, use = max(broken, key=lambda each: each[0].support)
            what = (f" the {ENDS[type(guard)]} of ", guard.parts[0])
            reason = (uses.in_words if uses.obeying else "it does not fit", *what)
            yield Evidence(-min(_STRONG, log1p(uses.support)), reason, use.property, guard)

    def _of_disjointness(
        self, change: Change, conflict: Sequence[LogicalAxiom]
    ) -> Iterator[Evidence]:
        """Siblings are made disjoint on purpose, and often all of them at once."""
        for group in links_of(change.old).apart[:1]:
            named = {name for each in conflict if each is not change.old for name in names_in(each)}
            members = list(group) if len(group) == 2 else [m for m in group if m in named]
            parents = [set(self._named_parents(each)) for each in members]
            if third := self._hierarchy.common_disjoints(members):
                yield Evidence(_STRONG, ("both are also disjoint with ", min(third, key=sort_key)))
            elif len(members) > 1 and (shared := set.intersection(*parents)):
                yield Evidence(_WEAK, ("they are siblings under ", min(shared, key=sort_key)))

    def _of_parent(self, child: Node, parent: Node) -> Iterator[Evidence]:
        yield from self._of_wording(child, parent)
        if len(self._named_parents(child)) > 1:
            yield Evidence(0.0, (child, " has another parent"), parent)
        elif isinstance(child, ex.Class):
            yield Evidence(_WEAK, (child, " would be left without a parent"))
        # A slip lands on any class, while a parent that was meant tends to have other children.
        siblings = [each for each in self._hierarchy.children(parent) if each is not child]
        count = sum(type(each) is type(child) for each in siblings)
        weight = _WEAK / 2 * log((1 + count) / _USUAL_CHILDREN)
        if weight > 0:
            yield Evidence(weight, (f"{count:,} others are stated to be under ", parent))
        elif not count:
            yield Evidence(weight, ("nothing else of its kind is stated to be under ", parent))
        if any(each in self._hierarchy.told_disjoints(child) for each in siblings):
            yield Evidence(_WEAK, (child, " is set apart from its siblings under ", parent))

    def _of_wording(self, child: Node, parent: Node) -> Iterator[Evidence]:
        if not (isinstance(child, ex.Entity) and isinstance(parent, ex.Entity)):
            return
        others = [each for each in self._named_parents(child) if each is not parent]
        texts = self._texts
        tests = (texts.has_genus, "definition", _STRONG), (texts.share_head, "name", _WEAK)
        for agrees, words, weight in tests:
            if agrees(child, parent):
                yield Evidence(_STRONG, (f"the {words} of ", child, " agrees with it"))
                return
            for other in (each for each in others if agrees(child, each)):
                yield Evidence(-weight, (f"the {words} of ", child, " points to ", other))
                return

    def _named_parents(self, node: Node) -> list[ex.Entity]:
        parents = (each for each in self._hierarchy.parents(node) if _is_subsumption(node, each))
        return sorted((each for each in parents if isinstance(each, ex.Entity)), key=sort_key)


def total_weight(evidence: Sequence[Evidence]) -> float:
    return sum(each.weight for each in evidence)


def _is_subsumption(below: Node, above: Node) -> bool:
    """Whether the edge leads to a superclass, a type or a superproperty, and not to a value."""
    if isinstance(below, ex.Class | ex.Individual):
        return isinstance(above, ex.Class)
    return isinstance(below, ex.Entity) and not isinstance(above, ex.Class)
