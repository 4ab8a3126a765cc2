"""The statement of a step in English, and which steps a reader is shown at first."""

from __future__ import annotations

from owl_lsp.explain.proofs.facts import Rule
from owl_lsp.explain.proofs.proof import Proof
from owl_lsp.explain.verbalization.sentence import NameOf, Sentence, finished, listed
from owl_lsp.explain.verbalization.verbalizer import Verbalizer, paraphrase
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.answers import INCONSISTENCY

_MOST_OPERANDS = 6


def sentence_of(axiom: ax.LogicalAxiom, name_of: NameOf) -> Sentence:
    """The axiom itself where English would be no clearer."""
    words = _words(axiom, Verbalizer(name_of)) if len(axiom.parts) <= _MOST_OPERANDS else None
    return finished(words) if words else paraphrase(axiom, name_of) or (axiom,)


def reason_of(proof: Proof, number: int) -> str:
    """In a few words, how a step follows; empty where that is plain."""
    _, premises, rule = proof[number]
    if rule is None or not premises:
        return "" if rule is None else "true in every ontology"
    kinds = {type(proof[each].axiom) for each in premises}
    if ax.DLSafeRule in kinds:
        return "by the rule"
    if rule in (Rule.DEFINITION, Rule.RESTRICTION):
        if kinds & {ax.ObjectPropertyDomain, ax.DataPropertyDomain}:
            return "by the domain"
        if ax.ObjectPropertyRange in kinds:
            return "by the range"
    return "" if rule is Rule.DEFINITION and ax.EquivalentClasses not in kinds else rule.value


def routine_steps(proof: Proof) -> set[int]:
    """The steps that only climb a hierarchy, down to their stated axioms. They start folded."""
    routine: set[int] = set()
    for number in range(len(proof) - 1, 0, -1):
        _, premises, rule = proof[number]
        is_plain = all(proof[each].rule is None or each in routine for each in premises)
        if is_plain and rule in (Rule.SUBSUMPTION, Rule.PROPERTY):
            routine.add(number)
    return routine


def _words(axiom: ax.LogicalAxiom, verbalizer: Verbalizer) -> Sentence | None:
    verb, one = verbalizer.verb, verbalizer.one
    operands = sorted(axiom.parts, key=sort_key)
    match axiom:
        case _ if axiom is INCONSISTENCY:
            return ("the ontology contradicts itself",)
        case ax.SubClassOf(ex.Class() as named, sup) if sup is NOTHING:
            return ("nothing can be ", *one(named))
        case ax.ClassAssertion(type, individual) if type is NOTHING:
            return (individual, " cannot exist")
        case ax.DisjointClasses() if len(operands) == 2:
            return ("nothing is both ", *listed([_enclosed(one(each)) for each in operands]))
        case ax.DisjointClasses():
            return ("nothing is two of these: ", *listed([(each,) for each in operands]))
        case ax.SameIndividual():
            return (*listed([(each,) for each in operands]), " are the same individual")
        case ax.DifferentIndividuals():
            return (*listed([(each,) for each in operands]), " are different individuals")
        case ax.InverseObjectProperties((first, second)):
            return ("whenever x ", *verb(first), " y, y ", *verb(second), " x, and conversely")
        case ax.SymmetricObjectProperty(role):
            return ("if x ", *verb(role), " y, then y ", *verb(role), " x")
        case ax.AsymmetricObjectProperty(role):
            return ("it is never so that x ", *verb(role), " y and y ", *verb(role), " x")
        case ax.InverseFunctionalObjectProperty(role):
            return ("no two things have the same value for ", role)
        case ax.SubObjectPropertyOf(ex.ObjectPropertyChain((first, second)), role):
            path = ("if x ", *verb(first), " y and y ", *verb(second), " z")
            return (*path, ", then x ", *verb(role), " z")
        case ax.SubDataPropertyOf(below, above):
            return ("every value for ", below, " is one for ", above)
        case ax.DataPropertyAssertion(attribute, subject, literal):
            return (subject, " has the value ", literal, " for ", attribute)
    return None


def _enclosed(words: Sentence) -> Sentence:
    return ("(", *words, ")") if " and " in words or " or " in words else words
