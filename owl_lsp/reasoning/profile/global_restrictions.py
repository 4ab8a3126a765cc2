"""Finds what to leave out: unsupported rules, and what breaks the restrictions on properties."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model.terms import Term, sort_key
from owl_lsp.model.vocabulary import TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY
from owl_lsp.reasoning.normalization.compiler import rules_of
from owl_lsp.reasoning.normalization.concepts import Role, role_of
from owl_lsp.reasoning.normalization.features import (
    features_of,
    is_between_two_classes,
    is_between_two_roles,
)
from owl_lsp.reasoning.normalization.role_box import RoleBox
from owl_lsp.reasoning.normalization.rules import RoleInclusion


class Omission(NamedTuple):
    """Why an axiom is left out. `{0}` in the reason stands for the entity, built-in or variable."""

    reason: str
    entity: Term
    cause: ax.LogicalAxiom | None = None
    """The axiom that it cannot stand with."""


class GlobalRestrictions:
    """Keeps, across edits, the axioms that cannot be reasoned with.

    Invariant: the others keep OWL 2 DL's restrictions on properties, and which are left out does
    not depend on the order in which they were added.
    """

    def __init__(self) -> None:
        self.ignored_axioms: Mapping[ax.LogicalAxiom, Omission] = {}
        self._role_axioms: dict[ax.LogicalAxiom, None] = {}
        self._want_simple: dict[Term, dict[ax.LogicalAxiom, None]] = {}
        self._misuse_top: dict[ax.LogicalAxiom, None] = {}
        self._unsupported_rules: dict[ax.LogicalAxiom, None] = {}
        self._box = RoleBox()

    def update(self, added: Iterable[ax.LogicalAxiom], removed: Iterable[ax.LogicalAxiom]) -> None:
        changed = False
        for axioms, present in ((added, True), (removed, False)):
            for axiom in axioms:
                if is_between_two_classes(axiom):
                    continue
                for table in self._tables(axiom):
                    changed = True
                    if present:
                        table[axiom] = None
                    else:
                        del table[axiom]
        if changed:
            self.ignored_axioms = self._find_omissions()

    def is_simple(self, property: Term) -> bool:
        role = role_of(property)
        return property is not TOP_OBJECT_PROPERTY and not self._box.chains_below(role)

    def _tables(self, axiom: ax.LogicalAxiom) -> list[dict[ax.LogicalAxiom, None]]:
        if is_between_two_roles(axiom) and (pair := axiom.fields[0])[0] is not pair[1]:
            return [self._want_simple.setdefault(each, {}) for each in pair]
        built_ins, simple, _, _ = features_of(axiom)
        tables = [self._want_simple.setdefault(each, {}) for each in set(simple)] if simple else []
        if type(axiom) in ROLE_AXIOMS:
            tables.append(self._role_axioms)
        elif type(axiom) is ax.DLSafeRule and _omission_of_rule(axiom):
            tables.append(self._unsupported_rules)
        if TOP_DATA_PROPERTY in built_ins and not (
            isinstance(axiom, ax.SubDataPropertyOf) and axiom.sup is TOP_DATA_PROPERTY
        ):
            tables.append(self._misuse_top)
        return tables

    def _find_omissions(self) -> dict[ax.LogicalAxiom, Omission]:
        self._box = box = RoleBox()
        # Of two chains that are not regular together, the order decides which is kept.
        axioms = sorted(self._role_axioms, key=sort_key)
        rules = {r: None for a in axioms for r in rules_of(a) if isinstance(r, RoleInclusion)}
        for rule in rules:
            box.add(rule)
        omissions = dict.fromkeys(self._misuse_top, Omission(_TOP_DATA, TOP_DATA_PROPERTY))
        omissions |= {a: o for a in self._unsupported_rules if (o := _omission_of_rule(a))}
        for role in box.supers(role_of(TOP_OBJECT_PROPERTY)):
            for axiom in self._want_simple.get(role.property, ()):
                omissions[axiom] = Omission(_UNIVERSAL, role.property)
        for _, sup, chain in box.chains:
            for role in box.supers(sup) if chain else ():
                causes = self._want_simple.get(role.property, ())
                cause = min((c for c in causes if c not in omissions), key=sort_key, default=None)
                if chain and cause:
                    omissions.setdefault(chain, Omission(_NOT_SIMPLE, role.property, cause))
        self._keep_regular(omissions)
        for rule in list(box.chains):
            if rule.axiom in omissions:
                box.remove(rule)
        return omissions

    def _keep_regular(self, omissions: dict[ax.LogicalAxiom, Omission]) -> None:
        """Takes chains in turn, and leaves out each that would make a role depend on itself."""
        box = self._box
        feeds: dict[Role, list[Role]] = {}
        for roles, sup, chain in box.chains:
            if chain is None or chain in omissions:
                continue
            same = [role in box.supers(sup) and sup in box.supers(role) for role in roles]
            if len(roles) == 2 and all(same):
                continue
            inner = roles[1:] if same[0] else roles[:-1] if same[-1] else roles
            above = _reachable(box, feeds, sup)
            if any(role in above or role.inverse in above for role in inner):
                omissions[chain] = Omission(_IRREGULAR, sup.property)
            else:
                for role in inner:
                    feeds.setdefault(role, []).append(sup)
                    feeds.setdefault(role.inverse, []).append(sup.inverse)


def _omission_of_rule(rule: ax.LogicalAxiom) -> Omission | None:
    from owl_lsp.reasoning.swrl.safety import obstacle

    assert isinstance(rule, ax.DLSafeRule)
    found = obstacle(rule)
    return found and Omission(*found)


def _reachable(box: RoleBox, feeds: Mapping[Role, list[Role]], start: Role) -> set[Role]:
    found: set[Role] = set()
    pending = [start, start.inverse]
    for role in pending:
        if role not in found:
            found.add(role)
            pending += (*box.supers(role), *feeds.get(role, ()))
    return found


ROLE_AXIOMS: Final = {
    ax.SubObjectPropertyOf,
    ax.EquivalentObjectProperties,
    ax.InverseObjectProperties,
    ax.SymmetricObjectProperty,
    ax.TransitiveObjectProperty,
}
_NOT_SIMPLE = (
    "this makes {0} non-simple, but another axiom counts it or makes it irreflexive, "
    "asymmetric or disjoint, which OWL 2 DL allows only for simple properties"
)
_IRREGULAR = "this chain makes {0} depend on itself, and OWL 2 DL allows only regular chains"
_UNIVERSAL = "{0} relates everything, and OWL 2 DL allows this only for simple properties"
_TOP_DATA = "OWL 2 DL allows {0} only as the super-property in a SubDataPropertyOf axiom"
