"""Saturation's contexts, and the marks that spread along their links."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owl_lsp.reasoning.normalization.concepts import OR, SELF, Concept, Role
from owl_lsp.reasoning.normalization.rules import ConceptDisjointness


class Link(NamedTuple):
    """`number` successors, related by all the roles, that look like the target."""

    roles: tuple[Role, ...]
    number: int
    target: Context


class Context:
    """All that holds of one typical member of a core, a set of concepts."""

    __slots__ = (
        "alive", "clash", "core", "exports", "facts", "guessed", "limits", "links", "members",
        "open", "restrictions", "sources", "universals",
    )  # fmt: skip

    def __init__(self, core: frozenset[Concept] | None) -> None:
        self.core = core
        self.facts: set[Concept] = set()
        self.universals: dict[Role, list[Concept]] = {}
        self.restrictions: list[Concept] = []
        """The facts that `_link` and `_settle` look at: SOME, MAX, OR, SELF and NOMINAL."""
        self.limits: tuple[Concept, ...] = ()
        """Those of them that are MAX."""
        self.members: dict[int, Concept] | None = None
        """For each exclusion, by identity, its member among the facts."""
        self.exports: dict[Role, frozenset[Concept]] = {}
        self.links: Sequence[Link] = ()
        self.sources: set[Context] = set()
        self.clash = self.guessed = self.open = False
        self.alive = True

    @property
    def is_model(self) -> bool:
        return not (self.clash or self.open)

    def open_unions(self) -> Iterator[Concept]:
        unions = (fact for fact in self.restrictions if fact.kind == OR)
        return (union for union in unions if self.facts.isdisjoint(union.operands))

    def loops(self) -> list[Role]:
        loops = [fact.role for fact in self.restrictions if fact.kind == SELF]
        return loops and loops + [role.inverse for role in loops]

    def relink(self, links: Sequence[Link]) -> None:
        for link in self.links:
            link.target.sources.discard(self)
        for link in links:
            link.target.sources.add(self)
        self.links = links

    def is_excluded(self, concept: Concept, rules: list[ConceptDisjointness]) -> bool:
        """Notes the concept as a member of these exclusions; True if one has another."""
        if self.members is None:
            self.members = {}
        members = self.members
        return any(members.setdefault(id(rule), concept) is not concept for rule in rules)

    def shed(self) -> None:
        """Lets go of a dropped context's contents, since the index lists it for a while yet."""
        self.facts, self.universals, self.exports, self.restrictions = set(), {}, {}, []
        self.links = ()

    def saved(self) -> Context:
        saved = Context(self.core)
        saved.links, saved.limits = self.links, self.limits
        saved.clash, saved.open = self.clash, self.open
        saved.facts = set(self.facts)
        saved.universals = {role: list(each) for role, each in self.universals.items()}
        saved.restrictions = list(self.restrictions)
        saved.members = self.members and dict(self.members)
        return saved

    def restore(self, saved: Context) -> None:
        self.relink(saved.links)
        self.facts, self.universals = saved.facts, saved.universals
        self.restrictions, self.limits = saved.restrictions, saved.limits
        self.members = saved.members
        self.clash, self.open = saved.clash, saved.open
        self.exports = {}


def spread(contexts: list[Context], flag: str) -> None:
    """Sets a flag on the contexts and on all that link to them."""
    for context in contexts:
        setattr(context, flag, True)
    while contexts:
        for source in contexts.pop().sources:
            if not getattr(source, flag):
                setattr(source, flag, True)
                contexts.append(source)
