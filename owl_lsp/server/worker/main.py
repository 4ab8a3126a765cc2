"""The worker's loop: takes in what the server sent, then does the most urgent task."""

from __future__ import annotations

import logging
import math
import os
import pickle
import signal
import time
from collections import deque
from collections.abc import Callable
from threading import Event, Thread
from typing import IO, NoReturn

from owl_lsp.algorithms.budget import Budget, CancelledError
from owl_lsp.server.process_setup import set_up_process
from owl_lsp.server.worker.messages import (
    Ask,
    BaselineMoved,
    CheckFailed,
    EndTime,
    Finished,
    FromWorker,
    Ping,
    Progressed,
    StopChecking,
    Sync,
    Withdraw,
)
from owl_lsp.server.worker.pipe import OUT_OF_MEMORY, pack, read_pickles
from owl_lsp.server.worker.questions import Priority
from owl_lsp.server.worker.tasks import Check, Inquiry, Task, WorkerState
from owl_lsp.server.workspace_replica import Edited, ProjectKey, Replaced

_SECONDS_BETWEEN_PROGRESS = 0.25
_SECONDS_BETWEEN_LOOKS_AT_GIT = 1.0
_log = logging.getLogger(__name__)


def work() -> NoReturn:
    # Ctrl-C in a terminal reaches the whole group, and the server's end is ours anyway.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = set_up_process()
    worker = Worker(outgoing)
    Thread(target=_exit_after, args=(lambda: worker.receive(incoming),), daemon=True).start()
    _exit_after(worker.run)


