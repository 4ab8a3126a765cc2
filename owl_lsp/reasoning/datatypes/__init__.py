"""The OWL 2 datatype map as an exact algebra of sets of values.

Its modules are loaded when a name is first used, since many ontologies have no data.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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

if TYPE_CHECKING:
    from owl_lsp.reasoning.datatypes.datatype_map import (
        is_supported,
        values_of_datatype,
        values_of_literal,
        values_of_restriction,
    )
    from owl_lsp.reasoning.datatypes.inequalities import can_differ
    from owl_lsp.reasoning.datatypes.value_set import EVERYTHING, NO_VALUES, ValueSet
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(name)
        module = "inequalities" if name == "can_differ" else "datatype_map"
        globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
        return globals()[name]
