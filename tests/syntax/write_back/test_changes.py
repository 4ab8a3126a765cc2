"""OWL API reads back the axioms that a repair meant, in files that OWL API itself wrote.

WRITE_BACK_SEEDS sets the number of random ontologies for each format.
"""

import os
import re
from random import Random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model.axioms import Change
from owl_lsp.model.expressions import IRI, Class, ClassExpression, Literal, signature
from owl_lsp.model.vocabulary import LABEL, RESERVED_NAMESPACES, XSD_STRING
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.manchester.placement import placements
from owl_lsp.syntax.readers import read_source
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import AxiomOccurrence
from tests.repair.test_written_fixes import offers
from tests.support.ontology import axiom, axioms
from tests.support.random_ontology import BASE, FEATURES, random_axiom, random_ontology
from tests.syntax.documents import omn
from tests.syntax.sources.samples import OBO, ONTOLOGY_IRI
from tests.syntax.sources.samples_text import FUNCTIONAL
from tests.syntax.sources.test_sources import ONTOLOGIES, read
from tests.syntax.write_back.meaning import meaning
from tests.syntax.write_back.owl_api import RejectedError

SEEDS = int(os.environ.get("WRITE_BACK_SEEDS", "6"))
FORMATS = list(dict.fromkeys(read(sample).format for sample in ONTOLOGIES))
# OWL API gives anonymous individuals new names, and reads them in few places.
NAMED_FEATURES = [each for each in FEATURES if each != "anonymous"]
_SUBSUMPTIONS = {
    ax.EquivalentClasses: ax.SubClassOf,
    ax.EquivalentObjectProperties: ax.SubObjectPropertyOf,
    ax.EquivalentDataProperties: ax.SubDataPropertyOf,
}


def written_by_owl_api(owl_api, found, random, features):
    axioms = random_ontology(random, features)
    names = {e: None for axiom in axioms for e in signature(axiom)}
    own = [each for each in names if not each.iri.startswith(RESERVED_NAMESPACES)]
    axioms += map(ax.Declaration, own)
    axioms += [
        ax.AnnotationAssertion(LABEL, IRI(each.iri), Literal(f"thing {n}", XSD_STRING, ""))
        for n, each in enumerate(own)
    ]
    stated = [AxiomOccurrence("", None, each) for each in axioms]
    prefixes = random.choice(({"": BASE}, {"ex": BASE}, {}))
    text = render_document(stated, prefixes, ONTOLOGY_IRI, (), Format.FUNCTIONAL)
    if found is Format.OBO:
        text = text.replace(BASE, OBO + "ZOO_")
    text = owl_api.convert(text, Format.FUNCTIONAL, found)
    if found is Format.MANCHESTER and random.random() < 0.5:
        text = with_sections_shuffled(text, random)
    return text


def with_sections_shuffled(text, random):
    frames = [re.split(r"(?m)^(?=    \w+: )", frame) for frame in re.split(r"(?m)^(?=\w+:)", text)]
    return "".join(head + "".join(random.sample(rest, len(rest))) for head, *rest in frames)


def changes_to(source, random, features):
    """The fixes and the plan on offer, and then changes of every shape."""
    stated = [each for each in source.axioms if isinstance(each, ax.LogicalAxiom)]
    yield from (changes for changes, _ in offers(stated))
    for old in stated:
        yield [ax.Change(old, ())]
        if type(old) in _SUBSUMPTIONS and len(old.parts) == 2:
            for parts in old.parts, old.parts[::-1]:
                yield [ax.Change(old, (_SUBSUMPTIONS[type(old)](*parts),))]
    known = {entity for axiom in source.axioms for entity in signature(axiom)}
    for old in random.sample(stated, min(len(stated), 6)):
        new = [random_axiom(random, features) for _ in range(random.randint(1, 2))]
        if all(known.issuperset(signature(each)) for each in new):
            yield [ax.Change(old, tuple(new))]


def needs_version_4(owl_api, axioms):
    """Protégé's OWL API 4 reads the frame of a class expression, and version 5 does not."""
    subjects = (placements(each)[0].subject for each in axioms)
    is_needed = any(isinstance(s, ClassExpression) and not isinstance(s, Class) for s in subjects)
    return is_needed and not owl_api.reads_frames_of_expressions


@pytest.mark.parametrize("found", FORMATS, ids=lambda found: found.value)
def test_changes_are_read_back(owl_api, found):
    checked = 0
    for seed in range(SEEDS):
        random = Random(seed)
        features = random.sample(NAMED_FEATURES, random.choice((2, 4, 8)))
        try:
            text = written_by_owl_api(owl_api, found, random, features)
            before = meaning(owl_api.axioms(text, found))
        except RejectedError:
            continue  # OWL API cannot read all that it writes.
        source = read_source("file:///a", text, found)
        if before != meaning(source.axioms):
            continue  # Nor does it read all of it as it was meant.
        for changes in changes_to(source, random, features):
            if not all(map(source.can_write, changes)):
                continue
            meant = set(source.axioms) - {each.old for each in changes}
            meant |= {new for each in changes for new in each.new}
            after = apply_edits(text, [e for each in source.edits_for(changes) for e in each.edits])
            if found is Format.MANCHESTER and needs_version_4(owl_api, meant):
                continue
            assert meaning(owl_api.axioms(after, found)) == meaning(meant), (seed, changes, after)
            checked += 1
    assert checked > 4 * SEEDS


@pytest.mark.parametrize(
    ("frames", "old", "new"),
    [
        (
            "DataProperty: d EquivalentTo: e\nDataProperty: e EquivalentTo: d",
            "EquivalentDataProperties(:d :e)",
            "SubDataPropertyOf(:d :e)",
        ),
        (
            'Class: B Class: C Class: A DisjointUnionOf: B, C Annotations: rdfs:label "a"',
            "DisjointUnion(:A :B :C)",
            "EquivalentClasses(:A ObjectUnionOf(:B :C))",
        ),
        (
            "Class: B Class: C Class: A SubClassOf: owl:Thing EquivalentTo: B or C",
            "EquivalentClasses(:A ObjectUnionOf(:B :C))",
            "DisjointUnion(:A :B :C)",
        ),
        (
            "Class: A Class: B\nRule: A(?x) -> B(?x)\nRule: B(?x) -> A(?x)",
            "DLSafeRule(Body(ClassAtom(:A Variable(<urn:swrl:var#x>)))"
            " Head(ClassAtom(:B Variable(<urn:swrl:var#x>))))",
            "",
        ),
    ],
)
def test_sections_that_owl_api_is_strict_about(owl_api, frames, old, new):
    document = omn("Ontology: <http://e/main>\n" + frames)
    change = Change(axiom(old), tuple(axioms(new)))
    edits = [edit for each in document.edits_for([change]) for edit in each.edits]
    after = owl_api.axioms(apply_edits(document.text, edits), Format.MANCHESTER)
    assert meaning(after) == meaning(set(document.axioms) - {change.old} | set(change.new))


@pytest.mark.parametrize("found", FORMATS, ids=lambda found: found.value)
def test_formatting_leaves_what_owl_api_saved_as_it_is(owl_api, found):
    text = owl_api.convert(FUNCTIONAL, Format.FUNCTIONAL, found)
    assert read_source("file:///a", text, found).format_edits("\t") == []
