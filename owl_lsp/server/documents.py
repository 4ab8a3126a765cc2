"""The documents that the editor has open: their versions, and its spelling of their URIs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from owl_lsp.server.workspace_replica import WorkspaceReplica
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.config.settings import CONFIG_NAME
from owl_lsp.workspace.files import read_from_disk
from owl_lsp.workspace.vfs import uris

BYTE_ORDER_MARK = "\ufeff"


@dataclass
class OpenDocument:
    """What the editor says about a document, apart from the text that the workspace holds."""

    editor_uri: str
    version: int
    has_byte_order_mark: bool
    """The editor then counts one more character on the first line than the workspace does."""
    settings_text: str | None = None
    """The text of a file that is no ontology and no mapping, which the workspace does not hold."""


class Documents(dict[str, OpenDocument]):
    """The open documents, by normalised URI."""

    def __init__(self, replica: WorkspaceReplica) -> None:
        super().__init__()
        self._replica = replica

    def editor_uri(self, uri: str) -> str:
        return self[uri].editor_uri if uri in self else uri

    def settings_text(self, uri: str) -> str | None:
        """What the editor shows of a settings file, if it has one open."""
        return self[uri].settings_text if uri in self else None

    def lines(self, uri: str) -> Callable[[int], str]:
        """Gives a line of any file by its number, until the next update."""
        if (text := self.settings_text(uri)) is not None:
            return LineIndex(text).line
        for project in self._replica.projects.values():
            if uri in project.sources:
                return project.sources[uri].line
        return LineIndex(text_on_disk(uri) or "").line


def holds_settings(uri: str) -> bool:
    """Such a file says how others are read, and does so only once it is saved."""
    name = uris.file_name(uri)
    is_catalog = name.startswith("catalog") and name.endswith(".xml")
    return is_catalog or name == CONFIG_NAME or name.endswith((".yml", ".yaml"))


def text_on_disk(uri: str) -> str | None:
    try:
        return read_from_disk(uri, lenient=True)
    except UnreadableError:
        return None
