"""The told hierarchy that a context keeps across edits."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy


class Workshop(NamedTuple):
    """Holds the told hierarchy. Invariant: its owner tells it of each change to the ontology."""

    hierarchy: ToldHierarchy
