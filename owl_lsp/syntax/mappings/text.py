"""The former home of `syntax.lines`."""

from owl_lsp.syntax.lines import LineIndex, apply_edits, line_and_cause
from owl_lsp.syntax.source import START

__all__ = ["START", "LineIndex", "apply_edits", "line_and_cause"]
