"""Triples, each with the offset at which the file first states it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import RDF, STANDARD_PREFIXES

SWRL = "http://www.w3.org/2003/11/swrl#"
TYPE, FIRST, REST, NIL = RDF + "type", RDF + "first", RDF + "rest", RDF + "nil"

_GENERATED = "anon-"
_LONGEST_SHOWN = 120


class Blank:
    __slots__ = ("label",)

    def __init__(self, label: str) -> None:
        self.label = label


Resource = str | Blank
Node = str | Blank | Literal
"""A `str` is an IRI."""
Triple = tuple[Resource, str, Node]


class Graph:
    def __init__(self) -> None:
        self.offsets: dict[Triple, int] = {}
        self.prefixes: dict[str, str] = dict(STANDARD_PREFIXES)
        self._by_subject: dict[Node, list[Triple]] = defaultdict(list)
        self._by_predicate: dict[str, list[Triple]] = defaultdict(list)
        self._labelled: dict[str, Blank] = {}
        self._generated = 0

    def add(self, subject: Resource, predicate: str, value: Node, offset: int) -> None:
        triple = subject, predicate, value
        if triple not in self.offsets:
            self.offsets[triple] = offset
            self._by_subject[subject].append(triple)
            self._by_predicate[predicate].append(triple)

    def add_list(self, items: Sequence[tuple[Node, int]]) -> Resource:
        """The head of a new list of items, which come with their offsets."""
        cells: list[Resource] = [*(self.fresh_blank() for _ in items), NIL]
        for index, (item, offset) in enumerate(items):
            self.add(cells[index], FIRST, item, offset)
            self.add(cells[index], REST, cells[index + 1], offset)
        return cells[0]

    def fresh_blank(self) -> Blank:
        self._generated += 1
        return Blank(f"{_GENERATED}{self._generated}")

    def labelled_blank(self, label: str) -> Blank:
        if label not in self._labelled:
            might_collide = label.startswith(_GENERATED)
            self._labelled[label] = Blank(_GENERATED + label if might_collide else label)
        return self._labelled[label]

    def about(self, subject: Node) -> Sequence[Triple]:
        return self._by_subject.get(subject, ())

    def with_predicate(self, predicate: str) -> Sequence[Triple]:
        return self._by_predicate.get(predicate, ())

    def show(self, node: Node) -> str:
        """A short form for messages, on one line."""
        if isinstance(node, Blank):
            return "[]" if node.label.startswith(_GENERATED) else f"_:{node.label}"
        if isinstance(node, Literal):
            return f'"{_shorten(node.lexical)}"'
        for prefix, namespace in self.prefixes.items():
            if node.startswith(namespace) and node[len(namespace) :].isidentifier():
                return _shorten(f"{prefix}:{node[len(namespace) :]}")
        return f"<{_shorten(node)}>"


def _shorten(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"
