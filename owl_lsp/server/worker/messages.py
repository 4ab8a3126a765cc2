"""What the server and the worker say to each other. A revision counts the server's updates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.ide.diagnostics.report import Diagnostic, Summary
from owl_lsp.model.expressions import Entity
from owl_lsp.server.worker.questions import Question
from owl_lsp.server.workspace_replica import ProjectKey, Update


class Sync(NamedTuple):
    revision: int
    updates: Sequence[Update]


class Ask(NamedTuple):
    number: int
    project: ProjectKey
    question: Question


class Withdraw(NamedTuple):
    number: int


class StopChecking(NamedTuple):
    """Ends the running checks as if their time were up."""


class Ping(NamedTuple):
    """The worker sends it back."""


ToWorker = Sync | Ask | Withdraw | StopChecking | Ping


class Found(NamedTuple):
    """A report's diagnostics, which travel ahead of its `Judged`."""

    revision: int
    project: ProjectKey
    diagnostics: Sequence[Diagnostic | int]
    """A number stands for the diagnostic at that position in the `Found` before."""
    final: bool


class Judged(NamedTuple):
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


class Answered(NamedTuple):
    """One of a question's answers."""

    number: int
    value: object


class Finished(NamedTuple):
    number: int
    failure: str | None = None


class Progressed(NamedTuple):
    activity: str
    done: int
    total: int


FromWorker = Found | Judged | CheckFailed | Answered | Finished | Progressed | Ping
