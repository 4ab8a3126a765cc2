"""The network has the shape of examples 4 and 7 in NeOn deliverable D1.2.3."""

import random
from pathlib import Path

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.mappings.network import Network
from owl_lsp.repair.plans import plan
from owl_lsp.repair.scopes import EVERYTHING
from owl_lsp.repair.settings import RepairSettings
from tests.support.cli import owl_lsp, write
from tests.support.ide import NAMESPACE
from tests.support.ontology import axiom, axioms
from tests.support.repairs import changed, faults

ONE = """
    SubClassOf(:Paper :Document) SubClassOf(:Member :Reviewer)
    SubClassOf(:ConferencePaper :Paper) SubClassOf(:WorkshopPaper :Paper)
"""
OTHER = "SubClassOf(:article :document) SubClassOf(:program ObjectComplementOf(:document))"
ROWS = [
    ("article", "ConferencePaper", 0.65),
    ("WorkshopPaper", "article", 0.65),
    ("Document", "program", 0.8),
    ("program", "Document", 0.8),
    ("document", "Document", 0.93),
]
MAPPINGS = {axiom(f"SubClassOf(:{sub} :{sup})"): sure for sub, sup, sure in ROWS}


def table(rows):
    lines = (f"t:{sub}\trdfs:subClassOf\tt:{sup}\t{sure}\r\n" for sub, sup, sure in rows)
    header = f"#curie_map:\r\n#  t: '{NAMESPACE}'\r\n"
    return header + "subject_id\tpredicate_id\tobject_id\tconfidence\r\n" + "".join(lines)


def alignment(rows):
    cells = (
        f'<map><Cell><entity1 rdf:resource="{NAMESPACE}{sub}"/>'
        f'<entity2 rdf:resource="{NAMESPACE}{sup}"/>'
        f"<relation>&lt;</relation><measure>{sure}</measure></Cell></map>\n"
        for sub, sup, sure in rows
    )
    return (
        '<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment"\n'
        ' xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n'
        f"<Alignment>\n{''.join(cells)}</Alignment></rdf:RDF>\n"
    )


def network(stated, mappings):
    settings = RepairSettings(mappings=mappings, confidence=mappings.get)
    return Reasoner([*stated, *mappings], "native"), settings


@pytest.mark.parametrize(("name", "text"), [("m.sssom.tsv", table), ("m.rdf", alignment)])
def test_only_the_third_correspondence_goes(name, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = write("a.ofn", ONE), "--with", write("b.ofn", OTHER), "--mappings", name
    write(name, text(ROWS))
    checked = owl_lsp("check", *files, "--format", "json").json
    unsatisfiable = {each["iri"].removeprefix(NAMESPACE) for each in checked["unsatisfiable"]}
    assert unsatisfiable == {"WorkshopPaper", "article", "document"}
    found = owl_lsp("repair", *files, "--write", "--format", "json").json
    assert found["inconsistency_degree"] == 0.8
    assert Path(name).read_bytes() == text(ROWS[:2] + ROWS[3:]).encode()
    assert owl_lsp("check", *files).status == 0


def test_a_mapping_is_not_blamed_for_what_was_empty_without_it():
    stated = axioms("SubClassOf(:Void owl:Nothing) SubClassOf(:Void :X) DisjointClasses(:X :Z)")
    reasoner, settings = network(stated, {axiom("SubClassOf(:Void :Z)"): 0.1})
    assert not Network(reasoner, settings, Budget()).faults(reasoner.coherence(Budget()))
    found = plan(reasoner, EVERYTHING, settings, Budget())
    assert (found.changes, len(found.beyond)) == ((), 1)


def test_an_equivalence_can_keep_one_direction():
    mapping = axiom("EquivalentClasses(:A :X)")
    stated = axioms("SubClassOf(:Odd :A) DisjointClasses(:Odd :X)")
    best = next(Network(*network(stated, {mapping: 0.5}), Budget()).fixes(mapping))
    assert best.changes == ((mapping, (axiom("SubClassOf(:X :A)"),)),)


def test_each_removal_is_needed_against_correspondences_that_are_as_sure():
    stated = axioms(
        "DisjointClasses(:A0 :A1) SubClassOf(:A2 :A0) SubClassOf(:A3 :A1)"
        "DisjointClasses(:B0 :B1) SubClassOf(:B2 :B0) SubClassOf(:B3 :B2)"
    )
    removals = 0
    for rng in map(random.Random, range(40)):
        pairs = rng.sample([(a, b) for a in range(4) for b in range(4)], 6)
        mappings = {
            axiom(f"EquivalentClasses(:A{a} :B{b})"): rng.choice([0.3, 0.6, 0.9]) for a, b in pairs
        }
        reasoner, settings = network(stated, mappings)
        changes = plan(reasoner, EVERYTHING, settings, Budget()).changes
        kept = changed(mappings, changes)
        assert not faults(stated + kept)
        for old, _ in changes:
            assert faults([*stated, old, *(m for m in kept if mappings[m] >= mappings[old])])
            removals += 1
    assert removals > 40


def test_a_conflict_is_found_below_a_class_that_another_empties():
    stated = axioms("DisjointClasses(:P :Q) DisjointClasses(:R :S) SubClassOf(:Y :X)")
    pairs = ("X", "P"), ("X", "Q"), ("Y", "R"), ("Y", "S")
    mappings = {axiom(f"SubClassOf(:{sub} :{sup})"): 0.5 for sub, sup in pairs}
    reasoner, settings = network(stated, mappings)
    found = Network(reasoner, settings, Budget()).faults(reasoner.coherence(Budget()))
    assert {each for fault in found for each in fault.conflict} == set(mappings)


def test_every_correspondence_that_a_repair_removes_is_in_a_listed_conflict():
    stated = axioms(f"DisjointClasses({' '.join(f':C{n}' for n in range(20))})")
    mappings = {axiom(f"SubClassOf(:X :C{n})"): n / 20 for n in range(20)}
    reasoner, settings = network(stated, mappings)
    found = Network(reasoner, settings, Budget()).faults(reasoner.coherence(Budget()))
    removed = {old for old, _ in plan(reasoner, EVERYTHING, settings, Budget()).changes}
    assert len(removed) == 19 and removed <= {each for fault in found for each in fault.conflict}
