"""Recent verdicts, which still hold after an undo or after the definition of a new class."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable

from owl_lsp.model.axioms import EquivalentClasses, LogicalAxiom
from owl_lsp.model.expressions import Class, Individual
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES
from owl_lsp.reasoning.answers import ClassOrProperty

_MOST_CHECKPOINTS = 8
_MOST_CHANGES = 200


class _Checkpoint:
    def __init__(self, doubtful: set[ClassOrProperty]) -> None:
        self.doubtful = doubtful
        self.added: set[LogicalAxiom] = set()
        self.removed: set[LogicalAxiom] = set()


class Checkpoints:
    """Consistent states of an ontology, each with the changes since then.

    Invariant: without its `added` axioms the present ontology is consistent, and every entity
    that is not among a checkpoint's `doubtful` ones is satisfiable.
    """

    def __init__(self) -> None:
        self._recent: deque[_Checkpoint] = deque(maxlen=_MOST_CHECKPOINTS)

    def __bool__(self) -> bool:
        return bool(self._recent)

    def add(self, doubtful: Iterable[ClassOrProperty]) -> None:
        """For a consistent ontology, in which all but these are known to be satisfiable."""
        if self._recent and not (self._recent[-1].added or self._recent[-1].removed):
            self._recent.pop()
        self._recent.append(_Checkpoint(set(doubtful)))

    def record_changes(
        self, added: Collection[LogicalAxiom], removed: Collection[LogicalAxiom]
    ) -> None:
        for each in list(self._recent):
            if len(each.added) + len(each.removed) + len(added) + len(removed) > _MOST_CHANGES:
                self._recent.remove(each)
            else:
                each.added, each.removed = (
                    each.added.difference(removed) | (set(added) - each.removed),
                    each.removed.difference(added) | (set(removed) - each.added),
                )

    def record_definition(self, defined: Class) -> None:
        """For a class that no axiom had: any model can be extended to its definition."""
        for each in self._recent:
            each.doubtful.add(defined)

    def is_consistent_without(self, axioms: Collection[LogicalAxiom]) -> bool:
        """Whether some checkpoint shows that."""
        return any(each.added.issubset(axioms) for each in self._recent)

    def doubtful(self) -> set[ClassOrProperty] | None:
        """All that may be unsatisfiable, if some checkpoint shows the ontology to be consistent."""
        holding = [each.doubtful for each in self._recent if not each.added]
        return set.intersection(*holding) if holding else None


def class_defined_by(axiom: LogicalAxiom) -> Class | None:
    """The class that the axiom equates with an expression that does not have it.

    The expression may name no individual, since a new one could set off a rule or a key.
    """
    match axiom:
        case EquivalentClasses((Class() as name, meaning)):
            is_plain = not name.iri.startswith(RESERVED_NAMESPACES) and not any(
                part is name or isinstance(part, Individual) for part in subterms(meaning)
            )
            return name if is_plain else None
    return None
