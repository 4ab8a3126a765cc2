"""JSON-RPC with the editor, through pygls, with messages as plain dictionaries.

pygls's own language server would keep a second copy of each document, at a cost for every edit
that grows with the file, and would convert each message to classes and back.
"""

from __future__ import annotations

import asyncio
import inspect
import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader, BufferedWriter
from types import SimpleNamespace
from typing import Any

import attrs
from cattrs import Converter
from lsprotocol.types import CANCEL_REQUEST, ResponseError, ResponseErrorMessage
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest
from pygls.io_ import StdoutWriter, run_async
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCProtocol,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
)
from pygls.server import JsonRPCServer

Json = dict[str, Any]

_SECONDS_TO_FINISH = 2
_log = logging.getLogger(__name__)


class RequestFailedError(JsonRpcException):
    """The message is for the user."""

    CODE = -32803


class Connection:
    def __init__(self, incoming: BufferedReader, outgoing: BufferedWriter) -> None:
        # It would log a traceback for every request that an edit overtook.
        logging.getLogger("pygls").setLevel(logging.CRITICAL)
        self._protocol = _PlainProtocol(JsonRPCServer(JsonRPCProtocol, Converter), Converter())
        self._protocol.set_writer(_Output(outgoing))
        self._incoming = incoming
        self._stopped = threading.Event()
        self._is_refusing = False

    def on(self, method: str, handler: Callable[[Any], Any]) -> None:
        """The handler may be a coroutine function. Its failure is logged, and harms no other."""

        def guarded(params: Any) -> Any:
            with self._guard(method):
                return handler(params or {})

        async def guarded_coroutine(params: Any) -> Any:
            with self._guard(method):
                return await handler(params or {})

        is_coroutine = inspect.iscoroutinefunction(handler)
        self._protocol.fm.add_builtin_feature(
            method, guarded_coroutine if is_coroutine else guarded
        )

    def notify(self, method: str, params: object = None) -> None:
        self._protocol.notify(method, params)

    def request(
        self, method: str, params: object = None, then: Callable[[Any], None] | None = None
    ) -> None:
        """`then` gets the result, unless the editor refuses."""

        def finish(reply: Any) -> None:
            if error := reply.exception():
                _log.info("The editor refused %s: %s", method, error)
            elif then:
                then(reply.result())

        self._protocol.send_request(method, params).add_done_callback(finish)

    async def run(self) -> None:
        reader = _Input(self._protocol)
        arguments = reader, asyncio.get_running_loop()
        threading.Thread(target=self._pump, args=arguments, daemon=True).start()
        await run_async(self._stopped, reader, self._protocol, _log)

    def refuse_requests(self) -> None:
        """After `shutdown`, only `exit` counts."""
        self._is_refusing = True

    def stop(self) -> None:
        self._stopped.set()

    @contextmanager
    def _guard(self, method: str) -> Iterator[None]:
        if self._is_refusing and method != "exit":
            raise JsonRpcInvalidRequest("The server is shut down.")
        try:
            yield
        except JsonRpcException:
            raise
        except Exception as error:
            _log.exception("%s failed", method)
            message = f"{method} failed with {type(error).__name__}. The log has the details."
            raise JsonRpcException(message) from None

    def _pump(self, reader: _Input, loop: asyncio.AbstractEventLoop) -> None:
        with suppress(OSError, RuntimeError):
            while chunk := self._incoming.read1(1 << 20):
                loop.call_soon_threadsafe(reader.feed_data, chunk)
            loop.call_soon_threadsafe(reader.feed_eof)
        # The editor is gone, and the event loop may be too busy to notice.
        time.sleep(_SECONDS_TO_FINISH)
        os._exit(1)


class _PlainProtocol(JsonRPCProtocol):
    has_new_request = False

    def structure_message(self, data: Json) -> Any:
        if "jsonrpc" not in data:
            return data
        method, params, version = data.get("method"), data.get("params"), data["jsonrpc"]
        if method is None and (error := data.get("error")):
            return ResponseErrorMessage(data["id"], ResponseError(error["code"], error["message"]))
        if method is None:
            return JsonRPCResponseMessage(data["id"], version, data.get("result"))
        if "id" in data:
            self.has_new_request = True
            return JsonRPCRequestMessage(data["id"], method, version, params)
        if method == CANCEL_REQUEST:
            params = SimpleNamespace(id=data["params"]["id"])
        return JsonRPCNotification(method, version, params)

    def _serialize_message(self, data: Any) -> Json:
        fields = attrs.asdict(data, recurse=False)
        return {
            name: value for name, value in fields.items() if name == "result" or value is not None
        }


class _Input(asyncio.StreamReader):
    """Edits that are already here are all taken in before any other work runs."""

    def __init__(self, protocol: _PlainProtocol) -> None:
        super().__init__()
        self._protocol = protocol

    async def readline(self) -> bytes:
        if self._protocol.has_new_request:
            # The request's coroutine must read its positions before a later edit moves them.
            self._protocol.has_new_request = False
            await asyncio.sleep(0)
        return await super().readline()


class _Output(StdoutWriter):
    def write(self, data: bytes) -> None:
        try:
            super().write(data)
        except OSError:
            os._exit(1)
