import pytest

from owl_lsp.model.axioms import EquivalentClasses
from owl_lsp.model.expressions import Class
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import NS, names, ontology, retype, sub, write

SHOP = "http://example.org/shop#"
SAME = EquivalentClasses((Class(NS + "Cow"), Class(SHOP + "Beef")))
METADATA = f"curie_map:\n  f: {NS}\n  s: {SHOP}\n"
NETWORK = '[[network]]\nontologies = ["farm.ofn", "shop.ofn"]\nmappings = ["m.sssom.tsv"]\n'
FILES = {
    "m.sssom.tsv": "subject_id\tpredicate_id\tobject_id\tconfidence\n"
    "f:Cow\tskos:exactMatch\ts:Beef\t0.4\n",
    "m.sssom.yml": METADATA,
    "farm.ofn": ontology("farm", 'SubClassOf(Annotation(:sure "0.9") :Cow :Animal)'),
    "shop.ofn": ontology("shop", f"Declaration(Class(<{SHOP}Beef>))"),
}


def test_the_files_of_a_network_share_one_live_project(tmp_path):
    table = write(tmp_path, FILES | {"owl-lsp.toml": NETWORK})
    shop, workspace = uris.from_path(tmp_path / "shop.ofn"), Workspace()
    workspace.open(table, FILES["m.sssom.tsv"])
    workspace.open(shop, FILES["shop.ofn"])
    project = workspace.project(table)
    assert project is workspace.project(shop)
    assert (list(project.mapping_axioms), project.problems) == ([SAME], [])
    assert (project.confidence(SAME), project.confidence(sub("Cow", "Animal"))) == (0.4, None)

    retype(workspace, table, "0.4", "0.6")
    assert project.confidence(SAME) == 0.6
    project.take_changes()
    retype(workspace, shop, "Class", "ObjectProperty")
    assert SAME in project.take_changes().removed
    assert [problem.code for problem in project.problems] == ["unsupported-axiom"]


def test_settings_and_metadata_apply_as_they_change(tmp_path):
    table, workspace = write(tmp_path, FILES | {"owl-lsp.toml": NETWORK}), Workspace()
    project = workspace.project(table)
    workspace.file_changed(write(tmp_path, {"m.sssom.yml": METADATA.replace("s:", "t:")}))
    assert [problem.message for problem in project.problems] == [
        "The prefix `s` is not in the curie_map."
    ]
    workspace.file_changed(write(tmp_path, {"m.sssom.yml": METADATA}))
    assert SAME in project.logical_axioms
    settings = NETWORK + '[mappings]\nskos = false\nconfidence-annotation = ":sure"'
    workspace.file_changed(write(tmp_path, {"owl-lsp.toml": settings}))
    assert SAME not in project.logical_axioms
    assert project.confidence(sub("Cow", "Animal")) == 0.9


def test_a_network_can_be_given_outright(tmp_path):
    table = write(tmp_path, FILES)
    farm, shop = (uris.from_path(tmp_path / name) for name in ("farm.ofn", "shop.ofn"))
    assert list(Workspace().project(farm, [shop], [table]).mapping_axioms) == [SAME]
    with pytest.raises(UnreadableError, match="neither an SSSOM table nor an alignment"):
        Workspace().project(farm, mappings=[shop])


def test_an_axiom_that_an_ontology_states_too_is_not_the_mapping_s(tmp_path):
    stated = ontology("shop", f"EquivalentClasses(:Cow <{SHOP}Beef>)")
    table = write(tmp_path, FILES | {"shop.ofn": stated, "owl-lsp.toml": NETWORK})
    project = Workspace().project(table)
    assert len(project.logical_axioms) == 2
    assert (list(project.mapping_axioms), project.confidence(SAME)) == ([], None)


def test_a_table_without_its_ontologies_says_so_once(tmp_path):
    [problem] = Workspace().project(write(tmp_path, FILES)).problems
    assert "[[network]]" in problem.message


@pytest.mark.parametrize(
    "header",
    [
        "",
        "<onto1>http://example.org/farm</onto1>"
        "<onto2><Ontology><location>file:///elsewhere/shop.ofn</location></Ontology></onto2>",
    ],
)
def test_an_alignment_finds_its_ontologies(tmp_path, header):
    alignment = f"""<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment"
      xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Alignment>{header}<map><Cell>
      <entity1 rdf:resource="{NS}Cow"/><entity2 rdf:resource="{SHOP}Beef"/>
      </Cell></map></Alignment></rdf:RDF>"""
    project = Workspace().project(write(tmp_path, {"m.rdf": alignment} | FILES))
    assert names(project) == ["farm.ofn", "shop.ofn", "m.rdf"]
    assert list(project.mapping_axioms) == [SAME]
