"""What a rewrite is given, and what it gives."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from owl_lsp.explain.names import names_in
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy


class RewriteContext(NamedTuple):
    """One axiom of a justification, in its setting. Invariant: `others` is the rest of it."""

    axiom: LogicalAxiom
    others: Sequence[LogicalAxiom]
    goal: LogicalAxiom
    hierarchy: ToldHierarchy
    replaced: Collection[LogicalAxiom] = ()
    """If the axiom is new since a baseline, the axioms that have been removed since."""

    def peers(self) -> list[LogicalAxiom]:
        """The ontology's other axioms of the same kind about the same subject."""
        subject = self.axiom.parts[0]
        stated = (each for name in names_in(subject)[:1] for each in self.hierarchy.using(name))
        alike = (a for a in stated if type(a) is type(self.axiom) and a.parts[0] is subject)
        return sorted((each for each in alike if each is not self.axiom), key=sort_key)


class Proposal(NamedTuple):
    """Changes that might end a conflict. Invariant: no reasoner has checked them yet."""

    title: Sentence
    changes: tuple[Change, ...]
    suits_plans: bool = False
    """Of several changes: whether each mends a fault, or the axioms clash with each other."""
    is_vacuous: bool = False
    """Whether it widens a guard so far that the guard checks nothing."""
