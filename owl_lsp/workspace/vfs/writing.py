"""Writes text edits to files, each in its own encoding and with its other bytes untouched."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from owl_lsp.syntax.lines import LineIndex, apply_edits
from owl_lsp.syntax.source import TextEdit, UnreadableError
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.archives import is_archive
from owl_lsp.workspace.vfs.reading import UNDECODED, decode, read_bytes, shown
from owl_lsp.workspace.vfs.replacing import CHANGED, Replacement, WriteError, refusal, replace_files
from owl_lsp.workspace.workspace import Workspace

__all__ = ["WriteError", "exact_texts", "write_edits"]


def write_edits(workspace: Workspace, edits: Mapping[str, Iterable[TextEdit]]) -> None:
    """Touches no file until the new content of every one is safely on disk."""
    replace_files([_replacement(workspace, uri, own) for uri, own in edits.items()])
    for uri in edits:
        workspace.file_changed(uri)


def exact_texts(workspace: Workspace, uri: str, edits: Iterable[TextEdit]) -> tuple[str, str]:
    """A file's text before and after edits, for a patch. Encode them with `surrogateescape`."""
    text, path, edits = workspace.text(uri), uris.to_path(uri), list(edits)
    if path and _REPLACEMENT in text:
        try:
            exact = decode(read_bytes(path), str(path), lenient=True).exact_text
            if shown(exact) == text:
                return exact, apply_edits(exact, _with_original_bytes(exact, edits))
        except (UnreadableError, ValueError):
            pass  # Writing reports the cause.
    return text, apply_edits(text, edits)


_REPLACEMENT = "\ufffd"
_DAMAGED_WORD = re.compile(r"\w*[\ufffd\udc80-\udcff][\w\ufffd\udc80-\udcff]*")


def _replacement(workspace: Workspace, uri: str, edits: Iterable[TextEdit]) -> Replacement:
    path = uris.to_path(uri)
    if path is None:
        raise refusal(uri, "this is not a file on this machine")
    try:
        return _edited(path, workspace.text(uri), edits)
    except UnreadableError as error:
        raise WriteError(f"{error}. No file was changed.") from None
    except ValueError as error:
        raise refusal(path, str(error)) from None


def _edited(path: Path, expected: str, edits: Iterable[TextEdit]) -> Replacement:
    old = read_bytes(path)
    if is_archive(old):
        raise refusal(path, "the file is compressed; unpack it to have it changed")
    decoded = decode(old, str(path), lenient=True)
    text, encoding = decoded.exact_text, decoded.encoding
    if decoded.text != expected:
        raise refusal(path, CHANGED)
    if encoding.encode(text) != old:
        raise refusal(path, f"writing {encoding.codec} would alter other parts of the file")
    new = apply_edits(text, _with_original_bytes(text, edits))
    return Replacement(path, old, encoding.encode(new))


def _with_original_bytes(exact: str, edits: Iterable[TextEdit]) -> list[TextEdit]:
    """An edit that moves a comment or an annotation has U+FFFD for its undecoded bytes."""
    edits = list(edits)
    if not UNDECODED.search(exact):
        return edits
    lines = LineIndex(exact)
    replaced = [exact[lines.offset(span.start) : lines.offset(span.end)] for span, _ in edits]

    def restored(edit: TextEdit, own: str) -> TextEdit:
        words = _DAMAGED_WORD.findall(own)
        if list(map(shown, words)) == _DAMAGED_WORD.findall(edit.text):
            return edit._replace(text=_DAMAGED_WORD.sub(lambda _: words.pop(0), edit.text))
        return edit._replace(text=_DAMAGED_WORD.sub(lambda m: original(m[0], own, edit), edit.text))

    def original(word: str, own: str, edit: TextEdit) -> str:
        for text in (own, " ".join(replaced), exact):
            found = {each for each in _DAMAGED_WORD.findall(text) if shown(each) == word}
            if len(found) == 1:
                return str(found.pop())
        raise ValueError(
            f"the edit on line {edit.span.start.line + 1} would lose bytes that are not UTF-8. "
            "Save the file with the encoding UTF-8 first"
        )

    return list(map(restored, edits, replaced))
