"""The error of broken XML."""

from __future__ import annotations

from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.source import UnreadableError


class XmlError(UnreadableError):
    """A fault in a file's XML that leaves the rest of the file readable.

    Invariant: `cause` names no position, so it stays true when the text before `offset` changes.
    """

    def __init__(self, text: FileText, offset: int, cause: str, *, is_open: bool = False) -> None:
        super().__init__(*text.error(offset, cause).args)
        self.offset, self.cause = offset, cause
        self.is_open = is_open
        """Whether the text ended within a comment, a tag or the like."""
