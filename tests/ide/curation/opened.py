from owl_lsp.ide.curation.new_term import TermRequest, new_term
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.workspace.workspace import Workspace


class Opened:
    """One file in a folder, and what it is after each operation."""

    def __init__(self, folder, name, text):
        (folder / name).write_text(text, encoding="utf-8", newline="")
        self.uri, self.workspace = (folder / name).as_uri(), Workspace()
        self.workspace.open(self.uri, text)

    @property
    def project(self):
        return self.workspace.project(self.uri)

    @property
    def source(self):
        return self.project.sources[self.uri]

    def apply(self, edits):
        for uri, own in edits.items():
            self.workspace.open(uri, apply_edits(self.workspace.text(uri), own))

    def add(self, *request, owner=None):
        made = new_term(self.project, self.source, TermRequest(*request), owner)
        self.apply(made.edits)
        return made
