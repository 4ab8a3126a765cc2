"""Restates SWRL rules in the form that HermiT is reliable on, or refuses them.

HermiT passes over a rule with an empty head, has no built-ins, and fails on some class expressions
and constants. It is given only class names, properties and (in)equality, on individual variables.
"""

from __future__ import annotations

from collections import Counter
from hashlib import blake2b
from typing import Any

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term, sort_key
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

_ANYONE = ax.Variable("urn:owl-lsp:anyone")


def plain_rule(rule: ax.DLSafeRule) -> list[ax.LogicalAxiom]:
    """Axioms that mean the same. Raises `UndecidedError` where there are none."""
    body = _without_data(rule.body, rule.head)
    if any(atom.kind == "DataRangeAtom" for atom in rule.head):
        raise _unsupported()
    head = _without_data(rule.head, rule.body) or [_class_atom(NOTHING, _ANYONE)]
    arguments = dict.fromkeys(each for atom in (*body, *head) for each in atom.arguments)
    for each in arguments:
        holders = ex.ObjectOneOf((each,)) if isinstance(each, ex.Individual) else THING
        body.append(_class_atom(holders, each))
    axioms: list[ax.LogicalAxiom] = []

    def plain(atom: ax.Atom, in_body: bool) -> ax.Atom:
        variables = tuple(
            ax.Variable(_fresh_iri(each)) if isinstance(each, ex.Individual) else each
            for each in atom.arguments
        )
        predicate = atom.predicate
        if isinstance(predicate, ex.ObjectInverseOf):
            return ax.Atom(atom.kind, predicate.property, variables[::-1])
        if isinstance(predicate, ex.ClassExpression):
            name = ex.Class(f"{_fresh_iri(predicate)}:{in_body}")
            axioms.append(ax.SubClassOf(*((predicate, name) if in_body else (name, predicate))))
            return ax.Atom(atom.kind, name, variables)
        return ax.Atom(atom.kind, predicate, variables)

    conditions = tuple(plain(atom, True) for atom in body)
    rules = [ax.DLSafeRule(conditions, (plain(atom, False),)) for atom in head]
    return [*axioms, *rules]


def _without_data(atoms: tuple[ax.Atom, ...], others: tuple[ax.Atom, ...]) -> list[ax.Atom]:
    """A data variable that is only tested becomes a restriction on the individual that has it."""
    tests = [atom for atom in atoms if atom.kind in ("DataRangeAtom", "BuiltInAtom")]
    rest = [atom for atom in atoms if atom not in tests]
    uses = Counter(each for atom in (*rest, *others) for each in atom.arguments)
    ranges: dict[Term, list[ex.DataRange]] = {}
    for variable, values in map(_as_range, tests):
        ranges.setdefault(variable, []).append(values)
    plain = []
    for atom in rest:
        if isinstance(atom.predicate, ex.DataProperty):
            subject, value = atom.arguments
            filler: ex.DataRange
            if isinstance(value, ex.Literal):
                filler = ex.DataOneOf((value,))
            elif uses[value] == 1:
                filler = ex.DataIntersectionOf(tuple(ranges.pop(value, [TOP_DATATYPE])))
            else:
                raise _unsupported()
            plain.append(_class_atom(ex.DataSomeValuesFrom(atom.predicate, filler), subject))
        else:
            plain.append(atom)
    if ranges:
        raise _unsupported()
    return plain


def _as_range(test: ax.Atom) -> tuple[Term, ex.DataRange]:
    from owl_lsp.reasoning.swrl.comparisons import range_of
    from owl_lsp.reasoning.swrl.operands import identity_of
    from owl_lsp.reasoning.swrl.safety import built_in_of

    if isinstance(test.predicate, ex.DataRange):
        return test.arguments[0], test.predicate
    built_in = built_in_of(test)
    if built_in and built_in.outcomes:
        (variable, bound), outcomes = test.arguments, built_in.outcomes
        if isinstance(variable, ex.Literal):
            variable, bound, outcomes = bound, variable, frozenset(o and -o for o in outcomes)
        if isinstance(bound, ex.Literal) and identity_of(bound) not in (None, bound):
            values = range_of(outcomes, bound)
            if values is not None:
                return variable, values
    raise _unsupported()


def _class_atom(expression: ex.ClassExpression, argument: Any) -> ax.Atom:
    return ax.Atom("ClassAtom", expression, (argument,))


def _fresh_iri(term: Term) -> str:
    return "urn:owl-lsp:rule:" + blake2b(ascii(sort_key(term)).encode(), digest_size=12).hexdigest()


def _unsupported() -> UndecidedError:
    return UndecidedError("HermiT is not asked about rules that compute, join or copy data values")
