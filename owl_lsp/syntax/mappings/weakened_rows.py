"""Rewrites an SSSOM row that states an equivalence as one direction of it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.mappings.correspondences import Kind, Relation
from owl_lsp.syntax.mappings.curie_map import BUILT_IN_PREFIXES
from owl_lsp.syntax.mappings.table import Row


def weakened(
    row: Row, columns: Mapping[str, int], width: int, kinds: Collection[Kind], to: Relation
) -> list[str]:
    """The new cells, in the row's own vocabulary: OWL's predicates have kinds, and SKOS's none."""
    cells = row.cells + [""] * (width - len(row.cells))
    if not kinds:
        predicate = "skos:broadMatch" if to is Relation.NARROWER else "skos:narrowMatch"
    else:
        predicate = "rdfs:subClassOf" if Class in kinds else "rdfs:subPropertyOf"
        if to is Relation.BROADER:
            _turn_round(cells, columns)
    if "//" in row.value(columns["predicate_id"]):
        prefix, _, name = predicate.partition(":")
        predicate = BUILT_IN_PREFIXES[prefix] + name
    for title, new in ("predicate_id", predicate), ("predicate_label", local_name(predicate)):
        if old := row.value(columns.get(title)):
            column = columns[title]
            cells[column] = f'"{new}"' if '"' in cells[column] else cells[column].replace(old, new)
    while len(cells) > len(row.cells) and not cells[-1]:
        cells.pop()
    return cells


def _turn_round(cells: list[str], columns: Mapping[str, int]) -> None:
    """RDFS has no word for "superclass of", so subject and object change places."""
    for name, column in columns.items():
        if name.startswith("subject_"):
            other = columns.get("object_" + name.removeprefix("subject_"))
            if other is not None:
                cells[column], cells[other] = cells[other], cells[column]
            else:
                cells[column] = ""
        elif name.startswith("object_") and "subject" + name[6:] not in columns:
            cells[column] = ""
        elif name == "mapping_cardinality":
            cells[column] = re.sub(r"(\w):(\w)", r"\2:\1", cells[column])
