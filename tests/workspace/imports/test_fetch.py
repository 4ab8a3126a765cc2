import gzip
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from owl_lsp.workspace.imports.cache import cache_folder
from owl_lsp.workspace.imports.fetch import fetch_imports
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import NS, catalog, names, ontology, rdf_xml, sub, write


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        page = self.server.pages.get(self.path)
        if self.path == "/stalls":
            self.server.finished.wait(10)
            return
        is_redirect = isinstance(page, str) and page.startswith(("/", "file:"))
        self.send_response(302 if is_redirect else 200 if page else 404)
        if is_redirect:
            self.send_header("Location", page)
        if self.path == "/cut":
            self.send_header("Content-Length", str(len(page) + 9))
        self.end_headers()
        self.wfile.write(page if isinstance(page, bytes) else (page or "").encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.pages, server.asked, server.finished = {}, [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()


def test_imports_are_fetched_transitively_and_only_on_request(tmp_path, server):
    server.pages["/a"] = "/moved"
    server.pages["/moved"] = ontology("a", "SubClassOf(:A :B)", [server.url + "/b.owl"])
    server.pages["/b.owl"] = rdf_xml("b")
    root = write(tmp_path, {"root.ofn": ontology("root", "", [server.url + "/a"])})
    workspace, progress = Workspace(), {}
    assert len(workspace.project(root).problems) == 1
    assert server.asked == []

    results = fetch_imports(workspace, root, progress.__setitem__)
    assert [result.error for result in results] == [None, None]
    assert list(progress) == [server.url + "/a", server.url + "/b.owl"]
    project = Workspace().project(root)
    assert (names(project), project.problems) == (["root.ofn", "a", "b.owl"], [])
    assert not project.editable(sub("A", "B"))
    assert fetch_imports(workspace, root) == []


def test_a_catalog_may_give_the_address(tmp_path, server):
    server.pages["/b.owl"] = rdf_xml("b")
    files = {"root.ofn": ontology("root", "", ["urn:farm:b"])}
    files["catalog-v001.xml"] = catalog(f'<uri name="urn:farm:b" uri="{server.url}/b.owl"/>')
    [result] = fetch_imports(Workspace(), write(tmp_path, files))
    assert result.path.read_text() == rdf_xml("b")


def test_a_download_cannot_import_the_user_s_files(tmp_path, server):
    private = write(tmp_path, {"private.ofn": ontology("private")})
    server.pages["/a"] = ontology("a", "", [private])
    root = write(tmp_path, {"root.ofn": ontology("root", "", [server.url + "/a"])})
    fetch_imports(Workspace(), root)
    assert names(Workspace().project(root)) == ["root.ofn", "a"]


@pytest.mark.parametrize(
    ("path", "options", "message"),
    [
        ("/missing", {}, "404"),
        ("/page", {}, "web page"),
        ("/broken", {}, "bad XML"),
        ("/cut", {}, "broke off"),
        ("/to-file", {}, "302"),
        ("/fine", {"max_bytes": 20}, "larger than 20 bytes"),
        ("/stalls", {"seconds_per_file": 0.05}, "more than 0.05 seconds"),
        ("/stalls", {"cancelled": iter([False, True, True]).__next__}, "cancelled"),
    ],
)
def test_a_failure_says_why_and_leaves_nothing_behind(tmp_path, server, path, options, message):
    server.pages = {"/page": "<!DOCTYPE html><html></html>", "/broken": rdf_xml("b", "<a>")}
    server.pages |= {"/fine": ontology("b"), "/cut": ontology("b")}
    server.pages["/to-file"] = uris.from_path(tmp_path / "root.ofn")
    root = write(tmp_path, {"root.ofn": ontology("root", "", [server.url + path])})
    [result] = fetch_imports(Workspace(), root, **options)
    assert result.path is None and message in result.error
    assert [each for each in cache_folder().rglob("*") if each.is_file()] == []


def test_a_compressed_import_in_obo_format_is_fetched(tmp_path, server):
    text = f"idspace: f {NS}\nontology: f\n\n[Term]\nid: f:A\nis_a: f:B\n"
    server.pages["/f.obo.gz"] = gzip.compress(text.encode())
    root = write(tmp_path, {"root.ofn": ontology("root", "", [server.url + "/f.obo.gz"])})
    [result] = fetch_imports(Workspace(), root)
    assert (result.error, list(result.path.parent.iterdir())) == (None, [result.path])
    assert list(Workspace().project(root).logical_axioms) == [sub("A", "B")]
