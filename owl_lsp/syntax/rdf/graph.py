"""Triples, each with the locations at which a file states it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count, repeat
from typing import Any, Generic, TypeVar

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import RDF, STANDARD_PREFIXES

SWRL = "http://www.w3.org/2003/11/swrl#"
TYPE, FIRST, REST, NIL = RDF + "type", RDF + "first", RDF + "rest", RDF + "nil"

GENERATED = "anon-"
"""Begins the label of a blank node to which the file gives none."""

_LONGEST_SHOWN = 120


class Blank:
    """A blank node. Two are the same node only if they are the same object."""

    __slots__ = ("label",)

    def __init__(self, label: str) -> None:
        self.label = label

    @property
    def is_labelled(self) -> bool:
        """Whether the file gives it a label, by which other statements can refer to it."""
        return not self.label.startswith(GENERATED) or self.label.startswith(2 * GENERATED)

    @property
    def written_label(self) -> str:
        return self.label.removeprefix(GENERATED)


Resource = str | Blank
Node = str | Blank | Literal
"""A `str` is an IRI."""
Triple = tuple[Resource, str, Node]

L = TypeVar("L")


class Graph(Generic[L]):
    """A set of triples, indexed by each of their three nodes.

    Invariant: a triple is in the graph while it has a location. Locations come from the parser,
    and only its source looks into them.
    """

    def __init__(self) -> None:
        self.locations: dict[Triple, L] = {}
        """The earliest given of each triple's locations."""
        self.prefixes: dict[str, str] = dict(STANDARD_PREFIXES)
        self._repeats: dict[Triple, list[L]] = {}
        self._by_subject: dict[Node, list[Triple]] = defaultdict(list)
        self._by_predicate: dict[str, dict[Triple, None]] = defaultdict(dict)
        self._by_object: dict[Node, dict[Triple, None]] | None = None
        self._labelled: dict[str, Blank] = {}
        self._generated = 0

    @property
    def offsets(self) -> dict[Triple, L]:
        return self.locations

    def add(self, subject: Resource, predicate: str, value: Node, location: L) -> None:
        self.add_all([(subject, predicate, value)], location)

    def add_all(self, triples: Iterable[Triple], location: L) -> None:
        self.add_located(zip(triples, repeat(location)))

    def add_located(self, triples: Iterable[tuple[Triple, L]]) -> None:
        locations, by_object = self.locations, self._by_object
        for triple, location in triples:
            if triple in locations:
                self._repeats.setdefault(triple, []).append(location)
                continue
            locations[triple] = location
            self._by_subject[triple[0]].append(triple)
            self._by_predicate[triple[1]][triple] = None
            if by_object is not None and type(triple[2]) is not Literal:
                by_object[triple[2]][triple] = None

    def remove(self, triple: Triple, location: L) -> None:
        """Takes one location from the triple."""
        if triple in self._repeats:
            remaining = self.locations_of(triple)
            remaining.remove(location)
            self.locations[triple], *self._repeats[triple] = remaining
            if len(remaining) == 1:
                del self._repeats[triple]
            return
        subject, predicate, value = triple
        del self.locations[triple]
        self._by_subject[subject].remove(triple)
        if not self._by_subject[subject]:
            del self._by_subject[subject]
        _discard(self._by_predicate, predicate, triple)
        if self._by_object is not None and type(value) is not Literal:
            _discard(self._by_object, value, triple)

    def locations_of(self, triple: Triple) -> list[L]:
        return [self.locations[triple], *self._repeats.get(triple, ())]

    def fresh_blank(self) -> Blank:
        self._generated += 1
        return Blank(f"{GENERATED}{self._generated}")

    def labelled_blank(self, label: str) -> Blank:
        if label not in self._labelled:
            might_collide = label.startswith(GENERATED)
            self._labelled[label] = Blank(GENERATED + label if might_collide else label)
        return self._labelled[label]

    def unused_blanks(self) -> Iterator[Blank]:
        """Nodes with labels that no triple has, for a writer. The graph does not keep them."""
        for number in count(1):
            known = self._labelled.get(label := f"genid{number}")
            if known is None or not (self.about(known) or self.referring_to(known)):
                yield Blank(label)

    def about(self, subject: Node) -> Sequence[Triple]:
        return self._by_subject.get(subject, ())

    def with_predicate(self, predicate: str) -> Collection[Triple]:
        return self._by_predicate.get(predicate, ())

    def referring_to(self, value: Node) -> Collection[Triple]:
        """The triples whose object is a resource. The first call builds the index."""
        if self._by_object is None:
            by_object = self._by_object = defaultdict(dict)
            for triple in self.locations:
                if type(triple[2]) is not Literal:
                    by_object[triple[2]][triple] = None
        return self._by_object.get(value, ())

    def values(self, subject: Node, predicate: str) -> list[Node]:
        return [triple[2] for triple in self.about(subject) if triple[1] == predicate]

    def show(self, node: Node) -> str:
        """A short form for messages, on one line."""
        if isinstance(node, Blank):
            return f"_:{node.written_label}" if node.is_labelled else "[]"
        if isinstance(node, Literal):
            return f'"{_shorten(node.lexical)}"'
        for prefix, namespace in self.prefixes.items():
            if node.startswith(namespace) and node[len(namespace) :].isidentifier():
                return _shorten(f"{prefix}:{node[len(namespace) :]}")
        return f"<{_shorten(node)}>"


AnyGraph = Graph[Any]


def _discard(index: dict[Any, dict[Triple, None]], key: Node, triple: Triple) -> None:
    del index[key][triple]
    if not index[key]:
        del index[key]


def _shorten(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"
