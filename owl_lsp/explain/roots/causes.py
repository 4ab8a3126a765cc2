"""Which roots are unsatisfiable for one and the same reason."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Mapping

from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Class, Entity, ObjectComplementOf, signature

DOMAINS_AND_RANGES = (
    ax.ObjectPropertyDomain,
    ax.ObjectPropertyRange,
    ax.DataPropertyDomain,
    ax.DataPropertyRange,
)


def cause_keys(
    root: Entity, justification: Justification, new: Collection[ax.LogicalAxiom]
) -> Iterator[Hashable]:
    """Roots have one cause if they share a key.

    They do if the same new axioms broke them, if they break the same domains or ranges by the
    same disjointness, or if their justifications differ only in what is said of each root and in
    the hierarchy. One shared disjointness is too little, as most faults end at an upper ontology's.
    """
    yield justification
    if new:
        yield "new", frozenset(new)
    general = frozenset(
        axiom for axiom in justification if not _is_link(axiom) and root not in signature(axiom)
    )
    guards = frozenset(axiom for axiom in general if isinstance(axiom, DOMAINS_AND_RANGES))
    disjointness = frozenset(filter(_is_disjointness, general))
    if guards and disjointness:
        yield "guards", guards | disjointness
    elif guards or len(general) > 1:
        yield "general", general


def groups_by_cause(keys: Mapping[Entity, Collection[Hashable]]) -> list[list[Entity]]:
    """Joins the roots that share a key, also through others. The given order is kept."""
    leaders = {root: root for root in keys}

    def leader_of(root: Entity) -> Entity:
        while leaders[root] is not root:
            leaders[root] = leaders[leaders[root]]
            root = leaders[root]
        return root

    first_with: dict[Hashable, Entity] = {}
    for root, own in keys.items():
        for key in own:
            leaders[leader_of(root)] = leader_of(first_with.setdefault(key, root))
    groups: dict[Entity, list[Entity]] = {}
    for root in keys:
        groups.setdefault(leader_of(root), []).append(root)
    return list(groups.values())


def _is_link(axiom: ax.LogicalAxiom) -> bool:
    return type(axiom) is ax.SubClassOf and type(axiom.sub) is Class and type(axiom.sup) is Class


def _is_disjointness(axiom: ax.LogicalAxiom) -> bool:
    if isinstance(axiom, ax.SubClassOf):
        return isinstance(axiom.sup, ObjectComplementOf)
    return isinstance(axiom, ax.DisjointClasses | ax.DisjointUnion)
