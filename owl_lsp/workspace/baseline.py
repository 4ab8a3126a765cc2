"""An earlier state of a project, and how the present axioms differ from it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import LogicalAxiom

if TYPE_CHECKING:
    from owl_lsp.workspace.project import Project

LAST_CLEAN_STATE = "your edit"
"""The name of the baseline that is the last state of the buffer without a fault."""


class Baseline:
    """The logical axioms that a project had earlier, held as their difference from the present.

    `new` is part of the present axioms and `removed` is disjoint from them, provided that every
    change to the project is passed to `follow`.
    """

    def __init__(
        self,
        name: str,
        present: Collection[LogicalAxiom],
        old: Iterable[LogicalAxiom] | None = None,
        old_project: Project | None = None,
    ) -> None:
        """`present` is a live view. Without `old`, the baseline is the present state."""
        self.name = name
        """It reads well after "since": "HEAD", "main" or "your edit"."""
        self.old_project = old_project
        """The files as they were, with their places and labels, if they were read."""
        self.is_clean = False
        """Whether it is known to have had no fault."""
        self._present = present
        self._new: dict[LogicalAxiom, None] = {}
        self._removed: dict[LogicalAxiom, None] = {}
        if old is not None:
            before = dict.fromkeys(old)
            self._new = {axiom: None for axiom in present if axiom not in before}
            self._removed = {axiom: None for axiom in before if axiom not in present}

    @property
    def new(self) -> Collection[LogicalAxiom]:
        return self._new.keys()

    @property
    def removed(self) -> Collection[LogicalAxiom]:
        return self._removed.keys()

    def had(self, axiom: LogicalAxiom) -> bool:
        return axiom in self._removed or (axiom in self._present and axiom not in self._new)

    def follow(self, added: Iterable[LogicalAxiom], removed: Iterable[LogicalAxiom]) -> None:
        """Takes in a change to the present axioms."""
        for axioms, into, opposite in (
            (added, self._new, self._removed),
            (removed, self._removed, self._new),
        ):
            for axiom in axioms:
                if axiom in opposite:
                    del opposite[axiom]
                else:
                    into[axiom] = None
