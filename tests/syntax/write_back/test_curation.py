"""OWL API reads new terms, and terms that were made obsolete."""

from owl_lsp.ide.curation.obsoletion import obsolete
from owl_lsp.model.axioms import SubClassOf, SubObjectPropertyOf
from owl_lsp.model.expressions import ObjectSomeValuesFrom
from owl_lsp.model.vocabulary import DEPRECATED, LABEL
from tests.ide.curation.opened import Opened
from tests.syntax.sources.samples import ANIMAL, AXIOMS, EATS, FISH, MAMMAL, SEA_LION
from tests.syntax.sources.test_sources import ONTOLOGIES, each_of
from tests.syntax.write_back.meaning import meaning


@each_of(ONTOLOGIES)
def test_a_term_is_added_and_replaces_another(owl_api, tmp_path, sample):
    file = Opened(tmp_path, sample.name, sample.text)
    bird, gulps = file.add("sea bird", MAMMAL, True).entity, file.add("gulps", EATS).entity
    file.apply(obsolete(file.project, FISH, bird).edits)
    theirs = owl_api.axioms(file.source.text, file.source.format)
    assert meaning(theirs) == meaning(
        [
            *AXIOMS[:2],
            SubClassOf(SEA_LION, ObjectSomeValuesFrom(EATS, bird)),
            SubClassOf(bird, ANIMAL),
            SubObjectPropertyOf(gulps, EATS),
        ]
    )
    ours = [*file.project.annotations(bird.iri), *file.project.annotations(FISH.iri)]
    marks = {each for each in ours if each.property in (LABEL, DEPRECATED)}
    assert len(marks) == 3 and marks <= theirs
