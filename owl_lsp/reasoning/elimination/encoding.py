"""The rules that some concepts lead to, as clauses about one element and steps along edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.dependencies import axioms_of
from owl_lsp.reasoning.elimination.sat import Solver
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    DATA_TOP,
    EDGE,
    FINAL,
    NOMINAL,
    NOT,
    OR,
    SOME,
    Concept,
    Role,
    helper,
)
from owl_lsp.reasoning.normalization.rule_index import RuleIndex

_MOST_CONCEPTS, _MOST_RIVALS = 4000, 200


class UnsuitableError(Exception):
    """The rules count, tie individuals together, have values, or are too many.

    The encoding is then spoilt.
    """


class Step(NamedTuple):
    """Where the first literal holds, the second holds at the far end of the edge."""

    near: int
    far: int
    origins: int


class Encoding:
    """The rules as propositional clauses, where a variable says that an element is in a concept.

    Invariant: a false variable forbids nothing. New concepts only bring clauses that hold while
    they are false, so old models stay models.
    """

    def __init__(self, index: RuleIndex) -> None:
        if index.keys or any(index.roles.exclusions.values()):
            raise UnsuitableError
        self.solver = Solver()
        self.literals: dict[Concept, int] = {}
        self.concepts: dict[int, Concept] = {}
        self.steps: dict[Role, list[Step]] = {}
        self.suppositions: list[Step] = []
        self._index = index
        self._bits: dict[LogicalAxiom, int] = {}
        self._pending: list[Concept] = []
        self._encoded: set[Concept] = set()
        self._universals: list[Concept] = []

    def admit(self, seeds: Iterable[Concept]) -> list[int]:
        """Their literals. Nominals may be seeds and fillers, and are taken for class names."""
        literals = [self._variable(each) for each in seeds]
        while self._pending:
            self._encode(self._pending.pop())
        return literals

    def suppose(self, nominal: Concept, concepts: Sequence[Concept]) -> Concept:
        """A name that spreads along all edges, and puts the individual in these concepts."""
        name = helper(("supposition", *concepts))
        if name not in self.literals:
            literal, _ = self.admit([name, nominal])
            self.suppositions.append(Step(literal, literal, 0))
            for concept in concepts:
                if concept is not nominal:
                    self._imply([name, nominal], [concept])
        return name

    def axioms_of(self, origins: int) -> frozenset[LogicalAxiom]:
        return frozenset(axiom for axiom, bit in self._bits.items() if origins & bit)

    def _variable(self, concept: Concept) -> int:
        if concept not in self.literals:
            if len(self.literals) == _MOST_CONCEPTS:
                raise UnsuitableError
            literal = self.solver.new_variable(urgency=concept.kind == SOME)
            self.literals[concept], self.concepts[literal] = literal, concept
            self._pending.append(concept)
        return self.literals[concept]

    def _consequence(self, concept: Concept) -> int:
        if concept.kind == NOMINAL:
            raise UnsuitableError
        return self._variable(concept)

    def _origins(self, axioms: Iterable[LogicalAxiom | None]) -> int:
        bits = self._bits
        return sum(bits.setdefault(each, 1 << len(bits)) for each in axioms if each is not None)

    def _imply(
        self,
        body: Iterable[Concept],
        head: Iterable[Concept],
        axioms: Iterable[LogicalAxiom | None] = (),
    ) -> None:
        literals = [*(self.literals[each] ^ 1 for each in body), *map(self._consequence, head)]
        self.solver.add(literals, self._origins(axioms))

    def _encode(self, concept: Concept) -> None:
        index, encoded = self._index, self._encoded
        for rule in index.told.get(concept, ()):
            self._imply([concept], [rule.result], [rule.axiom])
        for partner, rules in index.pairs.get(concept, {}).items():
            for rule in rules if partner in encoded else ():
                self._imply([concept, partner], [rule.result], [rule.axiom])
        for members, axiom in index.exclusions.get(concept, ()):
            if len(members) > _MOST_RIVALS:
                raise UnsuitableError
            for rival in filter(encoded.__contains__, members):
                self._imply([concept, rival], [], [axiom])
        encoded.add(concept)
        self._encode_meaning(concept)

    def _encode_meaning(self, concept: Concept) -> None:
        kind = concept.kind
        if concept is BOTTOM:
            self._imply([concept], [])
        elif kind == NOT:
            self._consequence(concept.filler)
            self._imply([concept, concept.filler], [])
        elif kind == AND:
            for operand in concept.operands:
                self._imply([concept], [operand])
        elif kind == OR:
            self._imply([concept], concept.operands)
        elif kind == FINAL:
            for result, why in self._index.roles.unfold(concept):
                self._imply([concept], [result], axioms_of(why))
        elif kind == SOME:
            self._imply([concept], [concept.role.edge])
            for part in (concept.role.top, concept.role.inverse.edge):
                self._variable(part)
            (self._variable if concept.number == 1 else self._consequence)(concept.filler)
            for edge in (concept.role, concept.role.inverse):
                if edge not in self.steps:
                    self.steps[edge] = []
                    self._cross(self._universals, [edge])
        elif kind == ALL:
            self._universals.append(concept)
            self._cross([concept], self.steps)
        elif kind > EDGE and kind != NOMINAL and concept is not DATA_TOP:
            raise UnsuitableError

    def _cross(self, universals: Iterable[Concept], edges: Iterable[Role]) -> None:
        for universal in universals:
            for edge in edges:
                for result, why in self._index.roles.step(universal, edge):
                    far, origins = self._consequence(result), self._origins(axioms_of(why))
                    self.steps[edge].append(Step(self.literals[universal], far, origins))
