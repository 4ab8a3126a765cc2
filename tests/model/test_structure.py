import random
import subprocess
import sys

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import Polarity, desugar, occurrences, polarities, sort_key, unfold
from owl_lsp.model.terms import subterm_at, subterms
from tests.support.random_ontology import random_axiom

A, B, C = (ex.Class(f"urn:structure:{name}") for name in "ABC")
R = ex.ObjectProperty("urn:structure:r")
AXIOMS = [random_axiom(random.Random(seed)) for seed in range(400)]
CORE = (
    ax.SubClassOf
    | ax.DisjointClasses
    | ax.SubObjectPropertyOf
    | ax.SubDataPropertyOf
    | ax.DisjointObjectProperties
    | ax.DisjointDataProperties
    | ax.HasKey
    | ax.DatatypeDefinition
)


def test_desugaring_ends_in_the_core():
    assert all(isinstance(core, CORE) for axiom in AXIOMS for core in desugar(axiom))


def test_a_disjoint_union_unfolds_to_a_covering_and_one_disjointness():
    assert unfold(ax.DisjointUnion(A, (B, C))) == [
        ax.EquivalentClasses((A, ex.ObjectUnionOf((B, C)))),
        ax.DisjointClasses((B, C)),
    ]


def test_every_part_has_a_polarity_and_every_occurrence_its_path():
    for axiom in AXIOMS:
        assert all(len(polarities(term)) == len(term.parts) for term in subterms(axiom))
        assert all(subterm_at(axiom, each.path) is each.term for each in occurrences(axiom))


@pytest.mark.parametrize(
    ("axiom", "polarity", "is_positive"),
    [
        (ax.SubClassOf(A, ex.ObjectAllValuesFrom(R, C)), Polarity.POSITIVE, True),
        (ax.SubClassOf(A, ex.ObjectMaxCardinality(1, R, C)), Polarity.NEGATIVE, False),
        (ax.SubClassOf(ex.ObjectComplementOf(C), A), Polarity.POSITIVE, True),
        (ax.SubClassOf(A, ex.ObjectExactCardinality(1, R, C)), Polarity.BOTH, True),
        (ax.EquivalentClasses((A, ex.ObjectComplementOf(C))), Polarity.BOTH, False),
        (ax.DisjointClasses((A, C)), Polarity.NEGATIVE, False),
        (
            ax.DLSafeRule((ax.Atom("ClassAtom", C, (ax.Variable("urn:x"),)),), ()),
            Polarity.NEGATIVE,
            False,
        ),
    ],
)
def test_polarity_of_an_occurrence(axiom, polarity, is_positive):
    assert [each[2:] for each in occurrences(axiom) if each.term is C] == [(polarity, is_positive)]


def test_different_terms_have_different_keys():
    terms = {term for axiom in AXIOMS for term in subterms(axiom)} | {ex.ObjectProperty(A.iri), A}
    assert len(set(map(sort_key, terms))) == len(terms)


def test_operands_are_in_the_order_of_their_keys():
    for term in (term for axiom in AXIOMS for term in subterms(axiom)):
        if term._unordered is not None:
            operands = term.fields[term._unordered]
            assert list(operands) == sorted(operands, key=sort_key)


def test_keys_do_not_depend_on_what_the_process_saw_first():
    script = (
        "import sys; from owl_lsp.model import expressions as ex, terms;"
        "names = tuple(map(ex.Class, sys.argv[1]));"
        "print(terms.sort_key(ex.ObjectUnionOf((*names, *map(ex.ObjectComplementOf, names)))))"
    )
    keys = {subprocess.check_output([sys.executable, "-c", script, s]) for s in ("abc", "cab")}
    assert len(keys) == 1
