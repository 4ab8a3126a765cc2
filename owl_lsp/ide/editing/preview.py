"""What edits would do, as a unified diff. It reads only the lines around them."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator

from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import Source, Span, TextEdit
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.workspace.vfs import uris

_CONTEXT = 2


def preview(source: Source, edits: Iterable[TextEdit]) -> str:
    name = uris.file_name(source.uri)
    lines, growth = [f"--- a/{name}", f"+++ b/{name}"], 0
    for group in _near_each_other(edits):
        first = max(0, group[0].span.start.line - _CONTEXT)
        old = list(map(source.line, range(first, group[-1].span.end.line + _CONTEXT + 1)))
        shifted = [
            TextEdit(Span(*(at._replace(line=at.line - first) for at in span)), text)
            for span, text in group
        ]
        new = LINE_END.split(apply_edits("\n".join(old), shifted))
        # Lines past the end of the file read as empty ones.
        while old and new and old[-1] == new[-1] == "":
            del old[-1], new[-1]
        lines.append(f"@@ -{first + 1},{len(old)} +{first + growth + 1},{len(new)} @@")
        for tag, a, b, c, d in difflib.SequenceMatcher(None, old, new).get_opcodes():
            lines += [(" " if tag == "equal" else "-") + line for line in old[a:b]]
            lines += ["+" + line for line in new[c:d] if tag != "equal"]
        growth += len(new) - len(old)
    return "\n".join(lines) + "\n"


def _near_each_other(edits: Iterable[TextEdit]) -> Iterator[list[TextEdit]]:
    group: list[TextEdit] = []
    for edit in sorted(edits, key=lambda each: each.span):
        if group and edit.span.start.line - group[-1].span.end.line > 2 * _CONTEXT:
            yield group
            group = []
        group.append(edit)
    if group:
        yield group
