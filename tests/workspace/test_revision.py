"""What is new since a git revision."""

import hashlib
import os
from pathlib import Path

import pytest

from owl_lsp.syntax.formats import Format
from owl_lsp.workspace import files
from owl_lsp.workspace.revision import baseline_at
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.git import GitError, Repository
from owl_lsp.workspace.workspace import Workspace
from tests.support.cli import write
from tests.support.git import commit, git, needs_git
from tests.support.ide import NAMESPACE, functional, manchester

pytestmark = needs_git

IMPORT = "Import(<http://example.org/base>)\n"
TURTLE = f"""@prefix : <{NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/base> a owl:Ontology .
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")


def base(body):
    return functional(body).replace("Ontology(", "Ontology(<http://example.org/base>")


def catalog(target):
    return f'<catalog><uri name="http://example.org/base" uri="{target}"/></catalog>'


def changes(file="a.ofn", revision="HEAD"):
    """The new and the removed axioms, each by the local names in it."""
    baseline = baseline_at(Workspace().project(uris.from_path(file)), revision)
    return [
        sorted("".join(getattr(part, "iri", "_")[-1] for part in each.parts) for each in axioms)
        for axioms in (baseline.new, baseline.removed)
    ]


def test_axioms_are_compared_and_not_lines():
    write("a.ofn", "SubClassOf(:A :B)\nDisjointClasses(:C :D)\nSubClassOf(:E :F)")
    commit()
    text = functional("DisjointClasses(:D :C) SubClassOf(:A   :B)\nSubClassOf(:G :H)")
    Path("a.ofn").write_bytes(text.replace("\n", "\r\n").encode())
    assert changes() == [["GH"], ["EF"]]


def test_line_ends_that_git_turned_inside_a_literal_are_no_change():
    write("a.ofn", 'DataPropertyAssertion(:p :x "two\nlines")')
    commit()
    Path("a.ofn").write_bytes(Path("a.ofn").read_bytes().replace(b"\n", b"\r\n"))
    assert changes() == [[], []]


def test_renumbered_blank_nodes_are_no_change():
    write("a.ofn", "ClassAssertion(:A _:b1)")
    commit()
    write("a.ofn", "ClassAssertion(:A _:b7) ClassAssertion(:B _:b7)")
    assert changes() == [["B_"], []]


def test_an_unchanged_file_is_parsed_once(monkeypatch):
    write("src/a.ofn", IMPORT)
    write("src/base.ttl", TURTLE + ":A rdfs:subClassOf :B .")
    commit()
    write("src/a.ofn", IMPORT + "SubClassOf(:C :A)")
    formats, read = [], files.read_source
    monkeypatch.setattr(files, "read_source", lambda *a: formats.append(a[2]) or read(*a))
    assert changes("src/a.ofn") == [["CA"], []]
    assert formats.count(Format.TURTLE) == 1


def test_an_unchanged_file_is_read_again_if_its_names_were_of_another_kind():
    kinds = "Declaration({0}Property(:p)) Declaration({0}Property(:q))"
    write("a.ofn", IMPORT + kinds.format("Data"))
    write("base.ttl", TURTLE + ":p rdfs:subPropertyOf :q .")
    commit()
    write("a.ofn", IMPORT + kinds.format("Object"))
    assert changes() == [["pq"], ["pq"]]


def test_the_old_catalog_decides_what_was_imported():
    write("a.ofn", IMPORT)
    write("one.owl", base("SubClassOf(:A :B) SubClassOf(:C :D)"))
    write("two.owl", base("SubClassOf(:A :B) SubClassOf(:E :F)"))
    write("catalog-v001.xml", catalog("one.owl"))
    commit()
    write("catalog-v001.xml", catalog("two.owl"))
    assert changes() == [["EF"], ["CD"]]


def test_an_import_that_was_added_or_dropped_counts():
    write("a.ofn", "")
    write("base.owl", base("SubClassOf(:A :B)"))
    commit()
    write("a.ofn", IMPORT)
    assert changes() == [["AB"], []]
    commit()
    write("a.ofn", "")
    os.remove("base.owl")
    assert changes() == [[], ["AB"]]


def test_renamed_and_converted_files_are_followed():
    write("a.ofn", IMPORT + "SubClassOf(:C :A)")
    write("base.owl", base("SubClassOf(:A :B)"))
    commit()
    os.rename("base.owl", "upper.owl")
    os.remove("a.ofn")
    text = "Import: <http://example.org/base>\nClass: C SubClassOf: A, D"
    assert changes(write("b.omn", manchester(text))) == [["CD"], []]


def test_an_untracked_file_is_new_but_its_committed_import_is_not():
    write("base.owl", base("SubClassOf(:A :B)"))
    commit()
    assert changes(write("a.ofn", IMPORT + "SubClassOf(:C :A)")) == [["CA"], []]


@pytest.mark.parametrize(("folder", "new"), [("built", []), ("mirror", []), ("own", ["AB"])])
def test_an_import_that_is_never_committed_was_as_it_is(folder, new):
    write("a.ofn", IMPORT)
    write(".gitignore", "built/\n")
    commit()
    write(f"{folder}/base.owl", base("SubClassOf(:A :B)"))
    assert changes() == [new, []]


def test_a_submodule_is_read_at_the_commit_that_it_had():
    write("../upper/base.owl", base("SubClassOf(:A :B)"))
    commit("../upper")
    write("a.ofn", IMPORT)
    commit()
    git("submodule", "add", "../upper", "upper")
    commit()
    write("upper/base.owl", base("SubClassOf(:A :B) SubClassOf(:C :D)"))
    assert changes() == [["CD"], []]


def test_a_linked_work_tree_has_its_own_head(monkeypatch):
    write("a.ofn", "SubClassOf(:A :B)")
    commit()
    git("worktree", "add", "../other")
    repository = Repository(Path("../other").resolve())
    stamp = repository.head_stamp()
    write("../other/a.ofn", "SubClassOf(:A :C)")
    assert repository.head_stamp() == stamp
    commit("../other")
    assert repository.head_stamp() != stamp
    monkeypatch.setenv("GIT_DIR", str(Path(".git").resolve()))
    assert changes("../other/a.ofn") == [[], []]
    assert changes("../other/a.ofn", "HEAD~1") == [["AC"], ["AB"]]


def test_a_file_in_git_lfs_is_known_by_its_hash():
    content = functional("SubClassOf(:A :B)").encode()
    digest = hashlib.sha256(content).hexdigest()
    write("a.owl", f"version https://git-lfs.github.com/spec/v1\noid sha256:{digest}\nsize 9\n")
    commit()
    Path("a.owl").write_bytes(content)
    assert changes("a.owl") == [[], []]
    write("a.owl", functional(""))
    with pytest.raises(GitError, match="Git LFS"):
        changes("a.owl")


@pytest.mark.skipif(os.name == "nt", reason="the programs are shell scripts")
def test_nothing_that_the_repository_configures_is_run(tmp_path, monkeypatch):
    write("a.ofn", IMPORT)
    write(".gitattributes", "* filter=own diff=own\n")
    commit()
    write("base.owl", base("SubClassOf(:A :B)"))
    marker = tmp_path / "ran"
    program = Path(write("git", f"#!/bin/sh\necho > '{marker}'\n")).resolve()
    program.chmod(0o755)
    names = "filter.own.smudge filter.own.clean diff.own.textconv core.fsmonitor core.pager"
    for name in names.split():
        git("config", name, program)
    monkeypatch.setenv("PATH", "." + os.pathsep + os.environ["PATH"])
    write("a.ofn", IMPORT + "SubClassOf(:C :A)")
    assert changes() == [["AB", "CA"], []]
    assert not marker.exists()


def test_a_partial_clone_fetches_nothing():
    for body in ("SubClassOf(:A :B)", "SubClassOf(:A :C)"):
        write("a.ofn", body)
        commit()
    git("config", "uploadpack.allowFilter", "true")
    git("clone", "--filter=blob:none", Path.cwd().as_uri(), "../partial")
    with pytest.raises(GitError, match="nothing is fetched"):
        changes("../partial/a.ofn", "HEAD~1")


def test_each_failure_names_its_cause(monkeypatch):
    def cause(*arguments):
        with pytest.raises(GitError) as raised:
            changes(*arguments)
        return str(raised.value)

    write("a.ofn", "")
    assert "not in a git repository" in cause()
    git("init")
    assert "no commit yet" in cause()
    for body in ("SubClassOf(:A :B)", ""):
        write("a.ofn", body)
        commit()
    assert "names no commit" in cause("a.ofn", "absent")
    assert "names no commit" in cause("a.ofn", "HEAD:a.ofn")
    assert "names no commit" in cause("a.ofn", "@{9}")
    assert "not a git revision" in cause("a.ofn", "--all")
    git("clone", "--depth=1", Path.cwd().as_uri(), "../shallow")
    assert "fetch-depth: 0" in cause("../shallow/a.ofn", "HEAD~1")
    monkeypatch.setenv("PATH", "")
    assert "not installed" in cause()
