"""Questions that work out the edits for a new or an obsolete term. None of them reasons."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from owl_lsp.ide.curation.errors import CurationError, IdRange, RangeChoiceError
from owl_lsp.ide.presentation.views import EntityView
from owl_lsp.model.expressions import Entity
from owl_lsp.server.worker.questions import Question, WorkerServices
from owl_lsp.syntax.source import Position, Span

if TYPE_CHECKING:
    from owl_lsp.ide.curation.new_term import NewTerm
    from owl_lsp.ide.curation.obsoletion import Obsoletion

_NO_TERM = "Put the cursor on a term, or into its description."


@dataclass
class TermAt(Question[EntityView | None]):
    """The term that is named or described at a position."""

    uri: str
    position: Position

    def answers(self, services: WorkerServices) -> Iterator[EntityView | None]:
        entity = _term_at(services, self.uri, self.position)
        naming = services.analysis.context.naming
        yield None if entity is None else EntityView(entity, naming.name(entity), None)


@dataclass
class AddTerm(Question["NewTerm | list[IdRange]"]):
    """A new term, or else the ranges of ids among which the user must first choose.

    Without a label, it is the unknown one that starts at the position.
    """

    uri: str
    position: Position
    label: str | None
    relation: str | None
    """"child" or "sibling" of the term at the position, if either."""
    owner: str | None

    def answers(self, services: WorkerServices) -> Iterator[NewTerm | list[IdRange]]:
        from owl_lsp.ide.curation.new_term import TermRequest, new_term, request_for

        project, at = services.analysis.project, self.position
        source = project.sources[self.uri]
        if self.label is None:
            request = request_for(project, source, Span(at, at))
            if request is None:
                raise CurationError("There is no unknown label here.")
        else:
            near = _term_at(services, self.uri, at) if self.relation else None
            if self.relation and near is None:
                raise CurationError(_NO_TERM)
            request = TermRequest(self.label, near, is_sibling=self.relation == "sibling")
        try:
            yield new_term(project, source, request, self.owner)
        except RangeChoiceError as error:
            yield list(error.ranges)


@dataclass
class Obsolete(Question["Obsoletion"]):
    """The edits that make the term at a position obsolete."""

    uri: str
    position: Position
    replacements: list[Entity]
    """The entities of the replacement's IRI, of which the one of the term's own kind counts."""

    def answers(self, services: WorkerServices) -> Iterator[Obsoletion]:
        from owl_lsp.ide.curation.obsoletion import obsolete

        if (entity := _term_at(services, self.uri, self.position)) is None:
            raise CurationError(_NO_TERM)
        replacement = min(
            self.replacements, key=lambda each: type(each) is not type(entity), default=None
        )
        yield obsolete(services.analysis.project, entity, replacement)


def _term_at(services: WorkerServices, uri: str, position: Position) -> Entity | None:
    from owl_lsp.ide.curation.new_term import term_at

    project = services.analysis.project
    return term_at(project, project.sources[uri], position)
