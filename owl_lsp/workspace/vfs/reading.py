"""Turns a file into text: the limit on its size, and its encoding."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
from pathlib import Path

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.workspace.vfs import recovery
from owl_lsp.workspace.vfs.archives import is_archive, unpack

MAX_FILE_BYTES = 1024**3

UNDECODED = re.compile("[\udc80-\udcff]")
"""Finds the bytes that are not UTF-8 in `Decoded.exact_text`."""


class Encoding(NamedTuple):
    """How a file stores its text. `encode` gives back the bytes that were decoded."""

    codec: str
    byte_order_mark: bytes = b""

    def encode(self, text: str) -> bytes:
        errors = "surrogateescape" if self.codec == "utf-8" else "strict"
        return self.byte_order_mark + text.encode(self.codec, errors)


class Decoded(NamedTuple):
    """The text of a file. Both forms have the same length, so positions hold for either."""

    text: str
    """With U+FFFD for each byte that is not UTF-8."""
    encoding: Encoding
    exact_text: str
    """With a surrogate for each such byte; the very object `text` if there is none."""
    is_compressed: bool = False


def read_text(path: Path, *, lenient: bool = False) -> Decoded:
    """Unpacks a compressed file. `lenient` is as for `decode`."""
    data = read_bytes(path)
    if (copy := recovery.copy_of(path)) and read_bytes(copy) != data:
        raise UnreadableError(
            f"{path}: a write to this file was cut short, so it may be damaged. Its whole new "
            f"text is in {copy}. Copy that over the file if you want it, and then delete it"
        )
    return decode(data, str(path), lenient=lenient)


def read_bytes(path: Path, only_first: int | None = None) -> bytes:
    """Reads regular files only, since a pipe or a device might never end."""
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            what = "a folder, not a file" if stat.S_ISDIR(status.st_mode) else "not a regular file"
            raise UnreadableError(f"{path}: this is {what}")
        if only_first is None and status.st_size > MAX_FILE_BYTES:
            raise UnreadableError(
                f"{path}: the file has {status.st_size:,} bytes, "
                f"and the limit is {MAX_FILE_BYTES:,}"
            )
        with open(path, "rb") as file:
            return file.read(only_first)
    except FileNotFoundError:
        raise UnreadableError(f"{path}: no such file") from None
    except OSError as error:
        raise UnreadableError(f"{path}: cannot be read: {error.strerror}") from None


def decode(data: bytes, name: str, *, lenient: bool = False) -> Decoded:
    """Follows what the file marks, and never guesses a code page.

    `lenient` lets bytes pass that are not UTF-8. The caller then asks `encoding_warning`.
    """
    if is_compressed := is_archive(data):
        data = unpack(io.BytesIO(data), name, MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise UnreadableError(f"{name}: unpacked, the limit is {MAX_FILE_BYTES:,} bytes")
    if data.startswith(_OFFICE_DOCUMENT):
        cause = "this is an Office document; save the sheet as tab-separated text"
        raise UnreadableError(f"{name}: {cause}")
    encoding = _detect_encoding(data)
    body = data[len(encoding.byte_order_mark) :]
    try:
        text = exact_text = body.decode(encoding.codec)
    except UnicodeDecodeError as error:
        if not lenient or encoding.codec != "utf-8":
            line = _line_after(body[: error.start].decode(encoding.codec, "replace"))
            cause = describe_bad_byte(body[error.start], encoding.codec)
            raise UnreadableError(f"{name}:{line}: {cause}") from None
        exact_text = body.decode("utf-8", "surrogateescape")
        text = shown(exact_text)
    if (zero := text.find("\0", 0, 4096)) >= 0:
        cause = "there is a NUL character here, so this is a binary or a damaged file"
        raise UnreadableError(f"{name}:{_line_after(text[:zero])}: {cause}")
    return Decoded(text, encoding, exact_text, is_compressed)


def shown(exact_text: str) -> str:
    return UNDECODED.sub("\ufffd", exact_text)


def read_head(path: Path) -> str:
    """The start of a file, good enough to tell its format and its IRI; empty if unreadable."""
    try:
        data = read_bytes(path, only_first=_HEAD_BYTES)
        if is_archive(data):
            with open(path, "rb") as file:
                data = unpack(file, str(path), _HEAD_BYTES)
    except (UnreadableError, OSError):
        return ""
    return _decode_head(data)


def head_of(data: bytes, name: str) -> str:
    """As `read_head`, for the bytes of a whole file. A damaged archive is an error."""
    return _decode_head(unpack(io.BytesIO(data), name, _HEAD_BYTES) if is_archive(data) else data)


def _decode_head(data: bytes) -> str:
    encoding = _detect_encoding(data)
    return data[len(encoding.byte_order_mark) : _HEAD_BYTES].decode(encoding.codec, "replace")


_HEAD_BYTES = 64 * 1024
_OFFICE_DOCUMENT = b"\xd0\xcf\x11\xe0"
# The mark of UTF-32 LE begins with that of UTF-16 LE, so it is tried first.
_MARKED = (
    Encoding("utf-32-le", codecs.BOM_UTF32_LE),
    Encoding("utf-32-be", codecs.BOM_UTF32_BE),
    Encoding("utf-16-le", codecs.BOM_UTF16_LE),
    Encoding("utf-16-be", codecs.BOM_UTF16_BE),
    Encoding("utf-8", codecs.BOM_UTF8),
)
# Every format starts with an ASCII character, whose zero bytes give a wide encoding away.
_UNMARKED = (
    (re.compile(rb"[^\0]\0\0\0"), "utf-32-le"),
    (re.compile(rb"\0\0\0[^\0]"), "utf-32-be"),
    (re.compile(rb"[^\0]\0"), "utf-16-le"),
    (re.compile(rb"\0[^\0]"), "utf-16-be"),
)
_XML_ENCODING = re.compile(r"""\s*<\?xml[^>]*?encoding\s*=\s*["'](?P<name>[\w.-]+)["']""")


def _detect_encoding(data: bytes) -> Encoding:
    for encoding in _MARKED:
        if data.startswith(encoding.byte_order_mark):
            return encoding
    for pattern, codec in _UNMARKED:
        if pattern.match(data):
            return Encoding(codec)
    declared = _XML_ENCODING.match(data[:200].decode("latin-1"))
    if declared and _extends_ascii(declared["name"]):
        return Encoding(codecs.lookup(declared["name"]).name)
    return Encoding("utf-8")


def _extends_ascii(codec: str) -> bool:
    """A declaration that was read as ASCII cannot be true of any other kind of encoding."""
    try:
        return b"<?xml \\u0041.".decode(codec, "replace") == "<?xml \\u0041."
    except (LookupError, ValueError):
        return False


def _line_after(text: str) -> int:
    return len(LINE_END.findall(text)) + 1


def describe_bad_byte(byte: int, codec: str) -> str:
    if codec != "utf-8":
        return f"the text is not valid {codec.upper()} here. Save the file as UTF-8."
    western = bytes([byte]).decode("cp1252", "ignore")
    reading = f" (in Windows-1252 it is '{western}')" if western.isprintable() and western else ""
    return (
        f"the byte 0x{byte:02X} is not UTF-8{reading}. The file seems to be in a legacy "
        "code page, and does not say which. Save it with the encoding UTF-8."
    )
