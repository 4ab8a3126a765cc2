"""Replaces the bytes of files so that each is either wholly old or wholly new."""

from __future__ import annotations

import os
import shutil
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from owl_lsp.workspace.vfs import recovery

CHANGED = "the file has changed since it was read; run the command again"


class WriteError(Exception):
    """A write that failed. The message names the file, the cause, and what was written."""


class Replacement(NamedTuple):
    """New content for one file. Symbolic links in `path` are followed, so that they stay links."""

    path: Path
    old: bytes | None
    """What the file must still hold; None if it must not exist."""
    new: bytes


def refusal(file: Path | str, cause: str) -> WriteError:
    return WriteError(f"{file}: {cause}. No file was changed.")


def write_file(path: Path, content: bytes) -> None:
    """Creates or replaces one file, whatever it holds. A device or a pipe is just written to."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        old = _content(path)
    except OSError as error:
        raise refusal(path, error.strerror or str(error)) from None
    replace_files([Replacement(path, old, content)])


def replace_files(replacements: Sequence[Replacement]) -> None:
    """Touches no file until the new content of every one is safely on disk.

    A signal that ends the process waits until the temporary files are gone.
    """
    replacements = [each._replace(path=Path(os.path.realpath(each.path))) for each in replacements]
    with _signals_deferred() as received, ExitStack() as clean_up:
        written: list[str] = []
        try:
            staged = []
            for each in replacements:
                staged.append(_stage(each, clean_up))
            for each in replacements:
                if _content(each.path) != each.old:
                    raise refusal(each.path, CHANGED)
                if received:
                    raise refusal(each.path, "the write was interrupted")
            for each, copy in zip(replacements, staged, strict=True):
                _commit(each, copy)
                written.append(str(each.path))
        except OSError as error:
            cause = error.strerror or str(error)
            if copy_left := recovery.copy_of(each.path):
                cause += f". The file may be damaged, and its whole new text is in {copy_left}"
            elif not written:
                raise refusal(each.path, cause) from None
            done = f" Already written: {', '.join(written)}." if written else ""
            raise WriteError(f"{each.path}: {cause}.{done}") from None


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None


def _stage(replacement: Replacement, clean_up: ExitStack) -> Path:
    """The new content beside the old, with the same permissions and owner."""
    path, old, new = replacement
    if old is not None and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise refusal(path, "the file is read-only")
    copy = path.with_name(f".owl-lsp-{os.urandom(8).hex()}.tmp")
    mode = 0o666 if old is None else 0o600
    with open(copy, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        clean_up.callback(copy.unlink, missing_ok=True)
        _write_through(file, new)
    if old is None:
        return copy
    status = path.stat()
    if hasattr(os, "chown"):
        # Anyone may set a group that they are in, but only an administrator the owner.
        for owner in (-1, status.st_uid):
            with suppress(OSError):
                os.chown(copy, owner, status.st_gid)
    shutil.copystat(path, copy)
    os.utime(copy)
    return copy


def _commit(replacement: Replacement, staged: Path) -> None:
    path, old, new = replacement
    if old is None or path.stat().st_nlink == 1:
        os.replace(staged, path)
        return
    # Renaming would cut the file off from its other hard links.
    recovery.keep_copy(staged, path)
    try:
        _overwrite(path, new)
    except OSError:
        _overwrite(path, old)
        recovery.drop_copy(path)
        raise
    recovery.drop_copy(path)


def _overwrite(path: Path, content: bytes) -> None:
    with open(path, "r+b") as file:
        _write_through(file, content)


def _write_through(file: BinaryIO, content: bytes) -> None:
    file.write(content)
    file.truncate()
    file.flush()
    os.fsync(file.fileno())


@contextmanager
def _signals_deferred() -> Iterator[list[int]]:
    """Yields those received so far. Only the main thread can handle signals."""
    received: list[int] = []
    if threading.current_thread() is not threading.main_thread():
        yield received
        return
    names = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")
    previous = {
        number: signal.signal(number, lambda caught, _: received.append(caught))
        for number in (getattr(signal, name) for name in names if hasattr(signal, name))
        if signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        for caught in received[:1]:
            signal.raise_signal(caught)
