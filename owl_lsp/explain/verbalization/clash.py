"""One true sentence about the contradiction in a justification.

With one negative constraint lifted, the other axioms have no contradiction, so what they then
entail is worth saying: that the subject, or something that it is related to, would break it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.splitting import AxiomPart
from owl_lsp.explain.names import individuals_in
from owl_lsp.explain.verbalization.negative_constraints import (
    Kind,
    NegativeConstraint,
    negative_constraints,
)
from owl_lsp.explain.verbalization.sentence import Sentence, finished
from owl_lsp.explain.verbalization.theory import Theory
from owl_lsp.explain.verbalization.verbalizer import Verbalizer
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.answers import unsatisfiability_axiom

_SOMETHING = " something that"
_LONGEST_PATH = 3
_MOST_PLACES = 12
_MOST_CONSTRAINTS = 8
_DEMANDING = (
    ex.ObjectSomeValuesFrom,
    ex.ObjectMinCardinality,
    ex.ObjectHasValue,
    ax.ObjectPropertyAssertion,
)


class _Place(NamedTuple):
    """Whatever a member of `start` leads to along the path."""

    start: ex.ClassExpression
    words: Sentence
    path: tuple[ex.ObjectPropertyExpression, ...] = ()

    def holds(self, expression: ex.ClassExpression) -> ax.SubClassOf:
        for role in reversed(self.path):
            expression = ex.ObjectSomeValuesFrom(role, expression)
        return ax.SubClassOf(self.start, expression)

    def would(self, violation: Sentence, verbalizer: Verbalizer) -> Sentence:
        steps = (word for role in self.path for word in (" ", *verbalizer.verb(role), _SOMETHING))
        return (*self.words, *steps, " would ", *violation)


def clash_sentence(
    theory: Theory, unsatisfiable: ex.ClassExpression, verbalizer: Verbalizer
) -> Sentence:
    """Why the theory leaves the expression without members; for owl:Thing, why it has no model."""
    found = negative_constraints(theory.axiom_parts, verbalizer)
    try:
        found = [each for each in found if each.proviso is None or theory.is_given(each.proviso)]
        words = _located(
            theory, _subjects(theory.axiom_parts, unsatisfiable, verbalizer), found, verbalizer
        )
    except UndecidedError:
        words = None
    return finished(words or _unlocated(unsatisfiable, verbalizer, found))


def _located(
    theory: Theory,
    subjects: Sequence[_Place],
    found: Sequence[NegativeConstraint],
    verbalizer: Verbalizer,
) -> Sentence | None:
    plain = [each for each in found if each.kind != Kind.CASES]
    cases = [each for each in found if each.kind == Kind.CASES]
    several = len({each.axiom_part for each in plain}) > 1
    for group in (cases, plain) if several else (plain, cases):
        for deep in (False, True):
            for constraint in group[:_MOST_CONSTRAINTS]:
                if (violator := constraint.violator) is None:
                    continue
                rest = theory.without(constraint.axiom_part, constraint.lifted)
                for place in _beyond(rest, subjects) if deep else subjects:
                    if rest.entails(place.holds(violator)):
                        return (
                            *_worded(place, constraint, verbalizer),
                            *_remark(constraint, plain),
                        )
    return None


def _worded(place: _Place, constraint: NegativeConstraint, verbalizer: Verbalizer) -> Sentence:
    """Does not say that something would be what it is."""
    violation, start = constraint.violation, place.start
    name = start.individuals[0] if isinstance(start, ex.ObjectOneOf) else start
    if not place.path and violation[0] == "be both " and name in violation and " and " in violation:
        middle = violation.index(" and ")
        sides = violation[1:middle], violation[middle + 1 : -1]
        for this, other in (sides, sides[::-1]):
            if this == place.words and isinstance(constraint.axiom_part.source, ax.Assertion):
                return (name, " would be the same as ", *other, ", but is stated to be different")
            if this == place.words and isinstance(name, ex.Class):
                return (*this, " would also be ", *other, ", but the two classes are disjoint")
    return place.would(violation, verbalizer)


def _remark(constraint: NegativeConstraint, plain: Sequence[NegativeConstraint]) -> Sentence:
    disjoint = {each.axiom_part for each in plain if each.kind == Kind.DISJOINT}
    if constraint.kind == Kind.CASES and disjoint:
        return (", given what is stated to be disjoint",)
    return ()


def _unlocated(
    unsatisfiable: ex.ClassExpression, verbalizer: Verbalizer, found: Sequence[NegativeConstraint]
) -> Sentence:
    """Every part is needed, so the other parts make something break any one of them."""
    if unsatisfiable is THING:
        condition: Sentence = ()
        plain: Sentence = ("these axioms cannot all be true",)
    else:
        subject = _existence(unsatisfiable, verbalizer)
        condition = ("if ", *subject, ", ")
        plain = (*condition, "these axioms could not all be true")
    for each in found:
        certain = each.proviso is None and each.kind != Kind.CASES
        if certain and not isinstance(each.axiom_part.source, ax.Assertion):
            return (*condition, "something would ", *each.violation)
    return plain


def _existence(unsatisfiable: ex.ClassExpression, verbalizer: Verbalizer) -> Sentence:
    if (property := _property_of(unsatisfiable)) is not None:
        return ("anything had a value for ", property)
    return ("there were ", *verbalizer.one(unsatisfiable))


def _subjects(
    axiom_parts: Sequence[AxiomPart], unsatisfiable: ex.ClassExpression, verbalizer: Verbalizer
) -> list[_Place]:
    if unsatisfiable is THING:
        individuals = individuals_in(axiom_part.statement for axiom_part in axiom_parts)[
            :_MOST_PLACES
        ]
        named = [_Place(ex.ObjectOneOf((each,)), (each,)) for each in individuals]
        return named or [_Place(THING, ("everything",))]
    property = _property_of(unsatisfiable)
    if property is None:
        return [_Place(unsatisfiable, verbalizer.one(unsatisfiable))]
    subjects = [_Place(unsatisfiable, ("anything with a value for ", property))]
    if isinstance(property, ex.ObjectProperty):
        value = ex.ObjectSomeValuesFrom(ex.inverse_of(property), THING)
        subjects.append(_Place(value, ("any value of ", property)))
    return subjects


def _property_of(expression: ex.ClassExpression) -> ex.ObjectProperty | ex.DataProperty | None:
    match expression.parts:
        case (ex.ObjectProperty() | ex.DataProperty() as property, _):
            return property if unsatisfiability_axiom(property).sub is expression else None
    return None


def _beyond(theory: Theory, subjects: Sequence[_Place]) -> Iterator[_Place]:
    """The places that the subjects must lead to, nearest first."""
    roles = {
        term.property: None
        for axiom_part in theory.axiom_parts
        for term in subterms(axiom_part.statement)
        if isinstance(term, _DEMANDING)
    }
    places = list(subjects)
    for place in places:
        for role in roles if len(place.path) < _LONGEST_PATH else ():
            further = place._replace(path=(*place.path, role))
            if len(places) < len(subjects) + _MOST_PLACES and theory.entails(further.holds(THING)):
                places.append(further)
                yield further
