"""Compiles a SWRL rule, so that its atoms speak of triggers, roles and variables."""

from __future__ import annotations

from typing import Any

from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Atom, DLSafeRule
from owl_lsp.model.terms import Term
from owl_lsp.reasoning.normalization.absorption import Absorber
from owl_lsp.reasoning.normalization.concepts import TOP, concept_of, role_of
from owl_lsp.reasoning.normalization.rules import AtomKind, ConceptInclusion, RuleAtom, SafeRule
from owl_lsp.reasoning.swrl.safety import built_in_of, evaluation_order, obstacle

_KINDS = {
    "ClassAtom": AtomKind.CLASS,
    "ObjectPropertyAtom": AtomKind.ROLE,
    "DataPropertyAtom": AtomKind.DATA,
    "DataRangeAtom": AtomKind.RANGE,
    "SameIndividualAtom": AtomKind.SAME,
    "DifferentIndividualsAtom": AtomKind.DIFFERENT,
    "BuiltInAtom": AtomKind.BUILT_IN,
}


def compile_rule(out: Absorber, rule: DLSafeRule) -> None:
    """
        C(x) ∧ r(x, a) ∧ SameAs(x, y) → D(y)    C ⊑ G
    ─────────────────────────────────────────────────
      G(x) ∧ r(x, a) ∧ {a}(a) → D(x) ∨ ¬C(x)

    G is the guard of C. An individual becomes a variable that only it can take. A rule that has
    an `obstacle` gives nothing.
    """
    if obstacle(rule):
        return
    merged = _merged_arguments(rule)

    def compiled(atom: Atom, in_body: bool) -> RuleAtom:
        kind = _KINDS[atom.kind]
        arguments = tuple(merged.get(each, each) for each in atom.arguments)
        term: Any = atom.predicate
        if kind is AtomKind.CLASS and in_body:
            trigger, escape = out.condition(concept_of(term))
            return RuleAtom(kind, trigger, arguments, escape)
        if kind is AtomKind.CLASS:
            return RuleAtom(kind, out.result(concept_of(term)), arguments)
        if kind is AtomKind.RANGE:
            return RuleAtom(kind, concept_of(term), arguments)
        if kind in (AtomKind.ROLE, AtomKind.DATA):
            return RuleAtom(kind, role_of(term), arguments)
        return RuleAtom(kind, built_in_of(atom), arguments)

    arguments = dict.fromkeys(each for atom in (*rule.body, *rule.head) for each in atom.arguments)
    individuals = [each for each in arguments if isinstance(each, ex.Individual)]
    computed, _ = evaluation_order(rule.body)
    stored = [a for a in rule.body if a not in computed and a.kind != "SameIndividualAtom"]
    body = [RuleAtom(AtomKind.CLASS, concept_of(a), (merged.get(a, a),)) for a in individuals]
    body += [compiled(atom, True) for atom in (*stored, *computed)]
    head = tuple(compiled(atom, False) for atom in rule.head)
    out.rules.append(SafeRule(tuple(body), head, rule))
    out.rules += [ConceptInclusion(concept_of(each), None, TOP, rule) for each in individuals]


def _merged_arguments(rule: DLSafeRule) -> dict[Term, Term]:
    """For the arguments that the body says are the same, the one that stands for them all."""
    merged: dict[Term, Term] = {}
    for atom in rule.body:
        if atom.kind == "SameIndividualAtom":
            kept, lost = (merged.get(each, each) for each in atom.arguments)
            merged = {key: kept if value is lost else value for key, value in merged.items()}
            merged[lost] = kept
    return merged
