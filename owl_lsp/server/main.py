"""`owl-lsp serve`."""

from __future__ import annotations

import os
from typing import NoReturn

from owl_lsp.server.process_setup import set_up_process
from owl_lsp.server.worker.process import WorkerProcess


def serve() -> NoReturn:
    """Speaks LSP on standard input and output until the editor says `exit` or is gone."""
    incoming, outgoing = set_up_process()
    # The worker loads its modules while this process loads pygls.
    worker = WorkerProcess()

    import asyncio

    from owl_lsp.server.handlers import run_session

    try:
        status = asyncio.run(run_session(incoming, outgoing, worker))
    except KeyboardInterrupt:
        status = 130
    # Taking a large ontology apart object by object would keep the editor waiting.
    os._exit(status)
