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
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader, BufferedWriter
from types import SimpleNamespace
from typing import Any, NoReturn

from cattrs import Converter
from lsprotocol.types import CANCEL_REQUEST, ResponseError, ResponseErrorMessage
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter, run_async
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCProtocol,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
)
from pygls.server import JsonRPCServer

from owl_lsp.server.protocol.errors import InvalidRequestError, NotInitializedError, RequestError
from owl_lsp.server.protocol.methods import EXIT, INITIALIZE, SHUTDOWN, Method, P, R
from owl_lsp.server.protocol.validation import validated

_SECONDS_TO_FINISH = 2
_REFUSE = "$/refuse"
"""Stands for any message that came at the wrong stage. Its parameter is the error to raise."""
_log = logging.getLogger(__name__)


class Connection:
    """The server's end of JSON-RPC, and the only class that knows pygls.

    Invariant: no handler runs before `initialize` or after `shutdown`, except that of `exit`.
    """

    def __init__(self, incoming: BufferedReader, outgoing: BufferedWriter) -> None:
        # It would log a traceback for every request that an edit overtook.
        logging.getLogger("pygls").setLevel(logging.CRITICAL)
        server = JsonRPCServer(JsonRPCProtocol, Converter)
        self._protocol = _PlainProtocol(server, _shallow_converter())
        self._protocol.set_writer(_Output(outgoing))
        self._protocol.fm.add_builtin_feature(_REFUSE, _refuse)
        self._incoming = incoming
        self._stopped = threading.Event()

    def on(self, method: Method[P, R], handler: Callable[[P], R | Awaitable[R]]) -> None:
        """The handler may be a coroutine function. Its failure is logged, and harms no other."""

        def call(params: Any) -> Any:
            params = params or {}
            is_ours = method.name.startswith("owl/")
            return handler(validated(params, method.types[0]) if is_ours else params)

        def guarded(params: Any) -> Any:
            with _reporting_errors(method.name):
                return call(params)

        async def guarded_coroutine(params: Any) -> Any:
            with _reporting_errors(method.name):
                return await call(params)

        is_coroutine = inspect.iscoroutinefunction(handler)
        self._protocol.fm.add_builtin_feature(
            method.name, guarded_coroutine if is_coroutine else guarded
        )

    def notify(self, method: Method[P, None], params: P) -> None:
        self._protocol.notify(method.name, params)

    def request(
        self, method: Method[P, R], params: P, then: Callable[[R], None] | None = None
    ) -> None:
        """`then` gets the result, unless the editor refuses."""

        def finish(reply: Any) -> None:
            if error := reply.exception():
                _log.info("The editor refused %s: %s", method.name, error)
            elif then:
                then(reply.result())

        self._protocol.send_request(method.name, params).add_done_callback(finish)

    async def run(self) -> None:
        reader = _Input(self._protocol)
        arguments = reader, asyncio.get_running_loop()
        threading.Thread(target=self._pump, args=arguments, daemon=True).start()
        await run_async(self._stopped, reader, self._protocol, _log)

    def stop(self) -> None:
        self._stopped.set()

    def _pump(self, reader: _Input, loop: asyncio.AbstractEventLoop) -> None:
        with suppress(OSError, RuntimeError):
            while chunk := self._incoming.read1(1 << 20):
                loop.call_soon_threadsafe(reader.feed_data, chunk)
            loop.call_soon_threadsafe(reader.feed_eof)
        # The editor is gone, and the event loop may be too busy to notice.
        time.sleep(_SECONDS_TO_FINISH)
        os._exit(1)


@contextmanager
def _reporting_errors(method: str) -> Iterator[None]:
    try:
        yield
    except RequestError as error:
        raise JsonRpcException(str(error), error.code) from None
    except Exception as error:
        _log.exception("%s failed", method)
        message = f"{method} failed with {type(error).__name__}. The log has the details."
        raise JsonRpcException(message) from None


def _refuse(error: RequestError) -> NoReturn:
    raise JsonRpcException(str(error), error.code)


def _shallow_converter() -> Converter:
    """Turns only a message's envelope into a dictionary, since what it holds is JSON already."""

    def fields(*names: str) -> Callable[[object], dict[str, object]]:
        return lambda message: {
            name: value
            for name in names
            if (value := getattr(message, name)) is not None or name == "result"
        }

    converter = Converter()
    for kind, names in {
        JsonRPCNotification: ("jsonrpc", "method", "params"),
        JsonRPCRequestMessage: ("jsonrpc", "id", "method", "params"),
        JsonRPCResponseMessage: ("jsonrpc", "id", "result"),
        ResponseErrorMessage: ("jsonrpc", "id", "error"),
        ResponseError: ("code", "message"),
    }.items():
        converter.register_unstructure_hook(kind, fields(*names))
    return converter


class _PlainProtocol(JsonRPCProtocol):
    has_new_request = False
    _has_begun = _has_ended = False

    def structure_message(self, data: dict[str, Any]) -> Any:
        if "jsonrpc" not in data:
            return data
        method, params, version = data.get("method"), data.get("params"), data["jsonrpc"]
        if method is None and (error := data.get("error")):
            return ResponseErrorMessage(data["id"], ResponseError(error["code"], error["message"]))
        if method is None:
            return JsonRPCResponseMessage(data["id"], version, data.get("result"))
        if refusal := self._admit(method):
            method, params = _REFUSE, refusal
        if "id" in data:
            self.has_new_request = True
            return JsonRPCRequestMessage(data["id"], method, version, params)
        if method == CANCEL_REQUEST:
            params = SimpleNamespace(id=data["params"]["id"])
        return JsonRPCNotification(method, version, params)

    def _admit(self, method: str) -> RequestError | None:
        """Follows the stages of a session, and says why a message does not fit the present one."""
        if method in (EXIT.name, CANCEL_REQUEST):
            return None
        if self._has_ended:
            return InvalidRequestError("The server is shut down.")
        if self._has_begun and method == INITIALIZE.name:
            return InvalidRequestError("The server is initialized already.")
        if not self._has_begun and method != INITIALIZE.name:
            return NotInitializedError("The server is not initialized yet.")
        self._has_begun, self._has_ended = True, method == SHUTDOWN.name
        return None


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
