"""What a parsed file offers if it follows edits, and can turn changes of axioms into edits."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Mapping, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import Axiom, Change
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Name,
    Position,
    Problem,
    Source,
    Span,
    TextEdit,
)

LOCAL_NAME = re.compile(r"\w(?:[\w.-]*[\w-])?")
"""What every format can write after a prefix without an escape."""


class PlaceEdit(NamedTuple):
    """The edits that carry out a change at one statement of its old axiom.

    `edits` may be empty where a neighbour's edit does the work of both.
    """

    place: AxiomOccurrence
    change: Change
    edits: list[TextEdit]


class CompletionContext(NamedTuple):
    """What may be typed at a position. `span` is the text to replace, and begins with `typed`.

    `typed` may be several words of a label. Keywords are inserted as they are. Where any name
    will do, `kinds` is `(Entity,)`. In a string or a comment nothing is expected.
    """

    span: Span
    typed: str
    keywords: tuple[str, ...] = ()
    kinds: tuple[type[Entity], ...] = ()
    is_declaring: bool = False
    """Whether the name here is being introduced, so that it is most likely a new one."""


class EditableSource(Source):
    """A source that keeps its text. Whether the file may be changed is the project's decision.

    Invariant: no text makes it raise, since a half-typed file must be followed too. What cannot
    be read is among its `problems`. The edits that it proposes are ones that OWL API reads back.
    """

    editable = True

    @property
    @abstractmethod
    def text(self) -> str: ...

    @abstractmethod
    def replace_text(self, text: str) -> Delta: ...

    def apply(self, edit: TextEdit) -> Delta:
        """An override reads only the statements that the edit touches."""
        return self.replace_text(apply_edits(self.text, [edit]))

    def can_write(self, change: Change) -> bool:
        """Whether the format can say the change, whose old axiom this file states.

        It is asked about every candidate for a repair, so it should be quick.
        """
        return True

    @abstractmethod
    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        """One for each statement of an old axiom. Each change has passed `can_write`.

        The edits are meant to be applied together, so no two overlap.
        """

    def addition_edits(self, axiom: Axiom) -> list[TextEdit] | None:
        """States a further axiom, such as a declaration. None if the format cannot."""
        return None

    @property
    def usable_prefixes(self) -> Mapping[str, str]:
        """The declared prefixes, and those that the format knows without a declaration."""
        return self.prefixes

    def iri_of(self, prefixed_name: str) -> str | None:
        """What a name such as `ex:Cat` would stand for in this file."""
        prefix, _, local = prefixed_name.partition(":")
        namespace = self.usable_prefixes.get(prefix)
        return None if namespace is None else namespace + local

    def spelling(self, iri: str) -> str:
        """How to write the IRI in a new statement: with the longest prefix, or else in full."""
        from owl_lsp.syntax.render.names import full_iri

        for prefix, namespace in sorted(self.usable_prefixes.items(), key=lambda p: -len(p[1])):
            if iri.startswith(namespace) and LOCAL_NAME.fullmatch(iri, len(namespace)):
                return f"{prefix}:{iri.removeprefix(namespace)}"
        return full_iri(iri)

    def respelling(self, name: Name, iri: str) -> str | None:
        """What to write over a name so that it stands for another IRI; None if nothing can.

        By default only its end changes, unless it is a full IRI.
        """
        if not re.fullmatch(r"[^\s&'\"<>]+", iri):
            return None
        if name.iri in name.written:
            return name.written.replace(name.iri, iri)
        old, new = local_name(name.iri), local_name(iri)
        before, found, after = name.written.rpartition(old)
        is_same_namespace = name.iri.removesuffix(old) == iri.removesuffix(new)
        return before + new + after if found and is_same_namespace else None

    def rename_edits(self, old: str, new: str) -> list[TextEdit] | None:
        """Makes every name of one IRI stand for another. None if one of them cannot."""
        edits = []
        for span in self.mentions(old):
            name = next(each for each in self.names(span) if each.span == span)
            text = self.respelling(name, new)
            if text is None:
                return None
            if text != name.written:
                edits.append(TextEdit(span, text))
        return edits

    def replacement_edits(self, slip: str, meant: str) -> list[TextEdit] | None:
        """As `rename_edits`, where `meant` is the IRI of an entity that already exists."""
        return self.rename_edits(slip, meant)

    def expected_at(self, position: Position) -> CompletionContext:
        return CompletionContext(Span(position, position), "")

    def completion_text(self, iri: str, label: str | None, context: CompletionContext) -> str:
        """What replaces `context.span` when the user picks an entity."""
        return self.spelling(iri)

    def completion_edits(self, entity: Entity, context: CompletionContext) -> list[TextEdit]:
        """What else the file needs once the entity is picked. They keep clear of `context.span`."""
        return []

    def missing_prefix(self, problem: Problem) -> str | None:
        """The undeclared prefix, without its colon, that causes a problem."""
        return None

    def prefix_edit(self, name: str, iri: str) -> TextEdit | None:
        """Declares a prefix, given without its colon."""
        return None

    def format_edits(self, indent: str) -> list[TextEdit]:
        """Tidies white space, and changes nothing else."""
        return []
