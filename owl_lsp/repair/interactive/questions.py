"""Chooses the question that best halves the suspects of a conflict, and puts it in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.verbalization.sentence import NameOf, Sentence
from owl_lsp.explain.verbalization.verbalizer import Verbalizer, paraphrase
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.repair.decisions import follows
from owl_lsp.repair.operations import Conflict
from owl_lsp.repair.ranking.subjects import is_subject, membership
from owl_lsp.repair.ranking.told_hierarchy import Node, links_of

_MOST_SUBJECTS = 40
_DIRECTNESS = 0.1
"""A "no" to a stated axiom settles the conflict, which is worth a split that is so much worse."""


class Question(NamedTuple):
    """Whether an axiom should hold. Invariant: either answer rules out some suspect."""

    axiom: LogicalAxiom
    suspects: int
    """How many axioms could still be the mistake in the conflict that it is about."""


def best_question(
    conflict: Conflict,
    weights: Mapping[LogicalAxiom, float],
    asked: Collection[LogicalAxiom],
    strategy: Strategy,
    budget: Budget,
) -> Question | None:
    """It asks of a suspect, or of a subsumption that several give. None if all were asked."""
    total = sum(weights.values())

    def imbalance(candidate: tuple[LogicalAxiom, frozenset[LogicalAxiom]]) -> tuple[float, str]:
        axiom, blamed = candidate
        share = sum(weight for each, weight in weights.items() if each in blamed) / total
        return round(abs(share - 0.5) + _DIRECTNESS * (axiom not in weights), 9), sort_key(axiom)

    candidates = {axiom: frozenset([axiom]) for axiom in weights}
    for axiom, path in _subsumptions(conflict.axioms):
        if 0 < len(blamed := path.intersection(weights)) < len(weights):
            candidates.setdefault(axiom, blamed)
    for axiom, blamed in sorted(candidates.items(), key=imbalance):
        if axiom in asked:
            continue
        # A "yes" clears the axioms behind a subsumption only if it can take their place.
        rest = [each for each in conflict.axioms if each not in blamed]
        if axiom in weights or follows(conflict.goal, [*rest, axiom], strategy, budget):
            return Question(axiom, len(weights))
    return None


def in_words(axiom: LogicalAxiom, name_of: NameOf) -> Sentence:
    """As in "Should every wind farm be a process?"."""
    verbalizer = Verbalizer(name_of)
    match axiom:
        case ax.SubClassOf(ex.Class() as sub, ex.Class() as sup) if sup is not NOTHING:
            return ("Should ", *verbalizer.every(sub), " be ", *verbalizer.one(sup), "?")
        case ax.ClassAssertion(ex.Class() as kind, individual):
            return ("Should ", individual, " be ", *verbalizer.one(kind), "?")
    if paraphrase(axiom, name_of) and (words := verbalizer.statement(axiom)):
        return ("Is it true that ", *words, "?")
    return ("Should this hold: ", axiom, "?")


def _subsumptions(
    axioms: Collection[LogicalAxiom],
) -> Iterator[tuple[LogicalAxiom, frozenset[LogicalAxiom]]]:
    """Each that the told hierarchy of the axioms shows, with those on a shortest path to it."""
    parents: dict[Node, list[tuple[Node, LogicalAxiom]]] = defaultdict(list)
    for axiom in axioms:
        for below, above in links_of(axiom).edges:
            parents[below].append((above, axiom))
    for subject in filter(is_subject, list(parents)[:_MOST_SUBJECTS]):
        paths: dict[Node, frozenset[LogicalAxiom]] = {subject: frozenset()}
        reached = [subject]
        for node in reached:
            for above, axiom in parents.get(node, ()):
                if above not in paths:
                    paths[above] = paths[node] | {axiom}
                    reached.append(above)
                    if isinstance(above, ex.Class):
                        yield membership(subject, above), paths[above]
