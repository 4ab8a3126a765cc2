import codecs
import os

import pytest

from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.config.settings import Config
from owl_lsp.workspace.imports.discovery import ontology_files
from owl_lsp.workspace.vfs import reading, uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import NS, catalog, ontology, rdf_xml, sub, write

ENCODINGS = [
    (mark, codec)
    for codec in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
    for mark in ("", "\ufeff")
]


@pytest.mark.parametrize(("mark", "codec"), ENCODINGS)
def test_unicode_encodings_are_read_and_written_back(mark, codec):
    data = (mark + "Class: Äpfel🍎\r\n").encode(codec)
    text, encoding, *_ = reading.decode(data, "a.omn")
    assert text == "Class: Äpfel🍎\r\n"
    assert encoding.encode(text) == data


def test_a_code_page_is_not_guessed():
    with pytest.raises(UnreadableError, match=r"a.omn:2: the byte 0xC4 .* 'Ä'.*UTF-8"):
        reading.decode("Ontology:\r\nClass: Äpfel".encode("cp1252"), "a.omn")


@pytest.mark.parametrize(
    ("declared", "codec"),
    [
        ("ISO-8859-1", "latin-1"),
        ("GB18030", "gb18030"),
        ("UTF-8", "utf-16"),
        ("UTF-8", "utf-32"),
        ("UTF-16", "utf-8"),
    ],
)
def test_xml_is_read_in_its_real_encoding(tmp_path, declared, codec):
    body = f'<owl:Class rdf:about="{NS}Ä"><rdfs:subClassOf rdf:resource="{NS}B"/></owl:Class>'
    text = rdf_xml("a", body).replace('"1.0"', f'"1.0" encoding="{declared}"')
    project = Workspace().project(write(tmp_path, {"a.owl": codecs.encode(text, codec)}))
    assert list(project.logical_axioms) == [sub("Ä", "B")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[ {\n "@id": "http://example.org/a"} ]', "JSON-LD .* not supported"),
        ("<!DOCTYPE html>\n<html><body>Sign in</body></html>", "a web page"),
        ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"SQLite format 3\x00\x10", "binary"),
    ],
)
def test_other_formats_are_refused_with_the_cause(tmp_path, content, message):
    with pytest.raises(UnreadableError, match=message):
        Workspace().project(write(tmp_path, {"a.owl": content}))


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.ofn", "wb") as file:
        file.truncate(reading.MAX_FILE_BYTES + 1)
    with pytest.raises(UnreadableError, match="the limit is"):
        reading.read_text(tmp_path / "huge.ofn")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_only_regular_files_are_read(tmp_path):
    os.mkfifo(tmp_path / "pipe.ofn")
    with pytest.raises(UnreadableError, match="not a regular file"):
        Workspace().project(uris.from_path(tmp_path / "pipe.ofn"))


def test_a_folder_check_covers_ontologies_only(tmp_path):
    files = dict.fromkeys(
        ("a.ofn", "deep/b.owl", "build/c.ofn", ".git/d.ofn", "node_modules/e.ofn"), ontology("a")
    )
    files |= {"f.rdf": rdf_xml("f"), "catalog-v001.xml": catalog(""), "notes.txt": "Ontology()"}
    write(tmp_path, files)
    config = Config(uris.from_path(tmp_path / "owl-lsp.toml"), exclude=("build",))
    assert [path.name for path in ontology_files(tmp_path, lambda _: config)] == [
        "a.ofn",
        "b.owl",
        "f.rdf",
    ]
