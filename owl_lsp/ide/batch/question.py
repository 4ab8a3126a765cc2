"""The question of `explain`."""

from __future__ import annotations

from dataclasses import dataclass

from owl_lsp.ide.batch.job import Ontology
from owl_lsp.ide.errors import OwlLspError


@dataclass(frozen=True)
class Question:
    """What `explain` is asked. Exactly one of the first five fields is set."""

    unsatisfiable: str | None = None
    inconsistency: bool = False
    axiom: str | None = None
    axioms_from: Ontology | None = None
    mips: bool = False
    max: int | None = None
    all: bool = False
    precise: bool = False
    smallest_repair: bool = False
    proof: bool = False

    def __post_init__(self) -> None:
        texts = (self.unsatisfiable, self.axiom, self.axioms_from)
        if sum(each is not None for each in texts) + self.inconsistency + self.mips != 1:
            raise OwlLspError(
                "give exactly one of unsatisfiable, inconsistency, axiom, axioms_from and mips."
            )
        if self.max is not None and self.max < 1:
            raise OwlLspError("max must be at least 1.")
        if self.smallest_repair and (self.mips or self.precise or self.axioms_from is not None):
            raise OwlLspError("a smallest repair is found for one entailment, in whole axioms.")
