"""The syntax tree of one statement, which is built only when its spans are wanted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from owl_lsp.syntax.rdf.graph import FIRST, NIL, REST, TYPE, Blank, Node, Triple
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.tokens import TOKEN, start_of

Extent = tuple[int, int]


class Item:
    """A subject, an object or a member of a collection, with the node that it stands for.

    Invariant: at most one of `inner` and `members` is set.
    """

    def __init__(self, start: int, end: int, node: Node) -> None:
        self.start = start
        self.end = end
        self.node = node
        self.inner: PredicateList | None = None
        """What stands between `[` and `]`."""
        self.members: list[Item] | None = None
        """What stands between `(` and `)`."""
        self.verb: Verb | None = None
        """Set for an object."""
        self.separators: list[int] = []
        """The offset of the `,` that follows, if any."""

    def below(self) -> list[Item]:
        return list(self.inner.objects()) if self.inner else self.members or []


class Verb:
    """A predicate with its objects, of which there is at least one."""

    def __init__(self, start: int, name_end: int, predicate: str, owner: PredicateList) -> None:
        self.start = start
        self.name_end = name_end
        self.predicate = predicate
        self.owner = owner
        self.objects: list[Item] = []
        self.separators: list[int] = []
        """The offset of each `;` that follows."""

    @property
    def end(self) -> int:
        return self.objects[-1].end


class PredicateList:
    """All that follows a subject, or stands in its brackets. It may be empty."""

    def __init__(self, subject: Item) -> None:
        self.subject = subject
        self.verbs: list[Verb] = []

    def objects(self) -> Iterator[Item]:
        return (item for verb in self.verbs for item in verb.objects)


class StatementTree:
    """A statement's subject and predicates.

    Invariant: `places` has each of its triples, and `end` is that of its last `.` or `;`.
    """

    def __init__(self, top: PredicateList, end: int, places: dict[Triple, list[Item]]) -> None:
        self.top = top
        self.subject = top.subject
        self.start = top.subject.start
        self.end = end
        self.places = places
        """The objects that state each triple. Both triples of a list's cell have its member."""


def build_tree(
    text: str, scope: Scope, blanks: Sequence[Blank], labelled: Callable[[str], Blank]
) -> StatementTree:
    """The text is one that the fast path accepted, and `blanks` are the nodes that it made."""
    fresh = iter(blanks)
    places: dict[Triple, list[Item]] = {}
    top: PredicateList | None = None
    opened: list[tuple[Item, Verb | None]] = []
    verb: Verb | None = None
    for token in TOKEN.finditer(text, 0, len(text) - 1):
        kind, start, end = token.lastgroup, start_of(token), token.end()
        written = text[start:end]
        enclosing = opened[-1][0] if opened else None
        current = enclosing.inner if enclosing else top
        if kind == "end":
            break
        if written == ";" and current:
            current.verbs[-1].separators.append(start)
            verb = None
            continue
        if written == "," and verb:
            verb.objects[-1].separators.append(start)
            continue
        if written in ("[", "("):
            item = Item(start, end, next(fresh) if written == "[" else NIL)
            item.inner, item.members = (PredicateList(item), None) if written == "[" else (None, [])
            opened.append((item, verb))
            verb = None
            continue
        if written in ("]", ")"):
            item, verb = opened.pop()
            item.end = end
            _link_cells(item, fresh, places)
        elif current and not verb:
            verb = Verb(start, end, TYPE if written == "a" else scope.iri(written), current)
            current.verbs.append(verb)
            continue
        elif kind == "name":
            item = Item(start, end, scope.iri(written))
        else:
            item = Item(
                start, end, labelled(written[2:]) if kind == "blank" else scope.literal(token)
            )
        members = opened[-1][0].members if opened else None
        if verb:
            item.verb = verb
            verb.objects.append(item)
            places.setdefault(triple_of(item), []).append(item)
        elif members is not None:
            members.append(item)
        else:
            top = PredicateList(item)
    assert top is not None
    return StatementTree(top, len(text), places)


def triple_of(item: Item) -> Triple:
    """For an object."""
    assert item.verb is not None
    subject = item.verb.owner.subject.node
    assert isinstance(subject, str | Blank)
    return subject, item.verb.predicate, item.node


def _link_cells(item: Item, fresh: Iterator[Blank], places: dict[Triple, list[Item]]) -> None:
    cells = [(next(fresh), member) for member in item.members or ()]
    for cell, member in reversed(cells):
        places[cell, FIRST, member.node] = places[cell, REST, item.node] = [member]
        item.node = cell
