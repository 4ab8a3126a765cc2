"""Downloads imports in a worker of its own, so that checking goes on meanwhile."""

from __future__ import annotations

import asyncio
import pickle
from typing import TYPE_CHECKING

from owl_lsp.server.progress import Progress
from owl_lsp.server.protocol.errors import RequestFailedError
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.messages import Answered, Ask, Finished, Progressed, Sync
from owl_lsp.server.worker.process import WorkerProcess
from owl_lsp.server.worker.questions import Fetch
from owl_lsp.server.workspace_replica import ChangedOnDisk
from owl_lsp.workspace.imports.cache import cache_folder
from owl_lsp.workspace.vfs import uris

if TYPE_CHECKING:
    from owl_lsp.workspace.imports.fetch import Fetched


async def fetch_in_own_worker(session: Session, results: Results) -> list[Fetched]:
    replies: asyncio.Queue[bytes | int] = asyncio.Queue()
    loop = asyncio.get_running_loop()

    def post(data: bytes | int) -> None:
        loop.call_soon_threadsafe(replies.put_nowait, data)

    progress = Progress(session.connection, session.client, "Fetching imports")
    worker = WorkerProcess()
    session.stoppers[progress.token] = worker.kill
    try:
        worker.listen(post, post)
        worker.send(Sync(0, session.replica.replay()))
        worker.send(Ask(0, results.key, Fetch(uris.normalise(session.asked_in(results)))))
        while isinstance(data := await replies.get(), bytes):
            match message := pickle.loads(data):
                case Progressed():
                    progress.report(message)
                case Answered(_, list(fetched)):
                    return fetched
                case Finished(_, failure):
                    raise RequestFailedError(failure)
        raise RequestFailedError("The download was stopped.")
    finally:
        worker.kill()
        progress.end()
        del session.stoppers[progress.token]
        session.update(ChangedOnDisk(uris.from_path(cache_folder())))
