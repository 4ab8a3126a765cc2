import io
import tarfile
import threading
import tomllib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from benchmarks import cold, everyday_edits, fetch, justifications

SOURCES = """
[[source]]
repository = "garden/plants"
revision = "v1"
files = { "data/ferns.owl" = "coherent/ferns.ofn" }
folders = { "src/ontology" = "projects/plants" }
without = ["imports/huge.owl"]

[[source]]
repository = "garden/tools"
revision = "v2"
folders = { "" = "projects/tools" }
"""
PLANTS, TOOLS = "/garden/plants/archive/v1.tar.gz", "/garden/tools/archive/v2.tar.gz"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.send_response(200 if self.path in self.server.pages else 404)
        self.end_headers()
        self.wfile.write(self.server.pages.get(self.path, b""))

    def log_message(self, *arguments):
        pass


def archive(*names):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as tar:
        for name in names:
            member = tarfile.TarInfo(f"top/{name}")
            member.size = len(name)
            tar.addfile(member, io.BytesIO(name.encode()))
    return packed.getvalue()


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("benchmarks.peers.ROBOT_JAR", None)
    sources, corpus = tmp_path / "sources.toml", tmp_path / "corpus"
    sources.write_text(SOURCES)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        ontology = (f"src/ontology/{name}" for name in ("edit.owl", "imports/huge.owl", "../../x"))
        server.pages = {
            PLANTS: archive("README.md", "test/data/ferns.owl", *ontology),
            TOOLS: archive("core/spade.ttl"),
        }
        host = f"http://127.0.0.1:{server.server_port}"
        server.asked = []
        server.fetch = lambda: fetch.main([str(corpus), "--sources", str(sources), "--host", host])
        server.corpus = lambda: {
            path.relative_to(corpus).as_posix(): path.read_text()
            for path in corpus.rglob("*")
            if path.is_file()
        }
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def test_only_what_is_listed_is_kept_and_only_downloaded_once(server):
    assert server.fetch() == 0
    assert server.corpus() == {
        "coherent/ferns.ofn": "test/data/ferns.owl",
        "projects/plants/edit.owl": "src/ontology/edit.owl",
        "projects/tools/core/spade.ttl": "core/spade.ttl",
    }
    assert server.fetch() == 0
    assert server.asked == [PLANTS, TOOLS]


@pytest.mark.parametrize("damage", ["gone", "cut", "no archive"])
def test_a_failed_download_leaves_nothing_and_stops_no_other(server, capsys, damage):
    whole = server.pages.pop(PLANTS)
    if damage != "gone":
        server.pages[PLANTS] = whole[: len(whole) * 3 // 4] if damage == "cut" else b"<html>"
    assert server.fetch() == 1
    assert PLANTS in capsys.readouterr().err
    assert list(server.corpus()) == ["projects/tools/core/spade.ttl"]
    server.pages[PLANTS] = whole
    assert server.fetch() == 0
    assert len(server.corpus()) == 3


def test_a_file_that_the_repository_lacks_is_named(server, capsys):
    server.pages[PLANTS] = archive("src/ontology/edit.owl")
    assert server.fetch() == 1
    assert "it has no data/ferns.owl" in capsys.readouterr().err


def test_the_public_ontologies_of_the_benchmarks_have_a_source():
    sources = tomllib.loads(fetch.SOURCES.read_text())["source"]
    targets = [
        t for each in sources for k in ("files", "folders") for t in each.get(k, {}).values()
    ]
    wanted = {*cold.FILES, *justifications.FILES, *everyday_edits.FILES}
    assert {each for each in wanted if not each.startswith(tuple(targets))} == {
        "learned/learned-100.ofn"
    }
