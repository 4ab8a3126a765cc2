"""Why a fact holds: the choices that it rests on, and the axioms that derived it.

Choices are a bit mask, which backjumping reads at each clash. Axioms are only pointed at,
in a graph that is walked once for the final trace: a mask over axioms would cost each fact
space in proportion to the ontology.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Final

from owl_lsp.model.axioms import LogicalAxiom

Dependency = tuple[Any, ...]
"""The mask of choices, then two reasons: each a dependency, an axiom or None.

The type has no fixed length, since compiled code would copy such a tuple wherever it is stored.
"""

FREE: Final[Dependency] = (0, None, None)


def both(first: Dependency, second: Dependency) -> Dependency:
    one, other = first[0], second[0]
    # Masks can be kilobytes wide, so share one wherever that is possible.
    return one | other if one and other else one or other, first, second


def all_of(dependencies: Iterable[Dependency]) -> Dependency:
    joined = FREE
    for dependency in dependencies:
        joined = both(joined, dependency)
    return joined


def axioms_of(dependency: Dependency) -> frozenset[LogicalAxiom]:
    axioms: set[LogicalAxiom] = set()
    seen: set[int] = set()
    pending = [dependency]
    while pending:
        _, first, second = pending.pop()
        for reason in (first, second):
            if not isinstance(reason, tuple):
                if reason is not None:
                    axioms.add(reason)
            elif id(reason) not in seen:
                seen.add(id(reason))
                pending.append(reason)
    return frozenset(axioms)
