"""The editor's sign that work is going on."""

from __future__ import annotations

from itertools import count

from owl_lsp.server.protocol import lsp, methods
from owl_lsp.server.protocol.capabilities import Client
from owl_lsp.server.protocol.connection import Connection
from owl_lsp.server.worker.messages import Progressed

_numbers = count(1)


class Progress:
    """A sign of work in the editor, shown from its creation until `end` if the editor agrees."""

    def __init__(self, connection: Connection, client: Client, title: str) -> None:
        self.token = f"owl-lsp/{next(_numbers)}"
        self._connection = connection
        self._title = title
        self._is_shown = self._is_over = False
        if client.has("window.workDoneProgress"):
            connection.request(
                methods.CREATE_PROGRESS, lsp.ProgressToken(token=self.token), self._begin
            )

    def report(self, progressed: Progressed) -> None:
        activity, done, total = progressed
        message = f"{activity} ({done:,} of {total:,})" if total else activity
        self._send({"kind": "report", "message": message})

    def end(self) -> None:
        self._send({"kind": "end"})
        self._is_shown, self._is_over = False, True

    def _begin(self, _: object) -> None:
        self._is_shown = True
        self._send({"kind": "begin", "title": self._title, "cancellable": True})
        if self._is_over:
            self.end()

    def _send(self, value: lsp.ProgressValue) -> None:
        if self._is_shown:
            self._connection.notify(methods.PROGRESS, lsp.Progress(token=self.token, value=value))
