"""Keeps a worker alive and in step, and carries questions to it."""

from __future__ import annotations

import asyncio
import pickle
import signal
import time
from collections.abc import AsyncGenerator, Callable, Sequence
from functools import partial
from itertools import count
from typing import Any, NamedTuple, Protocol

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.server.protocol.errors import ContentModifiedError, RequestFailedError
from owl_lsp.server.worker.messages import (
    Answered,
    Ask,
    BaselineMoved,
    CheckFailed,
    EndTime,
    Finished,
    Found,
    Judged,
    Ping,
    Progressed,
    StopChecking,
    Sync,
    ToWorker,
    Withdraw,
)
from owl_lsp.server.worker.pipe import OUT_OF_MEMORY
from owl_lsp.server.worker.process import WorkerProcess
from owl_lsp.server.worker.questions import Priority, Question
from owl_lsp.server.workspace_replica import ProjectKey, Update, WorkspaceReplica

SECONDS_OF_SILENCE = 20.0
"""How long a worker may leave a ping unanswered, beyond the time that it may need for loading."""
SECONDS_OF_REST = 15.0
"""How long to go without a worker after several failed in a row. It doubles each time."""

INTERNAL_FAULT = "failed (the log has the details)"

_MOST_FAILURES = 3
_PING_SECONDS = 0.5
_LOADING_ALLOWANCE = 20
"""The steps that cannot be interrupted take no more than this many times our own loading."""


class Listener(Protocol):
    """Whoever takes the worker's reports."""

    @property
    def is_checking(self) -> bool: ...

    def found(self, found: Found, diagnostics: list[Diagnostic]) -> None: ...

    def judged(self, judged: Judged) -> None: ...

    def check_failed(self, failure: CheckFailed) -> None: ...

    def baseline_moved(self, project: ProjectKey) -> None: ...

    def progressed(self, progressed: Progressed) -> None: ...

    def worker_failed(self, cause: str, is_replaced: bool) -> None: ...


class _Waiting(NamedTuple):
    project: ProjectKey
    priority: Priority
    replies: asyncio.Queue[Answered | Finished | Exception]


