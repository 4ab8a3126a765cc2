"""Settings files as texts: their problems before they are saved, and the names in them."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator

from owl_lsp.ide.diagnostics.report import Diagnostic, Severity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.render.names import is_bare_name
from owl_lsp.syntax.source import TextEdit, UnreadableError
from owl_lsp.workspace.config.parsing import parse_config
from owl_lsp.workspace.config.settings import CONFIG_NAME, Config, Setting
from owl_lsp.workspace.files import read_from_disk
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

_WORD = re.compile(r"""<[^<>\s]*>|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s()\[\]{},<>"^]+""")


def settings_diagnostics(uri: str, text: str) -> list[Diagnostic]:
    if uris.file_name(uri) != CONFIG_NAME:
        return []
    return [
        Diagnostic(code, Severity.ERROR, message, location, f"{code} {message}")
        for code, message, location in parse_config(uri, text).problems
    ]


def settings_edits(
    project: Project, config: Config, old: str, new: str, texts: Callable[[str], str | None]
) -> Iterator[tuple[str, list[TextEdit]]]:
    """Renames an entity in the axioms of the settings, and in the accepted problems."""
    if config.uri and (text := _text(config.uri, texts)):
        lines, present = LineIndex(text), parse_config(config.uri, text)
        stating = (*present.entailed, *present.not_entailed, *present.keep, *present.remove)
        edits = [edit for each in stating for edit in _in_axiom(project, lines, each, old, new)]
        yield config.uri, edits
    if config.accepted and (text := _text(uri := uris.from_path(config.accepted), texts)):
        lines, found = LineIndex(text), re.finditer(re.escape(f"<{old}>"), text)
        yield uri, [TextEdit(lines.span(*each.span()), f"<{new}>") for each in found]


def _text(uri: str, texts: Callable[[str], str | None]) -> str | None:
    try:
        return texts(uri) or read_from_disk(uri)
    except UnreadableError:
        return None


def _in_axiom(
    project: Project, lines: LineIndex, setting: Setting, old: str, new: str
) -> Iterator[TextEdit]:
    """The whole string is written anew if it has escapes, since its offsets are then others."""
    renamed = _WORD.sub(lambda word: _respelt(project, word[0], old, new), setting.value)
    if renamed != setting.value:
        span = setting.location.span
        written = lines.text[lines.offset(span.start) : lines.offset(span.end)]
        if setting.value in written:
            yield TextEdit(span, written.replace(setting.value, renamed))
        else:
            yield TextEdit(span, json.dumps(renamed, ensure_ascii=False))


def _respelt(project: Project, word: str, old: str, new: str) -> str:
    """A label stays. A name keeps its form if that then means the new IRI and no other."""
    before, after = local_name(old), local_name(new)
    if word.startswith('"') or before not in word.replace(":", "_"):
        return word
    try:
        if project.resolve_name(word)[0].iri != old:
            return word
    except NameProblem:
        return word
    if project.iri_of_label(word.strip("'")) == old and word != before:
        return word
    is_same_namespace = old.removesuffix(before) == new.removesuffix(after)
    if word.startswith("<") or not is_same_namespace:
        return f"<{new}>"
    if word.endswith(f":{before}"):
        return word.removesuffix(before) + after
    is_free = all(local_name(each.iri) != after for each in project.all_entities)
    if not (is_free and is_bare_name(after)):
        return f"<{new}>"
    return after.replace("_", ":", 1) if word == before.replace("_", ":", 1) != before else after
