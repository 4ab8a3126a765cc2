"""The table of common mistakes, each with its remedy (Kalyanpur 2006, 6.5)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.repair.ranking.guards import ENDS
from owl_lsp.repair.ranking.told_hierarchy import Node, links_of, walk
from owl_lsp.repair.rewrites import rewrites
from owl_lsp.repair.rewrites.context import Proposal, RewriteContext
from owl_lsp.repair.rewrites.retyping import retyped_literals


class Pitfall(NamedTuple):
    """A common mistake. Invariant: its remedy is proposed only where its sign shows."""

    price: float
    """What the remedy costs before its losses are counted: less for a likelier mistake."""
    remedy: Callable[[RewriteContext], Iterable[Proposal]]
    reason: str
    sign: Callable[[RewriteContext], bool] = lambda _: True


def shares_definition(context: RewriteContext) -> bool:
    """Two classes that are disjoint have one definition."""
    return bool(rewrites.same_definitions(context))


def separates_ancestor(context: RewriteContext) -> bool:
    """A class is disjoint with one that is stated to be above it, and not as one of a series."""
    return any(
        set(walk([each], lambda node: _named_parents(node, context))).intersection(group) != {each}
        for group in links_of(context.axiom).apart
        if not context.hierarchy.common_disjoints(_involved(group, context))
        for each in _involved(group, context)
    )


def separates_non_siblings(context: RewriteContext) -> bool:
    """Disjointness is usually stated among siblings or in a series, and this is neither."""
    for group in links_of(context.axiom).apart:
        members = _involved(group, context)
        parents = [_named_parents(each, context) for each in members]
        if any(parents) and not set.intersection(*parents):
            return not context.hierarchy.common_disjoints(members)
    return False


def is_second_parent(context: RewriteContext) -> bool:
    """A class or an individual is put under a class, and also elsewhere."""
    return isinstance(context.axiom, ax.SubClassOf | ax.ClassAssertion) and any(
        not context.hierarchy.are_in_line(above, other)
        for below, above in links_of(context.axiom).edges
        if isinstance(above, ex.Class)
        for other in _named_parents(below, context)
    )


def is_domain_or_range(context: RewriteContext) -> bool:
    return type(context.axiom) in ENDS


PITFALLS = (
    Pitfall(0.1, rewrites.earlier_form, "it replaced that axiom"),
    Pitfall(0.3, retyped_literals, "another datatype is demanded"),
    Pitfall(0.5, rewrites.or_under_only, '"and" under "only" often means "or"'),
    Pitfall(0.2, rewrites.shared_definition, "disjoint classes share one definition"),
    Pitfall(
        0.8, rewrites.one_direction, "a disjoint class has the same definition", shares_definition
    ),
    Pitfall(0.7, rewrites.united_ends, 'stated apart they mean "and", not "or"'),
    Pitfall(1.5, rewrites.one_direction, "the equivalence takes in too much"),
    Pitfall(1.5, rewrites.looser_count, "the bound cannot be met"),
    Pitfall(2.0, rewrites.wider_end, "a use does not fit it"),
    Pitfall(2.5, rewrites.united_superclasses, 'stated apart they mean "and", not "or"'),
    Pitfall(2.5, rewrites.without_a_part, "the rest can stay"),
    Pitfall(2.5, rewrites.without_a_conclusion, "the other conclusions can stay"),
    Pitfall(2.5, rewrites.local_restriction, "it may be meant for one class"),
    Pitfall(3.0, rewrites.wider_only, "a value does not fit it"),
    Pitfall(3.0, rewrites.overlapping_union, "something is in two parts"),
    Pitfall(1.0, rewrites.without_disjointness, "one is under the other", separates_ancestor),
    Pitfall(2.0, rewrites.without_disjointness, "they are not siblings", separates_non_siblings),
    Pitfall(3.5, rewrites.without_a_member, "the rest can stay"),
    Pitfall(2.5, rewrites.removal, "it gives a second parent or type", is_second_parent),
    Pitfall(2.5, rewrites.removal, "it is part of the contradiction", is_domain_or_range),
    Pitfall(4.0, rewrites.removal, "it is part of the contradiction"),
)
"""Where two entries propose the same changes, the first counts."""

HIGHEST_PRICE = max(pitfall.price for pitfall in PITFALLS)


def _involved(group: Iterable[Node], context: RewriteContext) -> list[Node]:
    members = list(group)
    if len(members) <= 2:
        return members
    named = {name for each in (context.goal, *context.others) for name in ex.signature(each)}
    return [each for each in members if each in named]


def _named_parents(node: Node, context: RewriteContext) -> set[Node]:
    return {each for each in context.hierarchy.parents(node) if isinstance(each, ex.Class)}
