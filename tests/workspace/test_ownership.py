import pytest

from owl_lsp.workspace.ownership import is_upstream, is_writable
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.support.cli import write

TURTLE = "<http://example.org/b> a <http://www.w3.org/2002/07/owl#Ontology> ."


@pytest.mark.parametrize(
    ("imported", "settings", "upstream", "writable"),
    [
        ("b.ofn", "", False, True),
        ("components/b.ofn", "", False, True),
        ("imports/b.ofn", "", True, True),
        ("vendor/upper/b.ofn", "", True, True),
        ("zoo-imports/b.ofn", "", True, True),
        ("mirror/b.ttl", "", True, False),
        ("imports/b.ofn", 'own = ["imports"]', False, True),
        ("b.ofn", 'own = ["*"]\nprotect = ["b.ofn"]', True, False),
    ],
)
def test_ownership(tmp_path, imported, settings, upstream, writable):
    folder = tmp_path / "cache" / "project"
    write(folder / "owl-lsp.toml", f"[repair]\n{settings}")
    uri = uris.from_path(write(folder / imported, TURTLE if imported.endswith("ttl") else ""))
    project = Workspace().project(uris.from_path(write(folder / "a.ofn", f"Import(<{uri}>)")))
    assert (is_upstream(project, uri), is_writable(project, uri)) == (upstream, writable)
    assert not is_upstream(project, project.root)
