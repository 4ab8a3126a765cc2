import random

import pytest

from owl_lsp.lints.quality import QualityChecks
from owl_lsp.model.axioms import AnnotationAssertion, SubClassOf
from owl_lsp.model.expressions import IRI, AnnotationProperty, Class, Literal
from owl_lsp.model.vocabulary import DEPRECATED, LABEL, XSD_STRING

DEFINITION = AnnotationProperty("http://purl.obolibrary.org/obo/IAO_0000115")
SYNONYM = AnnotationProperty("http://www.geneontology.org/formats/oboInOwl#hasExactSynonym")


def summary(checks):
    return {(f.code, f.iri, frozenset(f.axioms), frozenset(f.others)) for f in checks.flaws()}


@pytest.mark.parametrize("is_full", [False, True])
def test_a_walk_of_edits_agrees_with_a_fresh_start(is_full):
    rng, iris = random.Random(3), ["urn:a", "urn:b", "urn:c"]
    pool = [SubClassOf(Class(sub), Class(sup)) for sub in iris for sup in iris if sub != sup]
    pool += [AnnotationAssertion(DEPRECATED, IRI(i), Literal("true", XSD_STRING, "")) for i in iris]
    pool += [
        AnnotationAssertion(property, IRI(iri), Literal(text, XSD_STRING, ""))
        for property in (LABEL, DEFINITION, SYNONYM)
        for iri in iris
        for text in ("one", "two ")
    ]
    present, codes = set(), set()
    checks = QualityChecks(present.copy, is_full=is_full)
    for _ in range(400):
        changed = set(rng.sample(pool, 2))
        edit = list(changed - present), list(changed & present)
        present ^= changed
        checks.update(*edit)
        fresh = QualityChecks(present.copy, is_full=is_full)
        fresh.update(list(present), [])
        assert summary(checks) == summary(fresh)
        codes |= {each.code for each in checks.flaws()}
    assert len(codes) == (8 if is_full else 2)
