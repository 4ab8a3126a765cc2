"""Sends diagnostics and `owl/status`, each only when it has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.editing.settings_files import settings_diagnostics
from owl_lsp.server.documents import Documents, text_on_disk
from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.connection import Connection
from owl_lsp.server.protocol.diagnostic_cache import DiagnosticCache
from owl_lsp.server.protocol.to_lsp import ToLsp
from owl_lsp.server.protocol.to_views import ToViews
from owl_lsp.server.results import Results, State
from owl_lsp.server.workspace_replica import ProjectKey, WorkspaceReplica


class Owned(NamedTuple):
    """A diagnostic with the project that it was found in, unless it is of a settings file."""

    diagnostic: Diagnostic
    results: Results | None


class _Published(NamedTuple):
    editor_uri: str
    version: int | None
    diagnostics: list[Diagnostic]


class Publisher:
    """Sends diagnostics and statuses, and remembers what the editor has.

    Invariant: the diagnostics of a version are sent before its status says that it is settled.
    """

    def __init__(
        self,
        connection: Connection,
        documents: Documents,
        replica: WorkspaceReplica,
        results: Mapping[ProjectKey, Results],
        converter: Callable[[], ToLsp],
    ) -> None:
        self._connection = connection
        self._documents = documents
        self._replica = replica
        self._results = results
        self._converter = converter
        self.cache = DiagnosticCache()
        self._published: dict[str, _Published] = {}
        self._of_text: dict[str, list[Diagnostic]] = {}
        self._statuses: dict[str, owl.Status] = {}

    def diagnostics(self, uri: str) -> list[Owned]:
        """A problem that several projects find in one file is reported once, by its own project."""
        text = self._documents.settings_text(uri)
        if text is not None and text != text_on_disk(uri):
            return [Owned(each, None) for each in settings_diagnostics(uri, text)]
        found: list[Owned] = []
        own = self._replica.keys.get(uri)
        for results in sorted(self._results.values(), key=lambda each: each.key != own):
            reported = {each.diagnostic.fingerprint for each in found}
            found += (
                Owned(d, results) for d in results.in_file(uri) if d.fingerprint not in reported
            )
        if text is not None and not found:
            return [Owned(each, None) for each in settings_diagnostics(uri, text)]
        return found

    def publish_text_diagnostics(self) -> None:
        """Leaves the other files to the worker's report, so that nothing in them flickers."""
        before, self._of_text = self._of_text, {}
        for results in self._results.values():
            for uri, diagnostics in results.of_text.items():
                self._of_text.setdefault(uri, []).extend(diagnostics)
        files = before.keys() | self._of_text.keys()
        self._publish(uri for uri in files if before.get(uri) != self._of_text.get(uri))

    def publish_all(self) -> None:
        files = {*self._published, *self._of_text, *self._documents}
        self._publish(files.union(*(each.of_reasoning for each in self._results.values())))

    def publish_statuses(self) -> None:
        before, self._statuses = self._statuses, {}
        for uri, document in self._documents.items():
            states = [each.state for each in self._results.values() if each.involves(uri)]
            state = max(states, key=list(State).index, default=State.DONE)
            own = self._results[self._replica.keys[uri]] if uri in self._replica.keys else None
            status = ToViews.status(document, state.value, own.summary if own else None)
            self._statuses[uri] = status
            if status != before.get(uri):
                if state is not State.WORKING:
                    self._publish([uri], is_settled=True)
                self._connection.notify(methods.STATUS, status)

    def forget(self, uri: str) -> None:
        """For a document that is opened or closed, as its versions then start afresh."""
        self._statuses.pop(uri, None)
        self.cache.clear()
        if uri in self._published:
            self._published[uri] = self._published[uri]._replace(version=None)

    def _publish(self, files: Iterable[str], is_settled: bool = False) -> None:
        """A version that has settled gets its diagnostics even if they are as before."""
        converter = self._converter()
        for uri in files:
            document = self._documents.get(uri)
            diagnostics = [each.diagnostic for each in self.diagnostics(uri)]
            version = document.version if document else None
            now = _Published(self._documents.editor_uri(uri), version, diagnostics)
            before = self._published.get(uri) or _Published(now.editor_uri, None, [])
            if before.editor_uri != now.editor_uri:
                if before.diagnostics:
                    self._send(uri, before._replace(version=None, diagnostics=[]), converter)
                before = _Published(now.editor_uri, None, [])
            if before.diagnostics != diagnostics or (is_settled and before.version != version):
                self._send(uri, now, converter)
                before = now
            self._published[uri] = before
            if not (diagnostics or document):
                del self._published[uri]

    def _send(self, uri: str, published: _Published, converter: ToLsp) -> None:
        diagnostics = self.cache.converted(uri, published.diagnostics, converter)
        params: lsp.PublishDiagnostics = {"uri": published.editor_uri, "diagnostics": diagnostics}
        if published.version is not None:
            params["version"] = published.version
        self._connection.notify(methods.PUBLISH_DIAGNOSTICS, params)
