"""One editor's state, and what follows from each change to it."""

from __future__ import annotations

import asyncio
import logging
import time
from collections.abc import AsyncGenerator, Callable
from contextlib import aclosing
from enum import IntEnum
from typing import TypeVar

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.editing.carrying import Shift
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.model.expressions import Entity
from owl_lsp.server.disk_watch import DiskWatch
from owl_lsp.server.documents import Documents
from owl_lsp.server.import_search import ImportSearch
from owl_lsp.server.progress import Progress
from owl_lsp.server.protocol import lsp, methods
from owl_lsp.server.protocol.capabilities import Client
from owl_lsp.server.protocol.connection import Connection
from owl_lsp.server.protocol.errors import ContentModifiedError, RequestFailedError
from owl_lsp.server.protocol.positions import Positions
from owl_lsp.server.protocol.to_lsp import ToLsp
from owl_lsp.server.publisher import Publisher
from owl_lsp.server.results import Results, State
from owl_lsp.server.settings import Settings
from owl_lsp.server.worker.messages import CheckFailed, Found, Judged, Progressed
from owl_lsp.server.worker.process import WorkerProcess
from owl_lsp.server.worker.questions import Question
from owl_lsp.server.worker.supervisor import INTERNAL_FAULT, Supervisor
from owl_lsp.server.workspace_replica import (
    ChangedOnDisk,
    Edited,
    FoldersSet,
    ProjectKey,
    Update,
    WorkspaceReplica,
)
from owl_lsp.workspace.vfs import uris

_A = TypeVar("_A")
_TICK_SECONDS = 0.25
_MOST_SINGLE_CHANGES = 50
"""Beyond this many, as after a checkout, reading the folders again is quicker."""
_log = logging.getLogger(__name__)


class MessageType(IntEnum):
    """LSP's types of message."""

    ERROR = 1
    WARNING = 2
    INFORMATION = 3


