"""Decides whether variables can take values from their sets with some pairs unequal."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.datatypes.value_set import ValueSet

_Graph = dict[int, set[int]]
_Domains = dict[int, list[Hashable]]


def can_differ(
    sets: Sequence[ValueSet], unequal: Collection[tuple[int, int]], budget: Budget
) -> bool:
    """Can variable i take a value of `sets[i]`, for all i, so that each listed pair differs?"""
    graph: _Graph = {variable: set() for variable in range(len(sets))}
    for first, second in unequal:
        if first == second:
            return False
        graph[first].add(second)
        graph[second].add(first)
    sizes = [values.size(len(graph[variable]) + 1) for variable, values in enumerate(sets)]
    if 0 in sizes:
        return False
    _drop_unconstrained(graph, sizes)
    domains: _Domains = {}
    for variable in graph:
        budget.check()
        domains[variable] = sets[variable].elements(sizes[variable])
    for component in _components(graph):
        cliques = list(_cliques(component, graph))
        if not all(_can_match(clique, domains, budget) for clique in cliques):
            return False
        if len(cliques) > 1 and not _can_colour(component, graph, domains, budget):
            return False
    return True


def _drop_unconstrained(graph: _Graph, sizes: list[int]) -> None:
    """A variable with more values than neighbours can always choose last."""
    pending = list(graph)
    while pending:
        variable = pending.pop()
        if variable in graph and sizes[variable] > len(graph[variable]):
            for neighbour in graph.pop(variable):
                graph[neighbour].remove(variable)
                pending.append(neighbour)


def _components(graph: _Graph) -> Iterator[list[int]]:
    unseen = set(graph)
    while unseen:
        component = [unseen.pop()]
        for variable in component:
            found = graph[variable] & unseen
            unseen -= found
            component += found
        yield component


def _cliques(component: list[int], graph: _Graph) -> Iterator[list[int]]:
    """Maximal cliques that cover the component."""
    covered: set[int] = set()
    for start in component:
        if start not in covered:
            clique = [start]
            candidates = graph[start]
            while candidates:
                clique.append(max(candidates, key=lambda variable: len(graph[variable])))
                candidates = candidates & graph[clique[-1]]
            covered.update(clique)
            yield clique


def _can_match(clique: list[int], domains: _Domains, budget: Budget) -> bool:
    """Bipartite matching of variables to values, by augmenting paths."""
    owners: dict[Hashable, int] = {}
    chosen: dict[int, Hashable] = {}
    for start in clique:
        budget.check()
        wanted_by: dict[Hashable, int] = {}
        reached = [start]
        for variable in reached:
            fresh = [value for value in domains[variable] if value not in wanted_by]
            wanted_by.update(dict.fromkeys(fresh, variable))
            free = next((value for value in fresh if value not in owners), None)
            if free is not None:
                break
            reached += (owners[value] for value in fresh)
        else:
            return False
        while free is not None:
            variable = owners[free] = wanted_by[free]
            chosen[variable], free = free, chosen.get(variable)
    return True


def _can_colour(component: list[int], graph: _Graph, domains: _Domains, budget: Budget) -> bool:
    """Backtracks, taking the variable with the fewest choices first."""
    holders: dict[Hashable, list[int]] = {}
    for variable in component:
        for value in domains[variable]:
            holders.setdefault(value, []).append(variable)
    kinds = {value: frozenset(variables) for value, variables in holders.items()}
    chosen: dict[int, Hashable] = {}

    def choices(variable: int) -> list[Hashable]:
        taken = {chosen.get(neighbour) for neighbour in graph[variable]}
        return [value for value in domains[variable] if value not in taken]

    stack: list[tuple[int, list[Hashable]]] = []
    while len(chosen) < len(component):
        budget.check()
        variable = min((v for v in component if v not in chosen), key=lambda v: len(choices(v)))
        # Unused values that lie in the same sets are interchangeable, so one stands for all.
        used = set(chosen.values())
        distinct = {value if value in used else kinds[value]: value for value in choices(variable)}
        stack.append((variable, list(distinct.values())))
        while not stack[-1][1]:
            chosen.pop(stack.pop()[0], None)
            if not stack:
                return False
        variable, untried = stack[-1]
        chosen[variable] = untried.pop()
    return True
