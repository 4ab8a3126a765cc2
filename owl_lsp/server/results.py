"""What is known of each project's present text."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncGenerator, Iterable, Iterator
from contextlib import suppress
from enum import StrEnum

from owl_lsp.ide.diagnostics.report import Diagnostic, Severity, Summary, Target, Verdict, by_file
from owl_lsp.ide.diagnostics.text_diagnostics import text_diagnostics
from owl_lsp.ide.editing.carrying import Shift, carried
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.inferences.views import DiffView, HierarchyNode
from owl_lsp.ide.presentation.views import Action
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.server.protocol.errors import RequestError
from owl_lsp.server.workspace_replica import ProjectKey
from owl_lsp.syntax.source import START, Location
from owl_lsp.workspace.project import Project

_PAUSE_SECONDS = 0.001
_log = logging.getLogger(__name__)


class State(StrEnum):
    """How far a check has come, in rising order of what is left open."""

    DONE = "done"
    PARTIAL = "partial"
    WORKING = "working"


class FixSearch:
    """The quick fixes for one target, as the worker finds them.

    It goes on after the first fixes were sent, so that the next request finds them all.
    """

    def __init__(self, actions: AsyncGenerator[Action, None]) -> None:
        self.found: list[Action] = []
        self.is_complete = False
        self._has_news = asyncio.Event()
        self._task = asyncio.ensure_future(self._collect(actions))
        self._task.add_done_callback(lambda _: self._has_news.set())

    @property
    def is_running(self) -> bool:
        return not self._task.done()

    async def wait(self, seconds_after_first: float) -> None:
        await self._has_news.wait()
        if self.is_running:
            await asyncio.wait([self._task], timeout=seconds_after_first)

    def stop(self) -> None:
        self._task.cancel()

    async def _collect(self, actions: AsyncGenerator[Action, None]) -> None:
        with suppress(RequestError):
            async for action in actions:
                self.found.append(action)
                self._has_news.set()
            self.is_complete = True


class Results:
    """What is known of one project.

    Invariant: all of it holds for the present text. `outdate` drops or moves what may not.
    """

    def __init__(self, key: ProjectKey, project: Project) -> None:
        self.key = key
        self.project = project
        self.changed_at = 0
        """The revision of the project's latest change. Older reports are void."""
        self.state = State.WORKING
        self.summary: Summary | None = None
        self.unsatisfiable: frozenset[Entity] = frozenset()
        self.fix_searches: dict[Target, FixSearch] = {}
        self.superclasses: dict[Entity, asyncio.Task[list[HierarchyNode]]] = {}
        self.diff: asyncio.Task[DiffView | None] | None = None
        """The comparison with the baseline that the code lenses show, once they were asked for."""
        self.changed_axioms: list[LogicalAxiom] = []
        """Those that had a lens for the last text that was compared."""
        self.axioms_by_id: dict[str, LogicalAxiom] = {}
        """Those that were sent. An id with an anonymous individual cannot be parsed."""
        self.is_reported = False
        """Whether the reasoner's diagnostics are of this text, and not carried over."""
        self._of_text: dict[str, list[Diagnostic]] | None = None
        self._of_reasoning: dict[str, list[Diagnostic]] = {}
        self._shifts: list[Shift] = []
        self._is_carried = True
        self.names = NameIndex(project)
        _bit_by_bit(self.names.catch_up())

    @property
    def of_text(self) -> dict[str, list[Diagnostic]]:
        if self._of_text is None:
            self._of_text = {}
            try:
                self._of_text = by_file(text_diagnostics(self.project))
            except Exception:
                _log.exception("The text of %s could not be checked", self.project.root)
        return self._of_text

    @property
    def of_reasoning(self) -> dict[str, list[Diagnostic]]:
        """Until the worker reports on this text, those of its last report that still hold."""
        if not self._is_carried:
            earlier = (each for of_file in self._of_reasoning.values() for each in of_file)
            self.take(carried(earlier, self._shifts, self.project))
        return self._of_reasoning

    def in_file(self, uri: str) -> list[Diagnostic]:
        return [*self.of_text.get(uri, ()), *self.of_reasoning.get(uri, ())]

    def involves(self, uri: str) -> bool:
        project = self.project
        if uri in project.sources or uri == project.config.uri:
            return True
        return any(file.uri == uri for file in project.files)

    def outdate(self, revision: int, shift: Shift | None) -> None:
        self.changed_at, self.state, self.is_reported = revision, State.WORKING, False
        self._of_text, self._is_carried = None, False
        for search in self.fix_searches.values():
            search.stop()
        for task in self.superclasses.values():
            task.cancel()
        if self.diff:
            self.diff.cancel()
        self.fix_searches, self.superclasses, self.diff = {}, {}, None
        if shift and self._of_reasoning:
            self._shifts.append(shift)

    def take(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._of_reasoning, self._shifts, self._is_carried = by_file(diagnostics), [], True

    def give_up(self, cause: str, open_uris: Iterable[str]) -> None:
        """Silence would mean that the ontology is clean."""
        code, headline = "undecided", f"This text is not checked: the reasoner {cause}"
        kept = [d for each in self.of_reasoning.values() for d in each if d.explanations]
        warnings = [
            Diagnostic(code, Severity.WARNING, headline, Location(uri, START), code)
            for uri in open_uris
        ]
        self.take([*warnings, *kept])
        self.state, self.summary = State.PARTIAL, Summary(Verdict.UNDECIDED)
        self.unsatisfiable, self.is_reported = frozenset(), True


def _bit_by_bit(steps: Iterator[None]) -> None:
    """Between the messages that the event loop handles."""

    def step() -> None:
        for _ in steps:
            asyncio.get_running_loop().call_later(_PAUSE_SECONDS, step)
            return

    asyncio.get_running_loop().call_later(_PAUSE_SECONDS, step)
