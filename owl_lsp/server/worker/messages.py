"""What the server and the worker say to each other. A revision counts the server's updates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from owl_lsp.ide.diagnostics.report import Diagnostic, Summary
from owl_lsp.model.expressions import Entity
from owl_lsp.server.worker.questions import Question
from owl_lsp.server.workspace_replica import ProjectKey, Update


class Sync(NamedTuple):
    """Updates that bring the worker's replica to a revision."""

    revision: int
    updates: Sequence[Update]


class Ask(NamedTuple):
    """A question. The replies to it have its number."""

    number: int
    project: ProjectKey
    question: Question[Any]


class Withdraw(NamedTuple):
    """Nobody waits for the answers to this question any more."""

    number: int


class EndTime(NamedTuple):
    """An order to answer this question with what is known by now, as if its time were up."""

    number: int


class StopChecking(NamedTuple):
    """An order to end the running checks as if their time were up."""


class Ping(NamedTuple):
    """A test of whether the worker responds. It sends this back."""


ToWorker = Sync | Ask | Withdraw | EndTime | StopChecking | Ping


class Found(NamedTuple):
    """A report's diagnostics, which travel ahead of its `Judged`."""

    revision: int
    project: ProjectKey
    diagnostics: Sequence[Diagnostic | int]
    """A number stands for the diagnostic at that position in the `Found` before."""
    final: bool


class Judged(NamedTuple):
    """A report's verdict, which follows its `Found`."""

    revision: int
    project: ProjectKey
    summary: Summary
    unsatisfiable: frozenset[Entity] | None
    """None if they are the same as in the project's `Judged` before."""
    final: bool
    complete: bool


class CheckFailed(NamedTuple):
    """The check met a fault of our own, and would again. Other projects are not affected."""

    revision: int
    project: ProjectKey


class BaselineMoved(NamedTuple):
    """A commit or a checkout has changed what counts as new. Reports on the same text follow."""

    project: ProjectKey


class Answered(NamedTuple):
    """One of a question's answers."""

    number: int
    value: object


class Finished(NamedTuple):
    """The end of a question's answers. `failure` is a message for the user."""

    number: int
    failure: str | None = None


class Progressed(NamedTuple):
    """How far the running task has come. `total` is 0 if it is not known."""

    activity: str
    done: int
    total: int


FromWorker = Found | Judged | CheckFailed | BaselineMoved | Answered | Finished | Progressed | Ping
