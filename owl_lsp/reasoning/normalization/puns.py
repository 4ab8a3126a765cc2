"""Relates a data property to the object property with the same IRI, which OWL 2 DL forbids.

Converters make such pairs of one property, as when they take `p exactly 1` to be about objects.
In OWL 2 Full, and to HermiT, they are still one. So whatever has a data value is given an object
value as well. That changes no answer about axioms that use the IRI in only one way.
"""

from __future__ import annotations

from owl_lsp.model.expressions import DataProperty, ObjectProperty
from owl_lsp.reasoning.normalization.concepts import TOP, has_role, role_of, some
from owl_lsp.reasoning.normalization.rules import ConceptInclusion, DataUse, Rule


class Puns:
    """Links each data property to the object property with the same IRI.

    Invariant: no `DataUse` gets past it.
    """

    def __init__(self) -> None:
        self._unpaired: dict[DataProperty, ObjectProperty] = {}
        self.bridges: dict[DataProperty, ConceptInclusion] = {}

    def resolved(
        self, added_rules: list[Rule], removed_rules: list[Rule]
    ) -> tuple[list[Rule], list[Rule]]:
        """The same rules, with bridges in place of the uses of data properties."""
        if used := [rule.property for rule in added_rules if type(rule) is DataUse]:
            self._unpaired.update({each: ObjectProperty(each.iri) for each in used})
            added_rules = [rule for rule in added_rules if type(rule) is not DataUse]
        unused = [rule.property for rule in removed_rules if type(rule) is DataUse]
        removed_rules = [rule for rule in removed_rules if type(rule) is not DataUse]
        for property in unused:
            if self._unpaired.pop(property, None) is None:
                removed_rules.append(self.bridges.pop(property))
        for property in [each for each, twin in self._unpaired.items() if has_role(twin)]:
            value = some(role_of(self._unpaired.pop(property)), TOP)
            self.bridges[property] = ConceptInclusion(role_of(property).edge, None, value, None)
            added_rules.append(self.bridges[property])
        return added_rules, removed_rules
