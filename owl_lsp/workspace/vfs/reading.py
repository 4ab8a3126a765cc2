"""Turns a file into text: the limit on its size, and its encoding."""

from __future__ import annotations

import codecs
import os
import re
import stat
from pathlib import Path
from typing import NamedTuple

from owl_lsp.syntax.source import UnreadableError
from owl_lsp.syntax.text.lexicon import LINE_END

MAX_FILE_BYTES = 1024**3


class Encoding(NamedTuple):
    codec: str
    byte_order_mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.byte_order_mark + text.encode(self.codec)


class Decoded(NamedTuple):
    text: str
    encoding: Encoding


def read_text(path: Path) -> Decoded:
    return decode(read_bytes(path), str(path))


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


def decode(data: bytes, name: str) -> Decoded:
    """Follows what the file marks, and never guesses a code page."""
    for signature, what in _ARCHIVES:
        if data.startswith(signature):
            raise UnreadableError(f"{name}: this is {what}")
    encoding = _detect_encoding(data)
    body = data[len(encoding.byte_order_mark) :]
    try:
        text = body.decode(encoding.codec)
    except UnicodeDecodeError as error:
        line = _line_after(body[: error.start].decode(encoding.codec, "replace"))
        cause = _describe_bad_byte(body[error.start], encoding.codec)
        raise UnreadableError(f"{name}:{line}: {cause}") from None
    if (zero := text.find("\0", 0, 4096)) >= 0:
        cause = "there is a NUL character here, so this is a binary or a damaged file"
        raise UnreadableError(f"{name}:{_line_after(text[:zero])}: {cause}")
    return Decoded(text, encoding)


def read_head(path: Path) -> str:
    """The start of a file, good enough to tell its format and its IRI; empty if unreadable."""
    try:
        data = read_bytes(path, only_first=64 * 1024)
    except UnreadableError:
        return ""
    encoding = _detect_encoding(data)
    return data[len(encoding.byte_order_mark) :].decode(encoding.codec, "replace")


_ARCHIVES = (
    (b"\x1f\x8b", "a gzip archive; unpack it first"),
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as text"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save the sheet as tab-separated text"),
)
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


def _describe_bad_byte(byte: int, codec: str) -> str:
    if codec != "utf-8":
        return f"the text is not valid {codec.upper()} here. Save the file as UTF-8."
    western = bytes([byte]).decode("cp1252", "ignore")
    reading = f" (in Windows-1252 it is '{western}')" if western.isprintable() and western else ""
    return (
        f"the byte 0x{byte:02X} is not UTF-8{reading}. The file seems to be in a legacy "
        "code page, and does not say which. Save it with the encoding UTF-8."
    )
