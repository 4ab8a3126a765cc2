"""Guards: axioms whose job is to catch misuse, such as a range, and the uses that they check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import desugar, sort_key
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import THING
from owl_lsp.repair.ranking.told_hierarchy import Node, ToldHierarchy, links_of, walk

ENDS: dict[type, str] = {
    ax.ObjectPropertyDomain: "domain",
    ax.DataPropertyDomain: "domain",
    ax.ObjectPropertyRange: "range",
    ax.DataPropertyRange: "range",
}
"""The axioms that constrain one end of a property, each with its usual name."""

_MOST_USES = 400
"""Of a property with more uses, this many are read."""


class Use(NamedTuple):
    """A statement that a subject has a value. Invariant: `property` is no inverse."""

    subject: Term
    property: Term
    value: Term


class Compliance(NamedTuple):
    """How the uses of a property stand to its domain or range, by the told hierarchy.

    Invariant: no use is counted twice. Of a much-used property only some are counted.
    """

    obeying: int
    """Those that would fit even if the guard were not stated."""
    breaking: int
    other: int
    """Those that fit only because the guard makes them."""
    is_all: bool

    @property
    def support(self) -> float:
        """The obeying uses, discounted by the share that the guard has to force into line."""
        return self.obeying**2 / (self.obeying + self.other) if self.obeying else 0.0

    @property
    def in_words(self) -> str:
        """As in "61 other uses obey", to be followed by the guard."""
        count = "at least " * (not self.is_all) + f"{self.obeying:,}"
        return f"{count} other use obeys" if self.obeying == 1 else f"{count} other uses obey"


def is_guard(axiom: LogicalAxiom) -> bool:
    return type(axiom) in ENDS or isinstance(axiom, _CONSTRAINTS) or bool(links_of(axiom).apart)


def uses_in(axiom: LogicalAxiom) -> list[Use]:
    match axiom:
        case ax.SubClassOf(subject, condition) | ax.ClassAssertion(condition, subject):
            return list(_uses(subject, condition))
        case ax.EquivalentClasses((ex.Class() as subject, condition)):
            return list(_uses(subject, condition))
        case ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion():
            return [_use(axiom.subject, axiom.property, axiom.value)]
    return []


class Guards:
    """What the told hierarchy shows of domains and ranges.

    Invariant: a type that a domain or range itself confers never counts as obeying it.
    """

    def __init__(self, hierarchy: ToldHierarchy) -> None:
        self._hierarchy = hierarchy
        self._compliance: dict[LogicalAxiom, Compliance] = {}
        self._excluded: dict[Term, frozenset[Node]] = {}

    def compliance(self, guard: LogicalAxiom) -> Compliance:
        if guard not in self._compliance:
            ends = list(islice(self._checked_ends(guard), _MOST_USES + 1))
            verdicts = [self._fits(end, guard.parts[1]) for end in ends[:_MOST_USES]]
            obeying, breaking, other = map(verdicts.count, (True, False, None))
            self._compliance[guard] = Compliance(obeying, breaking, other, len(ends) <= _MOST_USES)
        return self._compliance[guard]

    def is_suspect(self, use: Use, guard: LogicalAxiom) -> bool:
        """Whether the guard checks the use, and the use does not plainly obey it."""
        return any(
            _guarded_role(guard) in self._hierarchy.ancestors(role)
            and not self._fits(end, guard.parts[1])
            for role, end in _ends_of(use)
            if end is not THING
        ) or (
            isinstance(guard, ax.DataPropertyRange)
            and guard.property is use.property
            and not self._fits(use.value, guard.range)
        )

    def excludes_nothing(self, expression: Term) -> bool:
        """Whether no class is stated to be disjoint with all the members of a union.

        As a domain or range, such a union no longer catches any misuse.
        """
        if not isinstance(expression, ex.ObjectUnionOf):
            return expression is THING
        named = [each for each in expression.operands if isinstance(each, ex.Class)]
        candidates = frozenset[Node]().union(*map(self._excluded_by, named))
        return len(named) == len(expression.operands) and not any(
            self._fits(each, expression) is False for each in candidates
        )

    def is_top_level_partition(self, expression: Term) -> bool:
        """Whether a union is stated to hold everything, or has all the children of a top class."""
        hierarchy, members = self._hierarchy, set(expression.parts)
        names = [each for each in expression.parts if isinstance(each, ex.Class)]
        covering = ax.SubClassOf(THING, ex.ObjectUnionOf(tuple(names)))
        stated = (axiom for name in names[:1] for axiom in hierarchy.using(name))
        return any(THING in axiom.parts and covering in desugar(axiom) for axiom in stated) or any(
            not hierarchy.parents(parent) and hierarchy.children(parent).keys() == members
            for name in names[:1]
            for parent in hierarchy.parents(name)
        )

    def _checked_ends(self, guard: LogicalAxiom) -> Iterator[Term]:
        """What stands at the guarded end in each use, through subproperties and inverses too."""
        hierarchy, guarded = self._hierarchy, _guarded_role(guard)
        is_data_range = isinstance(guard, ax.DataPropertyRange)
        for role in walk([guard.parts[0] if is_data_range else guarded], hierarchy.subproperties):
            [name] = ex.signature(role)
            for axiom in hierarchy.using(name):
                if type(axiom) in ENDS and role is not guarded and _guarded_role(axiom) is role:
                    yield axiom.parts[1]
                for use in uses_in(axiom):
                    if use.property is name:
                        end = use.value if is_data_range or role is not name else use.subject
                        if end is not THING:
                            yield end

    def _fits(self, end: Term, demanded: Term) -> bool | None:
        """True if the end is told to be what is demanded, and False if told not to be."""
        if isinstance(demanded, ex.ObjectUnionOf | ex.ObjectIntersectionOf):
            verdicts = {self._fits(end, each) for each in demanded.operands}
            decisive = isinstance(demanded, ex.ObjectUnionOf)
            return decisive if decisive in verdicts else None if None in verdicts else not decisive
        if isinstance(end, ex.Literal) and isinstance(demanded, ex.Datatype):
            return end.datatype == demanded.iri or None
        if end is demanded:
            return True
        parts = end.operands if isinstance(end, ex.ObjectIntersectionOf) else (end,)
        named = (each for each in parts if isinstance(each, ex.Class | ex.Individual))
        types = frozenset[Node]().union(*map(self._hierarchy.superclasses, named))
        if demanded in types:
            return True
        return None if types.isdisjoint(self._excluded_by(demanded)) else False

    def _excluded_by(self, demanded: Term) -> frozenset[Node]:
        if demanded not in self._excluded:
            hierarchy = self._hierarchy
            above = hierarchy.superclasses(demanded) if isinstance(demanded, ex.Class) else ()
            self._excluded[demanded] = frozenset[Node]().union(
                *map(hierarchy.told_disjoints, above)
            )
        return self._excluded[demanded]


def ends_among(axioms: Iterable[LogicalAxiom]) -> list[LogicalAxiom]:
    """The domains and ranges among the axioms."""
    return sorted((each for each in axioms if type(each) in ENDS), key=sort_key)


def _guarded_role(guard: LogicalAxiom) -> Node:
    """The node for all that the guard constrains. The values of a data property have none."""
    if isinstance(guard, ax.ObjectPropertyRange):
        return ex.inverse_of(guard.property)
    return guard if isinstance(guard, ax.DataPropertyRange) else guard.parts[0]


def _ends_of(use: Use) -> Iterator[tuple[Node, Term]]:
    yield use.property, use.subject
    if isinstance(use.property, ex.ObjectProperty):
        yield ex.inverse_of(use.property), use.value


def _uses(subject: Term, condition: Term) -> Iterator[Use]:
    if isinstance(condition, ex.ObjectIntersectionOf):
        for operand in condition.operands:
            yield from _uses(subject, operand)
    elif isinstance(condition, _DEMANDS) and condition.fields[0] != 0:
        role, value = condition.parts
        yield _use(subject, role, value)
        yield from _uses(value, value)


def _use(subject: Term, role: Term, value: Term) -> Use:
    if isinstance(role, ex.ObjectInverseOf):
        return Use(value, role.property, subject)
    return Use(subject, role, value)


_DEMANDS = (
    ex.ObjectSomeValuesFrom,
    ex.ObjectHasValue,
    ex.ObjectMinCardinality,
    ex.ObjectExactCardinality,
    ex.DataSomeValuesFrom,
    ex.DataHasValue,
    ex.DataMinCardinality,
    ex.DataExactCardinality,
)
_CONSTRAINTS = (
    ax.DisjointClasses,
    ax.DisjointObjectProperties,
    ax.DisjointDataProperties,
    ax.FunctionalObjectProperty,
    ax.InverseFunctionalObjectProperty,
    ax.FunctionalDataProperty,
    ax.IrreflexiveObjectProperty,
    ax.AsymmetricObjectProperty,
    ax.HasKey,
)
