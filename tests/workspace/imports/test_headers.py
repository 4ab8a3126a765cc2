"""An import finds its file by the header, wherever in the file that stands."""

import pytest

from owl_lsp.syntax.source import Header
from owl_lsp.workspace.imports.discovery import HeaderIndex
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import iri_of, names, ontology, write

OWL = "http://www.w3.org/2002/07/owl#"
TURTLE = f"@prefix owl: <{OWL}> .\n"
RDF_XML = f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="{OWL}"'
PADDING = "x" * 70_000


@pytest.mark.parametrize(
    "text",
    [
        "# Ontology(<http://old>)\nPrefix(:=<http://e/#>)\nOntology(<http://e/o> <http://e/v>\n",
        "Prefix(e:=<http://e/>)\nOntology(e:o e:v\n",
        "Prefix: e: <http://e/>\nOntology: <http://e/o>\n<http://e/v>\nImport: <http://e/i>",
        "class: <http://e/A>\nClass: <http://e/B>\nontology: <http://e/o> <http://e/v>",
        TURTLE + "@prefix e: <http://e/> .\ne:o a owl:Ontology ;\n owl:versionIRI <http://e/v> .",
        TURTLE + '@base <http://e/o> .\n<> <l> "a b" ; a owl:Ontology ; owl:versionIRI <v> .',
        f'<Ontology xmlns="{OWL}" ontologyIRI="http://e/o" versionIRI="http://e/v"/>',
        f'<!DOCTYPE r [<!ENTITY e "http://e/">]>{RDF_XML} xml:base="&e;o">'
        '<owl:Ontology rdf:about=""><owl:versionIRI rdf:resource="&e;v"/></owl:Ontology></rdf:RDF>',
    ],
)
def test_the_index_has_both_iris(tmp_path, text):
    uri = write(tmp_path, {"a.owl": text})
    index = HeaderIndex(uris.from_path(tmp_path) + "/")
    assert index.headers == {uri: Header("http://e/o", "http://e/v")}


@pytest.mark.parametrize(
    "text",
    [
        f"# {PADDING}\nOntology(<{iri_of('late')}>)",
        f"Prefix: : <http://e/>\n# {PADDING}\nOntology: <{iri_of('late')}>",
        f'{TURTLE}<a> <b> "{PADDING}" .\n<{iri_of("late")}> a owl:Ontology .',
        f'{RDF_XML}><!-- {PADDING} --><owl:Ontology rdf:about="{iri_of("late")}"/></rdf:RDF>',
    ],
    ids=["functional", "manchester", "turtle", "rdfxml"],
)
def test_a_late_header_is_found_and_beats_a_copy_further_away(tmp_path, text):
    files = {"a/main.ofn": ontology("main", imports=["late"]), "a/near.owl": text}
    uri = write(tmp_path, {**files, "b/far.ofn": ontology("late")})
    assert names(Workspace([uris.from_path(tmp_path)]).project(uri)) == ["main.ofn", "near.owl"]


def test_files_that_cannot_be_the_best_are_not_read_to_their_end(tmp_path, monkeypatch):
    files = {"main.ofn": ontology("main", imports=["b"]), "b.ofn": ontology("b")}
    uri = write(tmp_path, {**files, "data/big.ttl": f'{TURTLE}<a> <b> "{PADDING}" .'})
    monkeypatch.setattr(HeaderIndex, "finish", None)
    assert names(Workspace().project(uri)) == ["main.ofn", "b.ofn"]
