"""The one spelling of each file's URI, and the way between URIs and paths."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote, unquote

_FILE_URI = re.compile(r"file:(?://([^/]*))?(.*)", re.IGNORECASE | re.DOTALL)
# No standard allows `file:imports/a.owl`, but Java opens it, so projects have it.
_RELATIVE_FILE_URI = re.compile(r"file:(?![/\\]|[a-z](:|\||%3a))", re.IGNORECASE)
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
_DRIVE = re.compile(r"/?([A-Za-z])[:|](?=/|$)")
_ON_WINDOWS = os.name == "nt"


@lru_cache(maxsize=4096)
def normalise(uri: str) -> str:
    """Editors differ in what they percent-encode and in the case of a drive letter."""
    parts = _split(uri)
    return _join(*parts) if parts else uri


def from_path(path: str | os.PathLike[str]) -> str:
    native = os.path.abspath(path)
    if not _ON_WINDOWS:
        native = os.fsencode(native).decode("utf-8", "surrogateescape")
    return from_native_path(native, windows=_ON_WINDOWS)


def to_path(uri: str) -> Path | None:
    """None for what is not on disk, such as an untitled buffer."""
    native = to_native_path(uri, windows=_ON_WINDOWS)
    if native is None:
        return None
    # A URI holds the bytes of a POSIX name, whatever the locale makes of them.
    return Path(native if _ON_WINDOWS else os.fsdecode(native.encode("utf-8", "surrogateescape")))


def from_native_path(path: str, *, windows: bool) -> str:
    if not windows:
        return _join("", path)
    path = path.replace("\\", "/").replace("//?/UNC/", "//", 1).removeprefix("//?/")
    if path.startswith("//"):
        server, _, rest = path[2:].partition("/")
        return _join(server, rest)
    return _join("", path)


def to_native_path(uri: str, *, windows: bool) -> str | None:
    parts = _split(normalise(uri))
    if parts is None or "\0" in parts[1]:
        return None
    server, path = parts
    if not windows:
        return None if server else path
    if server:
        path = f"//{server}{path}"
    elif _DRIVE.match(path):
        path = path[1:]
    return path.replace("/", "\\")


def resolve(base: str, reference: str) -> str:
    """A reference as people write it in catalogs and imports, made absolute against `base`."""
    if is_file(base) and _RELATIVE_FILE_URI.match(reference):
        reference = "./" + reference[len("file:") :]
    if _SCHEME.match(reference):
        return normalise(reference)
    if not reference:
        return base
    reference = reference.replace("\\", "/")
    if reference.startswith("//") and is_file(base):
        return normalise("file:" + reference)
    if _DRIVE.match(reference):
        return normalise("file:///" + reference)
    if reference.startswith("/"):
        return normalise("/".join(base.split("/")[:3]) + reference)
    return normalise(base[: base.rfind("/") + 1] + reference)


def exists(uri: str) -> bool:
    """Whether the URI names a regular file."""
    path = to_path(uri)
    return path is not None and os.path.isfile(path)


def is_folder(uri: str) -> bool:
    path = to_path(uri)
    return path is not None and os.path.isdir(path)


def folders_above(uri: str) -> Iterator[str]:
    """The file's folder and each one above it, with their closing slashes."""
    while is_file(uri) and uri.count("/") > 2:
        uri = uri.rpartition("/")[0]
        yield uri + "/"


def is_file(uri: str) -> bool:
    return uri[:5].lower() == "file:"


def host(uri: str) -> str:
    """The server of a file on a network share; empty for a local file."""
    parts = _split(uri)
    return parts[0] if parts else ""


def file_name(uri: str) -> str:
    return unquote(uri.rpartition("/")[2])


def _split(uri: str) -> tuple[str, str] | None:
    match = _FILE_URI.fullmatch(uri)
    if match is None:
        return None
    server, path = (unquote(part, errors="surrogateescape") for part in match.groups(""))
    if _DRIVE.fullmatch(server):
        return "", f"/{server}{path}"
    if not server and path.startswith("//"):
        server, _, path = path.lstrip("/").partition("/")
    return server, path


def _join(server: str, path: str) -> str:
    is_folder = path.endswith(("/", "/.", "/.."))
    path = posixpath.normpath("/" + path.lstrip("/"))
    if is_folder and path != "/":
        path += "/"
    if drive := _DRIVE.match(path):
        path = f"/{drive[1].lower()}:{path[drive.end() :]}"
    server = "" if server.lower() == "localhost" else server.lower()
    return "file://" + quote(server + path, safe="/:", errors="surrogateescape")
