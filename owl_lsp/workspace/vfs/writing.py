"""Writes edits to files so that each is either wholly old or wholly new."""

from __future__ import annotations

import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from owl_lsp.syntax.mappings.text import apply_edits
from owl_lsp.syntax.source import TextEdit, UnreadableError
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import decode, read_bytes
from owl_lsp.workspace.workspace import Workspace


class WriteError(Exception):
    """The message names the file and the cause, and says what was written, if anything."""


def write_edits(workspace: Workspace, edits: Mapping[str, Iterable[TextEdit]]) -> None:
    """Touches no file until the new content of every one is safely on disk."""
    with ExitStack() as clean_up:
        rewrites = [_prepare(workspace, uri, own) for uri, own in edits.items()]
        written: list[str] = []
        try:
            staged = []
            for rewrite in rewrites:
                staged.append(_stage(rewrite, clean_up))
            for rewrite in rewrites:
                if rewrite.path.read_bytes() != rewrite.old:
                    raise _refusal(rewrite.path, _CHANGED)
            with _interrupts_deferred():
                for rewrite, copy in zip(rewrites, staged, strict=True):
                    _commit(rewrite, copy)
                    written.append(str(rewrite.path))
        except OSError as error:
            done = f"Already written: {', '.join(written)}." if written else _NOTHING_WRITTEN
            raise WriteError(f"{rewrite.path}: {error.strerror or error}. {done}") from None
    for uri in edits:
        workspace.file_changed(uri)


class _Rewrite(NamedTuple):
    path: Path
    """With symbolic links followed, so that they stay links."""
    old: bytes
    new: bytes


_CHANGED = "the file has changed since it was read; run the command again"
_NOTHING_WRITTEN = "No file was changed."


def _prepare(workspace: Workspace, uri: str, edits: Iterable[TextEdit]) -> _Rewrite:
    path = uris.to_path(uri)
    if path is None:
        raise _refusal(uri, "this is not a file on this machine")
    try:
        old = read_bytes(path)
        text, encoding = decode(old, str(path))
        if text != workspace.text(uri):
            raise _refusal(path, _CHANGED)
        if not os.access(path, os.W_OK) or not os.stat(path).st_mode & 0o222:
            raise _refusal(path, "the file is read-only")
        if encoding.encode(text) != old:
            raise _refusal(path, f"writing {encoding.codec} would alter other parts of the file")
        return _Rewrite(path.resolve(), old, encoding.encode(apply_edits(text, edits)))
    except UnreadableError as error:
        raise WriteError(f"{error}. {_NOTHING_WRITTEN}") from None
    except ValueError as error:
        raise _refusal(path, str(error)) from None


def _refusal(file: Path | str, cause: str) -> WriteError:
    return WriteError(f"{file}: {cause}. {_NOTHING_WRITTEN}")


def _stage(rewrite: _Rewrite, clean_up: ExitStack) -> Path:
    """The new content beside the old, with the same permissions and owner."""
    with _interrupts_deferred():
        descriptor, name = tempfile.mkstemp(".tmp", ".owl-lsp-", rewrite.path.parent)
        copy = Path(name)
        clean_up.callback(copy.unlink, missing_ok=True)
    with open(descriptor, "wb") as file:
        _write_through(file, rewrite.new)
    status = rewrite.path.stat()
    if hasattr(os, "chown"):
        # Anyone may set a group that they are in, but only an administrator the owner.
        for owner in (-1, status.st_uid):
            with suppress(OSError):
                os.chown(copy, owner, status.st_gid)
    shutil.copystat(rewrite.path, copy)
    os.utime(copy)
    return copy


def _commit(rewrite: _Rewrite, copy: Path) -> None:
    if rewrite.path.stat().st_nlink == 1:
        os.replace(copy, rewrite.path)
        return
    # Renaming would cut the file off from its other hard links.
    try:
        _overwrite(rewrite.path, rewrite.new)
    except OSError:
        _overwrite(rewrite.path, rewrite.old)
        raise


def _overwrite(path: Path, content: bytes) -> None:
    with open(path, "r+b") as file:
        _write_through(file, content)


def _write_through(file: BinaryIO, content: bytes) -> None:
    file.write(content)
    file.truncate()
    file.flush()
    os.fsync(file.fileno())


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Signals reach only the main thread, so no other needs this."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    previous = {
        number: signal.signal(number, lambda caught, _: received.append(caught))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        for caught in received[:1]:
            signal.raise_signal(caught)