class Supervisor:
    """The server's handle on its worker.

    Invariant: a live worker has been sent every update. A new one gets them by replay.
    """

    def __init__(
        self, process: WorkerProcess, replica: WorkspaceReplica, listener: Listener
    ) -> None:
        self.revision = 0
        self.outage: str | None = None
        """Why there is no worker, if there is none."""
        self._replica = replica
        self._listener = listener
        self._loop = asyncio.get_running_loop()
        self._numbers = count()
        self._waiting: dict[int, _Waiting] = {}
        self._failures = 0
        self._rest_until = 0.0
        self._retry: asyncio.TimerHandle | None = None
        self._loading_seconds = 0.0
        self._process: WorkerProcess | None = None
        self._adopt(process)
        self._loop.call_later(_PING_SECONDS, self._watch)

    @property
    def is_answering(self) -> bool:
        """Whether somebody waits for an answer."""
        return any(each.priority < Priority.UNASKED_QUESTION for each in self._waiting.values())

    def update(self, update: Update) -> list[ProjectKey]:
        """Applies it in both processes at once. Returns the projects that it changed."""
        self.revision += 1
        self._send(Sync(self.revision, [update]))
        start, count_before = time.process_time(), len(self._replica.projects)
        changed = self._replica.apply([update])
        self._loading_seconds = max(self._loading_seconds, time.process_time() - start)
        live = self._replica.projects
        self._fail(
            ContentModifiedError("The ontology has changed."),
            lambda key: key in changed or key not in live,
        )
        if self.outage and len(live) < count_before:
            # What was closed may have been the cause.
            self.close()
            self._replace()
        elif self.outage and changed and self._retry is None:
            self._retry = self._loop.call_at(self._rest_until, self._replace)
        return changed

    async def ask(self, project: ProjectKey, question: Question[Any]) -> AsyncGenerator[Any, None]:
        """Closing the generator withdraws the question."""
        if self.outage:
            raise RequestFailedError(f"There is no reasoner: it {self.outage}.")
        number, waiting = next(self._numbers), _Waiting(project, question.priority, asyncio.Queue())
        self._waiting[number] = waiting
        self._send(Ask(number, project, question))
        try:
            while isinstance(reply := await waiting.replies.get(), Answered):
                yield reply.value
            if isinstance(reply, Exception):
                raise reply
            if reply.failure:
                raise RequestFailedError(reply.failure)
        finally:
            if self._waiting.pop(number, None):
                self._send(Withdraw(number))

    def end_time(self, project: ProjectKey) -> None:
        """Has the repairs that are being planned for a project answered at once."""
        for number, waiting in self._waiting.items():
            if (waiting.project, waiting.priority) == (project, Priority.PLANNING):
                self._send(EndTime(number))

    def stop_work(self) -> None:
        self._fail(RequestFailedError("The request was stopped."))
        self._send(StopChecking())

    def close(self) -> None:
        if self._process:
            self._process.kill()
        self._process = None
        if self._retry:
            self._retry.cancel()

    def _adopt(self, process: WorkerProcess) -> None:
        self._process, self._silence = process, 0.0
        self._previous: Sequence[Diagnostic] = ()
        post: Callable[..., object] = self._loop.call_soon_threadsafe
        process.listen(partial(post, self._receive, process), partial(post, self._exited, process))

    def _replace(self) -> None:
        self.outage = self._retry = None
        try:
            self._adopt(WorkerProcess())
        except OSError as error:
            self._lose(f"could not be started ({error.strerror})")
        else:
            self._send(Sync(self.revision, self._replica.replay()))

    def _send(self, message: ToWorker) -> None:
        if self._process:
            self._process.send(message)

    def _receive(self, sender: WorkerProcess, data: bytes) -> None:
        if sender is not self._process:
            return
        self._silence = 0
        match message := pickle.loads(data):
            case Found(diagnostics=shared):
                diagnostics = [self._previous[d] if isinstance(d, int) else d for d in shared]
                self._previous = diagnostics
                self._listener.found(message, diagnostics)
            case Judged():
                self._listener.judged(message)
                if message.final and not self._listener.is_checking:
                    self._failures = 0
            case CheckFailed():
                self._listener.check_failed(message)
            case BaselineMoved(project):
                self._listener.baseline_moved(project)
            case Progressed():
                self._listener.progressed(message)
            case Answered(number) if number in self._waiting:
                self._waiting[number].replies.put_nowait(message)
            case Finished(number) if number in self._waiting:
                self._waiting.pop(number).replies.put_nowait(message)

    def _watch(self) -> None:
        """Counts its own rounds, since the clock also runs while the machine sleeps."""
        self._loop.call_later(_PING_SECONDS, self._watch)
        if self._process and (self._waiting or self._listener.is_checking):
            self._silence += _PING_SECONDS
            if self._silence > SECONDS_OF_SILENCE + _LOADING_ALLOWANCE * self._loading_seconds:
                self._lose("stopped responding")
            else:
                self._send(Ping())

    def _exited(self, process: WorkerProcess, status: int) -> None:
        if process is self._process:
            self._lose(cause_of_exit(status))

    def _lose(self, cause: str) -> None:
        self.close()
        self._fail(RequestFailedError(f"The reasoner {cause}."))
        self._failures += 1
        is_replaced = self._failures < _MOST_FAILURES
        if not is_replaced:
            doublings = min(self._failures - _MOST_FAILURES, 5)
            self.outage, self._rest_until = (
                cause,
                self._loop.time() + SECONDS_OF_REST * 2**doublings,
            )
        self._listener.worker_failed(cause, is_replaced)
        if is_replaced:
            self._replace()

    def _fail(
        self, error: Exception, concerns: Callable[[ProjectKey], bool] = lambda _: True
    ) -> None:
        for number in [n for n, each in self._waiting.items() if concerns(each.project)]:
            self._waiting.pop(number).replies.put_nowait(error)
            self._send(Withdraw(number))


def cause_of_exit(status: int) -> str:
    """It follows the words "The reasoner"."""
    if status == OUT_OF_MEMORY:
        return "ran out of memory"
    if -status == getattr(signal, "SIGKILL", None):
        return "was killed, perhaps for lack of memory"
    return INTERNAL_FAULT if status == 1 else f"ended with status {status}"
