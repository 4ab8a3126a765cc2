"""The handlers of LSP's messages. Each takes the session and the message's parameters."""

from __future__ import annotations

from io import BufferedReader, BufferedWriter

from owl_lsp.server.handlers import (
    actions,
    commands,
    curation,
    editing,
    hovering,
    inferences,
    lenses,
    lifecycle,
    sync,
    views,
)
from owl_lsp.server.protocol.connection import Connection
from owl_lsp.server.session import Session
from owl_lsp.server.worker.process import WorkerProcess


async def run_session(
    incoming: BufferedReader, outgoing: BufferedWriter, worker: WorkerProcess
) -> int:
    """Returns the exit status that LSP asks for."""
    connection = Connection(incoming, outgoing)
    session = Session(connection, worker)
    for module in (
        lifecycle,
        sync,
        editing,
        hovering,
        actions,
        lenses,
        views,
        inferences,
        curation,
        commands,
    ):
        for handler in module.HANDLERS:
            handler.register(session)
    try:
        await connection.run()
    finally:
        session.supervisor.close()
    return 0 if session.is_shut_down else 1
