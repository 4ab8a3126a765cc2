"""Which rules can be reasoned with: those in which every data variable gets its values."""

from __future__ import annotations

from collections.abc import Collection

from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Atom, DLSafeRule, Variable
from owl_lsp.model.terms import Term
from owl_lsp.reasoning.swrl.built_ins import BUILT_INS, BuiltIn

_SORTS: dict[str, tuple[type, ...]] = {
    "ClassAtom": (ex.Individual,),
    "ObjectPropertyAtom": (ex.Individual, ex.Individual),
    "SameIndividualAtom": (ex.Individual, ex.Individual),
    "DifferentIndividualsAtom": (ex.Individual, ex.Individual),
    "DataPropertyAtom": (ex.Individual, ex.Literal),
    "DataRangeAtom": (ex.Literal,),
}


def obstacle(rule: DLSafeRule) -> tuple[str, Term] | None:
    """Why the rule cannot be reasoned with. `{0}` in the reason stands for the term."""
    sorts: dict[Term, type] = {}
    for atom in (*rule.body, *rule.head):
        if atom.kind == "BuiltInAtom" and (reason := _misuse(atom, rule)):
            assert atom.predicate is not None
            return reason, atom.predicate
        expected = _SORTS.get(atom.kind, (ex.Literal,) * len(atom.arguments))
        if len(expected) != len(atom.arguments):
            return "{0} has the wrong number of arguments", atom
        for argument, sort in zip(atom.arguments, expected, strict=True):
            if isinstance(argument, ex.AnonymousIndividual):
                return "rules apply only to named individuals, and {0} is anonymous", argument
            is_variable = isinstance(argument, Variable)
            if not (
                sorts.setdefault(argument, sort) is sort
                if is_variable
                else isinstance(argument, sort)
            ):
                return "{0} is used both as an individual and as a data value", argument
    _, bound = evaluation_order(rule.body)
    for variable, sort in sorts.items():
        if sort is ex.Literal and variable not in bound:
            return "no data property or built-in in its body gives {0} a value", variable
    return None


def evaluation_order(body: Collection[Atom]) -> tuple[list[Atom], set[Term]]:
    """The built-in and data range atoms, each after those that give it its values.

    Tests come as early as they can. With the order come the variables that get values.
    """
    bound: set[Term] = {atom.arguments[-1] for atom in body if atom.kind == "DataPropertyAtom"}
    waiting = [atom for atom in body if atom.kind in ("DataRangeAtom", "BuiltInAtom")]
    order: list[Atom] = []

    def unbound(atom: Atom) -> list[int]:
        arguments = enumerate(atom.arguments)
        return [n for n, each in arguments if isinstance(each, Variable) and each not in bound]

    def is_ready(atom: Atom) -> bool:
        missing, built_in = unbound(atom), built_in_of(atom)
        if not missing or built_in is None:
            return not missing
        if built_in.name == "equal":
            return len(missing) == 1
        return built_in.function is not None and missing == [0]

    while ready := list(filter(is_ready, waiting)):
        atom = min(ready, key=lambda each: len(unbound(each)))
        waiting.remove(atom)
        order.append(atom)
        bound.update(atom.arguments)
    return order, bound


def built_in_of(atom: Atom) -> BuiltIn | None:
    return BUILT_INS.get(atom.predicate.iri) if isinstance(atom.predicate, ex.IRI) else None


def _misuse(atom: Atom, rule: DLSafeRule) -> str | None:
    built_in = built_in_of(atom)
    if built_in is None:
        return "the built-in {0} is not supported"
    if atom in rule.head:
        return "the built-in {0} is in its head, and built-ins are supported only in the body"
    if not built_in.takes(len(atom.arguments)):
        return "the built-in {0} has the wrong number of arguments"
    return None
