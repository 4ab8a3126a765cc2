"""Unpacks the compressed files that OWL API opens: gzip, xz, and a zip with one ontology."""

from __future__ import annotations

import io
from typing import IO

from owl_lsp.syntax.source import UnreadableError

ARCHIVE_SUFFIXES = (".gz", ".xz", ".zip")


def is_archive(data: bytes) -> bool:
    return data.startswith((_GZIP, _XZ, _ZIP))


def unpack(packed: IO[bytes], name: str, most_bytes: int) -> bytes:
    """Stops after `most_bytes`, since a small archive can hold an enormous file."""
    import lzma
    import zipfile
    import zlib

    start = packed.read(len(_XZ))
    packed.seek(0)
    kind = "gzip" if start.startswith(_GZIP) else "xz" if start.startswith(_XZ) else "zip"
    unpacked = io.BytesIO()
    try:
        with _open(kind, packed, name) as member:
            while chunk := member.read(min(_CHUNK_BYTES, most_bytes - unpacked.tell())):
                unpacked.write(chunk)
    except (OSError, EOFError, RuntimeError, ValueError) as error:
        raise _damaged(name, kind, error) from None
    except (zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise _damaged(name, kind, error) from None
    return unpacked.getvalue()


_GZIP, _XZ, _ZIP = b"\x1f\x8b", b"\xfd7zXZ\0", b"PK\x03\x04"
_CHUNK_BYTES = 1024**2
_ONTOLOGY_SUFFIXES = (".owl", ".ofn", ".omn", ".owx", ".obo", ".rdf", ".ttl")
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "mimetype"}


def _open(kind: str, packed: IO[bytes], name: str) -> io.BufferedIOBase | IO[bytes]:
    import gzip
    import lzma
    import zipfile

    if kind != "zip":
        return gzip.GzipFile(fileobj=packed) if kind == "gzip" else lzma.LZMAFile(packed)
    archive = zipfile.ZipFile(packed)
    files = [each for each in archive.namelist() if not each.endswith("/")]
    files = [each for each in files if not each.startswith("__MACOSX/")]
    if _WORKBOOK_MEMBERS.intersection(files):
        raise UnreadableError(f"{name}: this is a workbook; save the sheet as tab-separated text")
    if len(files) > 1:
        files = [each for each in files if each.lower().endswith(_ONTOLOGY_SUFFIXES)]
    if len(files) != 1:
        cause = f"this zip archive holds {len(files)} ontologies, not one; unpack it first"
        raise UnreadableError(f"{name}: {cause}")
    return archive.open(files[0])


def _damaged(name: str, kind: str, error: Exception) -> UnreadableError:
    return UnreadableError(f"{name}: this {kind} archive cannot be unpacked: {error}")