class Worker:
    """The scheduler of the worker process.

    Invariant: the workspace changes only between tasks. An update interrupts the running one.
    """

    def __init__(self, outgoing: IO[bytes]) -> None:
        self._outgoing = outgoing
        self._state = WorkerState(self._send)
        self._messages: deque[bytes] = deque()
        self._has_messages = Event()
        self._syncs: deque[Sync] = deque()
        self._checks: dict[ProjectKey, Check] = {}
        self._checked: set[ProjectKey] = set()
        self._inquiries: dict[int, Inquiry] = {}
        self._running: Task | None = None
        self._budget = Budget()
        self._must_stop = False
        self._next_progress = 0.0

    def receive(self, incoming: IO[bytes]) -> None:
        """Runs in a thread, and returns when the server is gone."""
        read_pickles(incoming, self._deliver)

    def _deliver(self, data: bytes) -> None:
        self._messages.append(data)
        self._has_messages.set()

    def run(self) -> None:
        while True:
            self._has_messages.clear()
            self._read_messages()
            if self._syncs:
                self._take(self._syncs.popleft())
            elif task := self._most_urgent():
                self._perform(task)
            else:
                self._state.replica.collect_garbage(briefly=True)
                if not self._has_messages.wait(_SECONDS_BETWEEN_LOOKS_AT_GIT):
                    self._state.replica.collect_garbage()
                    self._follow_commits()

    def _follow_commits(self) -> None:
        for key in self._state.moved_baselines():
            self._send(BaselineMoved(key))
            self._checks[key] = self._new_check(key)

    def _read_messages(self) -> None:
        """It also runs in the middle of a task, so it leaves the workspace alone."""
        while self._messages:
            match message := pickle.loads(self._messages.popleft()):
                case Sync():
                    self._syncs.append(message)
                case Ask(number):
                    self._inquiries[number] = Inquiry(message)
                case Withdraw(number):
                    self._inquiries.pop(number, None)
                case EndTime(number) if number in self._inquiries:
                    self._inquiries[number].seconds_spent = math.inf
                    if self._running is self._inquiries[number]:
                        self._budget.expire()
                case StopChecking():
                    for key, check in self._checks.items():
                        self._checks[key] = Check(key, check.priority)
                        self._checks[key].seconds_spent = math.inf
                case Ping():
                    self._send(message)

    def _take(self, sync: Sync) -> None:
        replica = self._state.replica
        changed = replica.apply(sync.updates)
        self._state.revision = sync.revision
        if not all(isinstance(update, Edited | Replaced) for update in sync.updates):
            # The disk may have shown the server another change than it showed us.
            changed = [*(key for key in replica.projects if key not in changed), *changed]
        self._state.forget_closed_projects()
        # A check that has given its verdict counts, though the edit cuts short what follows it.
        self._checked.update(
            key
            for key in changed
            if key in self._checks and self._checks[key].priority >= Priority.DERIVED_EXPLANATIONS
        )
        self._checked &= replica.projects.keys()
        kept = {key: check for key, check in self._checks.items() if key in replica.projects}
        # Of equally urgent checks the first runs, and that should be the latest.
        self._checks = {key: self._new_check(key) for key in reversed(changed)}
        self._checks.update({key: kept[key] for key in kept if key not in self._checks})

    def _new_check(self, key: ProjectKey) -> Check:
        return Check(key, Priority.PARTIAL_COHERENCE if key in self._checked else Priority.VERDICT)

    def _most_urgent(self) -> Task | None:
        inquiries = self._inquiries.values()
        awaited = {each.project for each in inquiries if each.priority < Priority.REFINEMENT}
        checks = [
            check
            for key, check in self._checks.items()
            if key not in awaited or check.priority is Priority.PARTIAL_COHERENCE
        ]
        tasks: list[Task] = [*inquiries, *checks]
        return min(tasks, key=lambda task: task.priority, default=None)

    def _perform(self, task: Task) -> None:
        replica, start = self._state.replica, time.monotonic()
        if isinstance(task, Inquiry) and task.project not in replica.projects:
            self._send(Finished(task.ask.number, "The ontology was closed."))
            self._retire(task)
            return
        seconds = replica.settings.seconds(replica.projects[task.project].config)
        self._running, self._must_stop = task, False
        budget = Budget(seconds - task.seconds_spent, self._is_interrupted, self._report_progress)
        self._budget = budget
        try:
            for _ in task.steps(self._state, budget):
                if self._is_interrupted() or self._most_urgent() is not task:
                    break
            else:
                self._retire(task)
        except CancelledError:
            pass
        except MemoryError:
            raise
        except Exception:
            _log.exception("Reasoning on %s failed", task.project[0][0])
            self._recover(task)
        task.seconds_spent += time.monotonic() - start
        self._running = None

    def _recover(self, task: Task) -> None:
        """A check that built on earlier ones gets another try from a clean start."""
        if isinstance(task, Inquiry):
            failure = "The reasoner failed on this request. The log has the details."
            self._send(Finished(task.ask.number, failure))
            self._retire(task)
        elif task.project not in self._checked:
            self._send(CheckFailed(self._state.revision, task.project))
            self._retire(task)
        self._checked.clear()
        self._state.start_afresh()

    def _retire(self, task: Task) -> None:
        if isinstance(task, Inquiry):
            self._inquiries.pop(task.ask.number, None)
        else:
            del self._checks[task.project]
            self._checked.add(task.project)

    def _is_interrupted(self) -> bool:
        """The reasoner asks this all the time."""
        if self._messages:
            self._read_messages()
            self._must_stop |= bool(self._syncs) or self._most_urgent() is not self._running
        return self._must_stop

    def _report_progress(self, activity: str, done: int, total: int) -> None:
        if (now := time.monotonic()) >= self._next_progress:
            self._next_progress = now + _SECONDS_BETWEEN_PROGRESS
            self._send(Progressed(activity, done, total))

    def _send(self, message: FromWorker) -> None:
        try:
            self._outgoing.write(pack(message))
            self._outgoing.flush()
        except OSError:
            os._exit(0)


def _exit_after(job: Callable[[], None]) -> NoReturn:
    """Ends the whole process from either thread, whatever the other is doing."""
    status = 1
    try:
        job()
        status = 0
    except MemoryError:
        status = OUT_OF_MEMORY
    except Exception:
        _log.exception("The worker failed")
    finally:
        os._exit(status)
