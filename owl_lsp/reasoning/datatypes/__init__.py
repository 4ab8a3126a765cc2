"""The OWL 2 datatype map as an exact algebra of sets of values."""

from owl_lsp.reasoning.datatypes.datatype_map import (
    is_supported,
    values_of_datatype,
    values_of_literal,
    values_of_restriction,
)
from owl_lsp.reasoning.datatypes.inequalities import can_differ
from owl_lsp.reasoning.datatypes.value_set import EVERYTHING, NO_VALUES, ValueSet

__all__ = [
    "EVERYTHING",
    "NO_VALUES",
    "ValueSet",
    "can_differ",
    "is_supported",
    "values_of_datatype",
    "values_of_literal",
    "values_of_restriction",
]
