"""Saturation's contexts, and the marks that spread along their links."""

from __future__ import annotations

from owl_lsp.reasoning.normalization.concepts import OR, SELF, Concept, Role
from owl_lsp.reasoning.normalization.rules import ConceptDisjointness


class Link:
    """`number` successors, related by all the roles, that look like the target.

    Invariant: it never changes, so contexts share it.
    """

    __slots__ = ("number", "roles", "target")

    def __init__(self, roles: tuple[Role, ...], number: int, target: Context) -> None:
        self.roles = roles
        self.number = number
        self.target = target

    def is_like(self, other: Link) -> bool:
        return self is other or (
            self.target is other.target
            and self.number == other.number
            and self.roles == other.roles
        )


class Context:
    """All that holds of one typical member of a core, a set of concepts."""

    __slots__ = (
        "alive", "clash", "core", "exports", "facts", "guessed", "limits", "links", "members",
        "open", "restrictions", "sources", "universals",
    )  # fmt: skip

    def __init__(self, core: frozenset[Concept] | None) -> None:
        self.core = core
        self.facts: set[Concept] = set()
        self.universals: list[Concept] = []
        self.restrictions: list[Concept] = []
        """The facts that `_link` and `_settle` look at: SOME, MAX, OR, SELF and NOMINAL."""
        self.limits: tuple[Concept, ...] = ()
        """Those of them that are MAX."""
        self.members: dict[int, Concept] | None = None
        """For each exclusion, by identity, its member among the facts, until it is finished."""
        self.exports: dict[Role, frozenset[Concept]] = {}
        self.links: list[Link] = []
        self.sources: set[Context] = set()
        self.clash = False
        self.guessed = False
        self.open = False
        self.alive = True

    @property
    def is_model(self) -> bool:
        return not (self.clash or self.open)

    def open_unions(self) -> list[Concept]:
        return [fact for fact in self.restrictions if fact.kind == OR and not self._has_any(fact)]

    def open_union(self) -> Concept | None:
        """The first of `open_unions`."""
        for fact in self.restrictions:
            if fact.kind == OR and not self._has_any(fact):
                return fact
        return None

    def _has_any(self, union: Concept) -> bool:
        return any(operand in self.facts for operand in union.operands)

    def loops(self) -> list[Role]:
        loops = [fact.role for fact in self.restrictions if fact.kind == SELF]
        return loops + [role.inverse for role in loops] if loops else loops

    def has_links(self, links: list[Link]) -> bool:
        own = self.links
        return len(own) == len(links) and all(own[n].is_like(links[n]) for n in range(len(own)))

    def relink(self, links: list[Link]) -> None:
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
        self.facts, self.universals, self.exports, self.restrictions = set(), [], {}, []
        self.links = []
        self.members = None

    def saved(self) -> Context:
        saved = Context(self.core)
        saved.links, saved.limits = self.links, self.limits
        saved.clash, saved.open = self.clash, self.open
        saved.facts = set(self.facts)
        saved.universals = list(self.universals)
        saved.restrictions = list(self.restrictions)
        saved.members = None if self.members is None else dict(self.members)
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
