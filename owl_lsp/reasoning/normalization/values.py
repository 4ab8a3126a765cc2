"""The data values that data range concepts allow, under the ontology's datatype definitions."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.model import expressions as owl
from owl_lsp.model.axioms import DatatypeDefinition
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.dependencies import FREE, Dependency, all_of, both
from owl_lsp.reasoning.normalization.concepts import DATA_TOP, NOT, RANGE, Concept


class Values:
    """Evaluates data range concepts to sets of values.

    Invariant: the sets are never too small. An opaque datatype or literal may be anything, and so
    may its complement.
    """

    def __init__(self) -> None:
        self.definitions: dict[owl.Datatype, list[DatatypeDefinition]] = {}
        self._known: dict[Concept, tuple[datatypes.ValueSet, Dependency]] = {}

    def add(self, definition: DatatypeDefinition) -> None:
        self.definitions.setdefault(definition.datatype, []).append(definition)
        self._known.clear()

    def remove(self, definition: DatatypeDefinition) -> None:
        self.definitions[definition.datatype].remove(definition)
        self._known.clear()

    def common(self, concepts: Iterable[Concept]) -> tuple[datatypes.ValueSet, Dependency]:
        """The values in all data ranges among these, with the definitions that this relies on."""
        values, why = datatypes.EVERYTHING, FREE
        for concept in concepts:
            if concept.kind in (RANGE, NOT) and concept is not DATA_TOP:
                allowed, definitions = self._known.get(concept) or self._learn(concept)
                values = allowed if values is datatypes.EVERYTHING else values & allowed
                why = both(why, definitions)
        return values, why

    def _learn(self, concept: Concept) -> tuple[datatypes.ValueSet, Dependency]:
        negated = concept.kind == NOT
        used: dict[DatatypeDefinition, None] = {}
        values = self._evaluate((concept.filler if negated else concept).source, negated, used, ())
        known = self._known[concept] = values, all_of((0, None, axiom) for axiom in used)
        return known

    def _evaluate(
        self,
        term: owl.DataRange | owl.Literal,
        negated: bool,
        used: dict[DatatypeDefinition, None],
        unfolding: tuple[owl.Datatype, ...],
    ) -> datatypes.ValueSet:
        if isinstance(term, owl.DataComplementOf):
            return self._evaluate(term.operand, not negated, used, unfolding)
        if isinstance(term, owl.DataIntersectionOf | owl.DataUnionOf | owl.DataOneOf):
            meet = isinstance(term, owl.DataIntersectionOf) != negated
            parts = [self._evaluate(part, negated, used, unfolding) for part in term.fields[0]]
            while len(parts) > 1:
                pairs = zip(parts[::2], parts[1::2], strict=False)
                odd = parts[-1:] if len(parts) % 2 else []
                parts = [a & b if meet else a | b for a, b in pairs] + odd
            return parts[0] if parts else datatypes.EVERYTHING if meet else datatypes.NO_VALUES
        if isinstance(term, owl.Literal):
            values = datatypes.values_of_literal(term)
        elif isinstance(term, owl.DatatypeRestriction):
            values = datatypes.values_of_restriction(term)
        else:
            assert isinstance(term, owl.Datatype)
            values = datatypes.values_of_datatype(term.iri)
            if values is None and self.definitions.get(term) and term not in unfolding:
                values = datatypes.EVERYTHING
                for definition in self.definitions[term]:
                    used[definition] = None
                    values &= self._evaluate(definition.range, negated, used, (*unfolding, term))
                return values
        if values is None:
            return datatypes.EVERYTHING
        return ~values if negated else values
