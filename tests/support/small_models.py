"""Searches for small models, without the product's reasoner.

A model that is found is a real one. Finding none proves nothing, since larger ones may exist.
"""

from typing import NamedTuple

from pysat.solvers import Minisat22

from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import THING
from tests.support.data_values import POOL, value_of
from tests.support.direct_semantics import TRUE, Circuit, Semantics, truth


class Model(NamedTuple):
    size: int
    values: list
    facts: frozenset
    """Such as (class, 0), (object property, 0, 1), (data property, 0, value), (individual, 0)."""

    def satisfies(self, axiom):
        """Every individual and literal in the axiom must have been part of the search."""
        return self._semantics().holds(axiom) == TRUE

    def instances(self, expression):
        semantics = self._semantics()
        return {x for x in semantics.elements if semantics.member(expression, x) == TRUE}

    def _semantics(self):
        named = {fact[0] for fact in self.facts if isinstance(fact[0], ex.NamedIndividual)}
        return Semantics(
            Circuit(), lambda *fact: truth(fact in self.facts), self.size, self.values, named
        )


def find_model(axioms, nonempty=THING, violating=None, max_size=3):
    """A model of the axioms in which the expression has an instance, or None.

    With `violating`, that axiom is false in it. Anonymous individuals count as constants.
    """
    terms = [*axioms, nonempty] + ([violating] if violating else [])
    parts = dict.fromkeys(part for term in terms for part in subterms(term))
    individuals = [part for part in parts if isinstance(part, ex.Individual)]
    literals = [value_of(part) for part in parts if isinstance(part, ex.Literal)]
    values = list(dict.fromkeys(POOL + literals))
    for size in range(1, max_size + 1):
        if model := _search(axioms, nonempty, violating, size, values, individuals):
            return model
    return None


def _search(axioms, nonempty, violating, size, values, individuals):
    circuit = Circuit()
    variables = {}

    def fact(*name):
        return variables.setdefault(name, circuit.variable(name))

    named = [each for each in individuals if isinstance(each, ex.NamedIndividual)]
    semantics = Semantics(circuit, fact, size, values, named)
    required = [semantics.member(nonempty, 0), *map(semantics.holds, axioms)]
    if violating:
        required.append(-semantics.holds(violating))
    for individual in individuals:
        places = [fact(individual, x) for x in range(size)]
        required += [circuit.any(places), -circuit.at_least(2, places)]
    with Minisat22(bootstrap_with=circuit.clauses + [[each] for each in required]) as solver:
        if not solver.solve():
            return None
        true = set(solver.get_model())
    return Model(size, values, frozenset(name for name in variables if variables[name] in true))