class Session:
    """One editor's documents, the worker that reasons on them, and the results so far.

    Invariant: `results` has an entry for each project of the replica, and for no other.
    """

    def __init__(self, connection: Connection, worker: WorkerProcess) -> None:
        self.connection = connection
        self.client = Client({})
        self.replica = WorkspaceReplica()
        self.documents = Documents(self.replica)
        self.results: dict[ProjectKey, Results] = {}
        self.disk = DiskWatch(self.replica)
        self.import_search = ImportSearch(self.replica, self._closed_files_changed)
        self.supervisor = Supervisor(worker, self.replica, self)
        self.publisher = Publisher(
            connection, self.documents, self.replica, self.results, lambda: self.to_lsp
        )
        self.stoppers: dict[object, Callable[[], object]] = {}
        """By the token of the progress whose cancel button calls it."""
        self.is_shut_down = False
        self._loop = asyncio.get_running_loop()
        self._is_publishing_due = self._are_files_rearranged = False
        self._progress: Progress | None = None
        self._busy_ticks = 0
        self._ticking: asyncio.TimerHandle | None = None
        self._shown: dict[str, object] = {}

    @property
    def settings(self) -> Settings:
        return self.replica.settings

    @property
    def positions(self) -> Positions:
        return Positions(self.documents, self.client.encoding)

    @property
    def to_lsp(self) -> ToLsp:
        return ToLsp(self.client, self.documents, self.positions)

    @property
    def is_checking(self) -> bool:
        return any(each.state is State.WORKING for each in self.results.values())

    @property
    def is_busy(self) -> bool:
        return self.is_checking or self.supervisor.is_answering

    def is_current(self, results: Results, revision: int) -> bool:
        return self.results.get(results.key) is results and results.changed_at == revision

    def asked_in(self, results: Results) -> str:
        """The editor's URI of a document by which a request can name this project."""
        uri = next(uri for uri, key in self.replica.keys.items() if key == results.key)
        return self.documents.editor_uri(uri)

    def unsatisfiable_in(self, uri: str) -> frozenset[Entity]:
        """In any project that has the file."""
        found = [each.unsatisfiable for each in self.results.values() if each.involves(uri)]
        return found[0] if len(found) == 1 else frozenset().union(*found)

    def results_for(self, uri: str) -> Results:
        """Those of an open file's own project, or else of any project that has the file."""
        if uri in self.replica.keys:
            return self.results[self.replica.keys[uri]]
        for results in self.results.values():
            if results.involves(uri):
                return results
        raise RequestFailedError(f"{uris.file_name(uri)} is not part of an open ontology.")

    def update(self, update: Update) -> None:
        start = time.time_ns()
        changed, projects = self.supervisor.update(update), self.replica.projects
        for key, results in list(self.results.items()):
            if projects.get(key) is not results.project:
                del self.results[key]
                self._are_files_rearranged = True
        for key in changed:
            if key not in self.results:
                self.results[key] = Results(key, projects[key])
            self.results[key].outdate(self.supervisor.revision, _shift_of(update))
        if isinstance(update, Edited):
            self.publisher.cache.edited(*update)
        elif changed:
            self.publisher.cache.clear()
            self.disk.follow(start)
        self.publish_soon(rearranged=not isinstance(update, Edited) and not changed)

    def publish_soon(self, *, rearranged: bool = False) -> None:
        """Once for all the edits that have arrived together."""
        self._are_files_rearranged |= rearranged
        if not self._is_publishing_due:
            self._is_publishing_due = True
            self._loop.call_soon(self._publish)

    def look_at_disk(self) -> None:
        for uri in self.disk.changed():
            self.update(ChangedOnDisk(uri))

    def files_changed(self, changed: list[str]) -> None:
        if len(changed) > _MOST_SINGLE_CHANGES and self.replica.folders:
            self.look_at_disk()
            changed = list(map(uris.normalise, self.replica.folders))
        for uri in changed:
            if self.disk.is_news(uri):
                self.update(ChangedOnDisk(uri))

    async def answers(self, results: Results, question: Question[_A]) -> AsyncGenerator[_A, None]:
        """Each is about the present text: after a change, the next one is `ContentModified`."""
        revision = results.changed_at
        self.keep_ticking()
        async with aclosing(self.supervisor.ask(results.key, question)) as answers:
            async for answer in answers:
                if not self.is_current(results, revision):
                    raise ContentModifiedError("The ontology has changed.")
                yield answer

    async def ask(self, results: Results, question: Question[_A]) -> _A:
        """For a question with one answer."""
        async with aclosing(self.answers(results, question)) as answers:
            return await anext(answers)

    def show(self, message_type: MessageType, message: str) -> None:
        """Editors make links of Markdown's brackets in a message, so those are taken apart."""
        lines = [printable(line).replace("](", "] (") for line in message.split("\n")]
        self.connection.notify(
            methods.SHOW_MESSAGE, lsp.ShowMessage(type=message_type, message="\n".join(lines))
        )

    def refresh(self, feature: str, basis: object) -> None:
        """Has the editor ask for a feature again, if what it rests on has changed."""
        if self.is_new(feature, basis) and self.client.has(f"workspace.{feature}.refreshSupport"):
            self.connection.request(methods.REFRESH[feature], None)

    def refresh_lenses(self) -> None:
        if self.client.has("workspace.codeLens.refreshSupport"):
            self.connection.request(methods.REFRESH["codeLens"], None)

    def is_new(self, topic: str, value: object) -> bool:
        """Whether it differs from the last value under this topic."""
        before, self._shown[topic] = self._shown.get(topic), value
        return before != value

    def keep_ticking(self) -> None:
        if self._ticking is None:
            self._ticking = self._loop.call_later(_TICK_SECONDS, self._tick)

    def found(self, found: Found, diagnostics: list[Diagnostic]) -> None:
        results = self.results.get(found.project)
        if results and found.revision >= results.changed_at and self._is_news(results, found.final):
            results.take(diagnostics)
            results.is_reported = True
            self.publisher.publish_all()

    def judged(self, judged: Judged) -> None:
        results = self.results.get(judged.project)
        if results and judged.unsatisfiable is not None:
            results.unsatisfiable = judged.unsatisfiable
        if results and judged.revision >= results.changed_at:
            if self._is_news(results, judged.final):
                results.summary = judged.summary
            if judged.final:
                results.state = State.DONE if judged.complete else State.PARTIAL
            self.publisher.publish_statuses()
            self._refresh_views()
            if not self.is_checking:
                self._busy_ticks = 0
                self.replica.collect_garbage()

    def check_failed(self, failure: CheckFailed) -> None:
        results = self.results.get(failure.project)
        if results and failure.revision >= results.changed_at:
            self._give_up(results, INTERNAL_FAULT)
            self.publish_soon()

    def baseline_moved(self, project: ProjectKey) -> None:
        if results := self.results.get(project):
            results.outdate(results.changed_at, None)
            self.refresh_lenses()
            self.publish_soon()

    def progressed(self, progressed: Progressed) -> None:
        if self._progress:
            self._progress.report(progressed)

    def worker_failed(self, cause: str, is_replaced: bool) -> None:
        _log.warning("The reasoner %s", cause)
        if is_replaced:
            self.show(MessageType.WARNING, f"The reasoner {cause}. A new one takes over.")
            for results in self.results.values():
                results.outdate(self.supervisor.revision, None)
        else:
            advice = "It is tried again a little after the next edit; all else goes on working."
            self.show(MessageType.ERROR, f"The reasoner {cause}, several times in a row. {advice}")
        self.publish_soon()

    def _closed_files_changed(self, changed: list[str]) -> None:
        self.files_changed([uri for uri in changed if uri not in self.replica.keys])

    def _is_news(self, results: Results, final: bool) -> bool:
        """The early reports of a check that is only repeated know less than we do."""
        return final or results.state is State.WORKING

    def _give_up(self, results: Results, cause: str) -> None:
        results.give_up(cause, filter(results.project.sources.get, self.documents))
        self._are_files_rearranged = True

    def _publish(self) -> None:
        self._is_publishing_due = False
        if cause := self.supervisor.outage:
            for results in self.results.values():
                if results.state is State.WORKING:
                    self._give_up(results, cause)
        self.publisher.publish_text_diagnostics()
        if self._are_files_rearranged:
            self._are_files_rearranged = False
            self.publisher.publish_all()
        self.publisher.publish_statuses()
        self.keep_ticking()

    def _tick(self) -> None:
        """While work goes on: shows progress, and takes away diagnostics that no longer hold."""
        self._ticking = None
        if self.is_shut_down or not self.is_busy:
            self._busy_ticks = 0
            if self._progress:
                del self.stoppers[self._progress.token]
                self._progress.end()
                self._progress = None
            self.replica.collect_garbage()
            return
        self._busy_ticks += 1
        is_typing = self.is_new("revision", self.supervisor.revision)
        if not is_typing and not all(each.is_reported for each in self.results.values()):
            self.publisher.publish_all()
        if self._busy_ticks > 2 and self._progress is None:
            self._progress = Progress(self.connection, self.client, "Reasoning")
            self.stoppers[self._progress.token] = self.supervisor.stop_work
        self.keep_ticking()

    def _refresh_views(self) -> None:
        results = self.results.values()
        self.refresh("semanticTokens", [each.unsatisfiable for each in results])
        faults = [d for each in results for found in each.of_reasoning.values() for d in found]
        self.refresh("codeLens", [(each.fingerprint, each.code) for each in faults])


def _shift_of(update: Update) -> Shift | None:
    if isinstance(update, Edited):
        return Shift(*update)
    return None if isinstance(update, FoldersSet | Settings) else Shift(update.uri, None)
