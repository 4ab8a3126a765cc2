"""One worker process, as the server sees it."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread

from owl_lsp.server.worker.pipe import pack, read_pickles

_START = "import sys; sys.path[:] = sys.argv[1:]; import owl_lsp.server.worker.main as m; m.work()"


class WorkerProcess:
    """A worker in a fresh interpreter, on every platform.

    It ends when its input closes, so it never outlives the server.
    """

    def __init__(self) -> None:
        # With -P, nothing is imported from the working folder, which may be a stranger's project.
        flags = ["-P", *["-I"] * sys.flags.isolated, *["-S"] * sys.flags.no_site]
        self._process = subprocess.Popen(
            [sys.executable, *flags, "-c", _START, *filter(None, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._outbox: SimpleQueue[bytes | None] = SimpleQueue()
        Thread(target=self._write, daemon=True).start()

    def listen(
        self, on_pickle: Callable[[bytes], object], on_exit: Callable[[int], object]
    ) -> None:
        """Both are called from another thread."""
        Thread(target=self._read, args=(on_pickle, on_exit), daemon=True).start()

    def send(self, message: object) -> None:
        """Never blocks, however full the pipe is."""
        self._outbox.put(pack(message))

    def kill(self) -> None:
        self._process.kill()
        self._outbox.put(None)

    def _write(self) -> None:
        assert self._process.stdin is not None
        with suppress(OSError), self._process.stdin as pipe:
            while (data := self._outbox.get()) is not None:
                pipe.write(data)
                pipe.flush()
                del data  # It may be a whole file, and the next may be long in coming.

    def _read(self, on_pickle: Callable[[bytes], object], on_exit: Callable[[int], object]) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as pipe:
            read_pickles(pipe, on_pickle)
        self._outbox.put(None)
        on_exit(self._process.wait())
