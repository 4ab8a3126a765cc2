"""Which files of a project are the user's own, which are upstream, and which may be written."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import Axiom
from owl_lsp.syntax.formats import Format
from owl_lsp.workspace.imports.cache import is_fetched
from owl_lsp.workspace.vfs import uris

if TYPE_CHECKING:
    from owl_lsp.workspace.project import Project

_UPSTREAM_FOLDERS = ("imports", "mirror", "cache", "vendor")
# An upstream file in one of these is a release or a tool's output, which nobody edits by hand.
_GENERATED_FORMATS = (Format.RDF_XML, Format.OWL_XML, Format.TURTLE, Format.OBO)


def is_upstream(project: Project, uri: str) -> bool:
    """Whether the file is maintained elsewhere, so that its next refresh would undo an edit."""
    config = project.config
    if config.is_protected(uri):
        return True
    if config.is_claimed_as_own(uri):
        return False
    is_import = uri not in project.roots
    return (is_import and lies_in_upstream_folder(uri, project.root)) or is_fetched(uri)


def is_upstream_axiom(project: Project, axiom: Axiom) -> bool:
    """Whether an upstream file states the axiom, so that no edit of own files removes it."""
    sources = project.sources.items()
    return any(axiom in source.axioms and is_upstream(project, uri) for uri, source in sources)


def is_generated(project: Project, uri: str) -> bool:
    """Whether it is an upstream file that a program wrote, which its users seldom open."""
    source = project.sources.get(uri)
    return bool(source and source.format in _GENERATED_FORMATS and is_upstream(project, uri))


def is_writable(project: Project, uri: str) -> bool:
    """Whether a repair may edit the file at all. An upstream one is still the last resort."""
    source = project.sources.get(uri)
    if source is None or not source.editable or project.config.is_protected(uri):
        return False
    if not is_upstream(project, uri):
        return not is_fetched(uri)
    return source.format not in _GENERATED_FORMATS and not is_fetched(uri)


@lru_cache(maxsize=4096)
def lies_in_upstream_folder(uri: str, root: str) -> bool:
    """Higher folders that hold the root too do not count: a project may lie below any name."""
    for height, folder in enumerate(uris.folders_above(uri)):
        if height and root.startswith(folder):
            break
        name = uris.file_name(folder[:-1]).lower()
        if name in _UPSTREAM_FOLDERS or name.endswith("-imports"):
            return True
    return False
