"""Downloads unresolved imports into the cache. Nothing else in the product uses the network."""

from __future__ import annotations

import http.client
import io
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from owl_lsp.syntax.formats import MAPPING_FORMATS, Format, refusal, sniff
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.imports.cache import cache_path
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import MAX_FILE_BYTES, head_of
from owl_lsp.workspace.vfs.replacing import WriteError, write_file
from owl_lsp.workspace.workspace import Workspace

SECONDS_PER_FILE = 300.0
MAX_DOWNLOADS = 200

Progress = Callable[[str, int], None]
"""Is told the IRI, and the number of its bytes that have arrived."""


class Fetched(NamedTuple):
    """The outcome for one import. Exactly one of `path` and `error` is None."""

    iri: str
    path: Path | None
    error: str | None


def fetch_imports(
    workspace: Workspace,
    uri: str,
    progress: Progress | None = None,
    cancelled: Callable[[], bool] | None = None,
    *,
    with_files: Iterable[str] = (),
    seconds_per_file: float = SECONDS_PER_FILE,
    max_bytes: int = MAX_FILE_BYTES,
) -> list[Fetched]:
    """Fetches the imports of what it fetched, too. Each unresolved import gets one result."""
    with_files, is_cancelled = tuple(with_files), cancelled or (lambda: False)
    results: dict[str, Fetched] = {}
    while not is_cancelled():
        unresolved = workspace.project(uri, with_files).unresolved_imports
        wanted = next((each for each in unresolved if each.iri not in results), None)
        if wanted is None:
            break
        iri, path = wanted.iri, cache_path(wanted.iri)
        error: str | None
        if wanted.download_from is None:
            error = wanted.message
        elif len(results) >= MAX_DOWNLOADS:
            error = f"one run fetches at most {MAX_DOWNLOADS} files; run it again for more"
        else:
            download = _Download(wanted.download_from, path, max_bytes)
            error = download.run(seconds_per_file, is_cancelled, iri, progress)
        if error is None:
            error = _keep_if_usable(workspace, uri, with_files, iri)
        results[iri] = Fetched(iri, None if error else path, error)
    return list(results.values())


_ACCEPT = (
    "application/rdf+xml, text/owl-functional, text/owl-manchester, application/owl+xml, "
    "text/turtle, text/obo;q=0.5, */*;q=0.1"
)
_SECONDS_OF_SILENCE = 30


class _RefusedError(Exception):
    pass


def _keep_if_usable(
    workspace: Workspace, uri: str, with_files: Iterable[str], iri: str
) -> str | None:
    """A broken download must not stay, or the next fetch would take it for done."""
    cached = uris.from_path(cache_path(iri))
    workspace.file_changed(cached)
    project = workspace.project(uri, with_files)
    causes = [each.message for each in project.unresolved_imports if each.iri == iri]
    source = project.sources.get(cached)
    # Programs write these formats, so an error means that the download is damaged.
    if source and source.format in (Format.RDF_XML, Format.OWL_XML, Format.TURTLE):
        causes += (
            f"The download is broken on line {each.location.span.start.line + 1}: {each.message}"
            for each in source.problems
            if each.code == "syntax"
        )
    if causes:
        cache_path(iri).unlink(missing_ok=True)
        workspace.file_changed(cached)
    return causes[0] if causes else None


@dataclass
class _Download:
    """Runs in a thread of its own, since a socket's time limit does not stop a slow trickle."""

    address: str
    path: Path
    max_bytes: int
    received: int = 0
    is_abandoned: bool = False
    content: bytes = b""

    def run(
        self, seconds: float, cancelled: Callable[[], bool], iri: str, progress: Progress | None
    ) -> str | None:
        """Returns the cause of a failure."""
        deadline = time.monotonic() + seconds
        outcome: Future[str | None] = Future()
        threading.Thread(target=lambda: outcome.set_result(self._try()), daemon=True).start()
        try:
            while True:
                if progress:
                    progress(iri, self.received)
                if cancelled():
                    return "the download was cancelled"
                if outcome.done():
                    return outcome.result() or self._store()
                if time.monotonic() > deadline:
                    return f"the download took more than {seconds:g} seconds"
                wait([outcome], timeout=0.1)
        finally:
            self.is_abandoned = True

    def _try(self) -> str | None:
        try:
            self._request()
        except urllib.error.HTTPError as error:
            error.close()
            return f"the server answered {error.code} {http.client.responses.get(error.code, '')}"
        except urllib.error.URLError as error:
            return f"{self.address} cannot be reached: {error.reason}"
        except (_RefusedError, OSError, ValueError, http.client.HTTPException) as error:
            return str(error) or type(error).__name__
        return None

    def _request(self) -> None:
        address = quote(self.address, safe="%/:=&?~#+!$,;'@()*[]")
        request = urllib.request.Request(address, headers={"Accept": _ACCEPT})
        with _web_opener().open(request, timeout=_SECONDS_OF_SILENCE) as response:
            self.content = self._receive(response)

    def _receive(self, response: http.client.HTTPResponse) -> bytes:
        """It stays in memory, so that a signal leaves no partial file behind."""
        promised, content = response.length or 0, io.BytesIO()
        while chunk := response.read1(64 * 1024):
            self.received += len(chunk)
            if max(promised, self.received) > self.max_bytes:
                raise _RefusedError(f"the file is larger than {self.max_bytes:,} bytes")
            if self.is_abandoned:
                break
            content.write(chunk)
        if self.is_abandoned or self.received < promised:
            raise _RefusedError("the download broke off")
        return content.getvalue()

    def _store(self) -> str | None:
        """Returns the cause of a failure."""
        try:
            found = sniff(head_of(self.content, self.path.name))
            if found is None or found in MAPPING_FORMATS:
                return "what the server sent is not an ontology"
            if cause := refusal(found, self.path.name):
                return cause
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_file(self.path, self.content)
        except (UnreadableError, WriteError, OSError) as error:
            return str(error)
        return None


def _web_opener() -> urllib.request.OpenerDirector:
    """It knows only http and https, so no redirect can lead to a file or to another protocol."""
    opener = urllib.request.OpenerDirector()
    opener.addheaders = [("User-Agent", "owl-lsp")]
    for handler in (
        urllib.request.ProxyHandler(),
        urllib.request.UnknownHandler(),
        urllib.request.HTTPHandler(),
        urllib.request.HTTPSHandler(),
        urllib.request.HTTPDefaultErrorHandler(),
        urllib.request.HTTPRedirectHandler(),
        urllib.request.HTTPErrorProcessor(),
    ):
        opener.add_handler(handler)
    return opener
