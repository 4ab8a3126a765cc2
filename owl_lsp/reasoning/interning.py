"""Gives back the memory of interned terms and concepts that nothing uses any more."""

from __future__ import annotations

import gc
import sys

from owl_lsp.model import terms
from owl_lsp.reasoning.normalization import concepts


def release_unused_terms() -> None:
    """Call it after dropping a project, while no other thread makes terms or reasons.

    Terms and concepts that are still in use keep their identity. Weak tables would slow down
    every construction, so the tables are emptied and then filled with what a full garbage
    collection leaves. That takes time in proportion to the heap, and undoes `gc.freeze`.
    """
    _clear_bounded_caches()
    gc.unfreeze()
    try:
        terms.clear_tables()
        concepts.clear_tables()
        gc.collect()
    finally:
        for each in gc.get_objects():
            kind = type(each)
            if kind is concepts.Concept:
                concepts.reintern(each)
            elif type(kind) is type(terms.Term):
                terms.reintern(each)


def _clear_bounded_caches() -> None:
    """A cache without a bound holds fixed things such as grammars, and never a user's terms."""
    for name, module in list(sys.modules.items()):
        if name.startswith("owl_lsp."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and value.cache_info().maxsize is not None:
                    value.cache_clear()
