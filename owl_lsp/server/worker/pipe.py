"""Messages over a pipe, as pickles that are preceded by their length.

Terms are interned without a lock, so only a process's main thread may unpickle them.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from typing import IO

OUT_OF_MEMORY = 3
"""The worker's exit status when memory ran out."""

_LENGTH_BYTES = 8


def pack(message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return len(body).to_bytes(_LENGTH_BYTES) + body


def read_pickles(stream: IO[bytes], deliver: Callable[[bytes], object]) -> None:
    """Ends when the other side closes the pipe, also in the middle of a message."""
    while len(header := stream.read(_LENGTH_BYTES)) == _LENGTH_BYTES:
        length = int.from_bytes(header)
        if len(body := stream.read(length)) < length:
            return
        deliver(body)
        del body  # It may be a whole file, and the next may be long in coming.
