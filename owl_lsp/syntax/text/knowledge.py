"""Answers what Manchester syntax asks about names, and remembers which blocks asked."""

from __future__ import annotations

from collections.abc import Container, Iterable
from typing import Any

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.scope import NameContext

Question = tuple[str, type[Entity] | None]
"""Whether an IRI is of a kind or, without a kind, who has a label."""

ENTITY_KINDS: tuple[Any, ...] = tuple(Entity.__subclasses__())


class _Asker:
    def __init__(self, block: Block) -> None:
        self.block = block
        self.questions: set[Question] = set()


class DocumentKnowledge:
    """The kinds and labels that a document's reading depends on, with the blocks that asked.

    The document's own frames count first, and then its context.
    """

    def __init__(self, axioms: Container[Axiom], context: NameContext | None = None) -> None:
        self.context = context
        self.asked: set[Question] = set()
        """The questions since this was last emptied."""
        self._axioms = axioms
        self._labels: dict[str, dict[str, int]] = {}
        self._answers: dict[Question, Any] = {}
        self._askers: dict[Question, set[_Asker]] = {}
        self._asker_of: dict[Block, _Asker] = {}
        self._labels_asked: set[str] = set()

    def is_a(self, iri: str, kind: type[Entity]) -> bool:
        answer: bool = self._ask((iri, kind))
        return answer

    def labelled(self, label: str) -> tuple[str, ...]:
        answer: tuple[str, ...] = self._ask((label, None))
        return answer

    def labels_written_for(self, iri: str) -> list[str]:
        return [label for label in self._labels_asked if self._answers[label, None] == (iri,)]

    def add(self, block: Block, questions: set[Question], earlier: Block | None = None) -> None:
        """With `earlier`, whose reading it has in part, the block takes over those questions."""
        for label, iri in block.reading.labels:
            iris = self._labels.setdefault(label, {})
            iris[iri] = iris.get(iri, 0) + 1
        asker = (self._asker_of.pop(earlier, None) if earlier else None) or _Asker(block)
        asker.block = block
        asker.questions |= questions
        if asker.questions:
            self._asker_of[block] = asker
        for question in questions:
            self._askers.setdefault(question, set()).add(asker)
            if question[1] is None:
                self._labels_asked.add(question[0])

    def remove(self, block: Block) -> None:
        for label, iri in block.reading.labels:
            iris = self._labels[label]
            iris[iri] -= 1
            if not iris[iri]:
                del iris[iri]
            if not iris:
                del self._labels[label]
        if (asker := self._asker_of.pop(block, None)) is None:
            return
        for question in asker.questions:
            self._askers[question].remove(asker)
            if not self._askers[question]:
                del self._askers[question], self._answers[question]
                if question[1] is None:
                    self._labels_asked.remove(question[0])

    def outdated(self, names: Iterable[str] | None) -> set[Block]:
        """Asks again about these IRIs and labels, or all, and says who got another answer."""
        questions: Iterable[Question] = list(self._answers) if names is None else ()
        if names is not None and self._answers:
            kinds = (None, Entity, *ENTITY_KINDS)
            questions = [(name, kind) for name in names for kind in kinds]
        blocks: set[Block] = set()
        for question in questions:
            if question in self._answers:
                answer = self._answer(*question)
                if answer != self._answers[question]:
                    self._answers[question] = answer
                    blocks.update([asker.block for asker in self._askers.get(question, ())])
        return blocks

    def _ask(self, question: Question) -> Any:
        self.asked.add(question)
        answer = self._answers.get(question)
        if answer is None:
            answer = self._answers[question] = self._answer(*question)
        return answer

    def _answer(self, name: str, kind: type[Entity] | None) -> bool | tuple[str, ...]:
        if kind is None:
            if name in self._labels:
                return tuple(sorted(self._labels[name]))
            iri = None if self.context is None else self.context.iri_of_label(name)
            return () if iri is None else (iri,)
        kinds = ENTITY_KINDS if kind is Entity else (kind,)
        if any(Declaration(each(name)) in self._axioms for each in kinds):
            return True
        return self.context is not None and any(k in kinds for k in self.context.kinds(name))
