"""Ways to say less, or something else, than an axiom that takes part in a contradiction.

Each function only proposes. Whether a proposal helps is for the reasoner to say.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from owl_lsp.explain.names import names_in
from owl_lsp.explain.verbalization.sentence import Sentence, listed
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import occurrences, sort_key
from owl_lsp.model.terms import Path, Term, replace_at, subterms
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.repair.ranking.guards import ENDS, Guards
from owl_lsp.repair.ranking.told_hierarchy import links_of
from owl_lsp.repair.rewrites.context import Proposal, RewriteContext
from owl_lsp.repair.rewrites.retyping import demanded_datatypes

_FEW = 4
"""Among more operands than this, only those that the rest of the conflict names are tried."""


def removal(context: RewriteContext) -> Iterator[Proposal]:
    yield removing(context.axiom)


def removing(axiom: LogicalAxiom) -> Proposal:
    return Proposal(("Remove ", axiom), (Change(axiom),))


def earlier_form(context: RewriteContext) -> Iterator[Proposal]:
    """A new axiom becomes the one that it replaced, if only one that was removed is like it."""
    axiom = context.axiom
    alike = [each for each in context.replaced if _is_variant(each, axiom)]
    if len(alike) == 1:
        yield Proposal(("Restore ", alike[0]), (Change(axiom, (alike[0],)),))


def without_a_part(context: RewriteContext) -> Iterator[Proposal]:
    """A ⊑ B ⊓ C becomes A ⊑ B, and B ⊔ C ⊑ A becomes B ⊑ A."""
    for path, term, _, is_positive in occurrences(context.axiom):
        if isinstance(term, _AND if is_positive else _OR) and len(term.parts) > 1:
            for index in _suspected(term.parts, context):
                rest: Any = term.parts[:index] + term.parts[index + 1 :]
                smaller = type(term)(rest) if len(rest) > 1 else rest[0]
                if term is _definition(context.axiom) and isinstance(smaller, ex.Class):
                    continue  # It would make two names mean the same.
                title = ("Drop ", term.parts[index], " from ", *_described(context.axiom))
                yield _replacing(context.axiom, path, smaller, title)


def without_a_member(context: RewriteContext) -> Iterator[Proposal]:
    """Disjoint(A, B, C) becomes Disjoint(A, B). Likewise for the other lists."""
    axiom = context.axiom
    if type(axiom) in _LISTS and len(axiom.parts) > 2:
        for index in _suspected(axiom.parts, context):
            rest = sorted(axiom.parts[:index] + axiom.parts[index + 1 :], key=sort_key)
            title = ("Take ", axiom.parts[index], f" out of the {_LISTS[type(axiom)]} ")
            yield _replacing(axiom, (index,), None, (*title, *_some_of(rest)))


def without_a_conclusion(context: RewriteContext) -> Iterator[Proposal]:
    """A rule loses one atom of its head. The last one stays, since an empty head means false."""
    if isinstance(rule := context.axiom, ax.DLSafeRule) and len(rule.head) > 1:
        for index in range(len(rule.body), len(rule.parts)):
            new = replace_at(rule, (index,), None)
            yield Proposal(("Weaken the rule to ", new), (Change(rule, (new,)),))


def without_disjointness(context: RewriteContext) -> Iterator[Proposal]:
    """Takes a member out of a long list, and removes any other axiom."""
    return without_a_member(context) if len(context.axiom.parts) > 2 else removal(context)


def overlapping_union(context: RewriteContext) -> Iterator[Proposal]:
    """DisjointUnion(A, B, C) becomes A ≡ B ⊔ C."""
    if isinstance(axiom := context.axiom, ax.DisjointUnion) and len(set(axiom.operands)) > 1:
        new = ax.EquivalentClasses((axiom.union, ex.ObjectUnionOf(axiom.operands)))
        yield Proposal(("Let the parts of ", axiom.union, " overlap"), (Change(axiom, (new,)),))


def one_direction(context: RewriteContext) -> Iterator[Proposal]:
    """A ≡ C becomes A ⊑ C."""
    return directions(context.axiom)


def directions(axiom: LogicalAxiom) -> Iterator[Proposal]:
    if type(axiom) in _INCLUSIONS and len(axiom.parts) == 2:
        ordered = sorted(axiom.parts, key=sort_key)
        for sub, sup in (ordered, ordered[::-1]):
            if isinstance(sub, ex.Entity) and sub not in (THING, NOTHING) and sup is not THING:
                new = _INCLUSIONS[type(axiom)](sub, sup)
                title: Sentence = ("Weaken the equivalence to ", new)
                if _definition(axiom) is sup:
                    title = ("Weaken the definition of ", sub, " to SubClassOf")
                yield Proposal(title, (Change(axiom, (new,)),))


def shared_definition(context: RewriteContext) -> Iterator[Proposal]:
    """A ≡ C and B ≡ C become A ⊑ C and B ⊑ C."""
    if (body := _definition(context.axiom)) and (definitions := same_definitions(context)):
        names: list[Any] = sorted(definitions, key=sort_key)
        changes = (Change(definitions[name], (ax.SubClassOf(name, body),)) for name in names)
        title = ("Weaken the definitions of ", *_some_of(names), " to SubClassOf")
        yield Proposal(title, tuple(changes))


def same_definitions(context: RewriteContext) -> dict[Term, LogicalAxiom]:
    """The disjoint classes that share this axiom's definition, its own included."""
    body = _definition(context.axiom)
    if body is None:
        return {}
    [name] = (part for part in context.axiom.parts if part is not body)
    stated = (each for used in names_in(body)[:1] for each in context.hierarchy.using(used))
    told_disjoints = context.hierarchy.told_disjoints(name)
    definitions = {
        p: a for a in stated if _definition(a) is body for p in a.parts if p in told_disjoints
    }
    return {name: context.axiom, **definitions} if definitions else {}


def united_superclasses(context: RewriteContext) -> Iterator[Proposal]:
    """A ⊑ B and A ⊑ C become A ⊑ B ⊔ C. Two `only` restrictions become one."""
    if isinstance(axiom := context.axiom, ax.SubClassOf):
        for peer in context.others:
            if isinstance(peer, ax.SubClassOf) and peer.sub is axiom.sub:
                match axiom.sup, peer.sup:
                    case ex.Class(), ex.Class():
                        told_disjoints = {*context.hierarchy.told_disjoints(axiom.sup), peer.sup}
                        every = [
                            axiom,
                            *(p for p in context.peers() if p.parts[1] in told_disjoints),
                        ]
                        merged = every if peer in every and len(every) <= _FEW else [axiom, peer]
                        yield _merged(merged, _either(each.parts[1] for each in merged))
                    case ex.ObjectAllValuesFrom(r, a), ex.ObjectAllValuesFrom(s, b) if r is s:
                        yield _merged([axiom, peer], ex.ObjectAllValuesFrom(r, _either([a, b])))


def united_ends(context: RewriteContext) -> Iterator[Proposal]:
    """Domain(p, A) and Domain(p, B) become Domain(p, A ⊔ B). Likewise for ranges."""
    if type(axiom := context.axiom) in ENDS:
        own = axiom.parts[1]
        peers = [p for p in context.peers() if not context.hierarchy.are_in_line(own, p.parts[1])]
        if 0 < len(peers) < _FEW:
            union = _either([each.parts[1] for each in (axiom, *peers)])
            yield _merged([axiom, *peers], union)._replace(
                suits_plans=any(map(context.others.count, peers)),
                is_vacuous=Guards(context.hierarchy).is_top_level_partition(union),
            )


def wider_end(context: RewriteContext) -> Iterator[Proposal]:
    """Domain(p, A) becomes Domain(p, A ⊔ B), where B is what clashes with A (thesis 8.1.3)."""
    if type(axiom := context.axiom) in ENDS and not any(map(context.peers().count, context.others)):
        role, end = axiom.parts
        for wider in _widened(end, context):
            title = (f"Widen the {ENDS[type(axiom)]} of ", role, " to ", wider)
            proposal = _replacing(axiom, (1,), wider, title)
            yield proposal._replace(is_vacuous=Guards(context.hierarchy).excludes_nothing(wider))


def wider_only(context: RewriteContext) -> Iterator[Proposal]:
    """∀p.A becomes ∀p.(A ⊔ B)."""
    for path, term, _, is_positive in occurrences(context.axiom):
        if is_positive and isinstance(term, _ONLY):
            for wider in _widened(term.filler, context):
                proposal = _instead(context.axiom, path, term, replace_at(term, (1,), wider))
                is_vacuous = Guards(context.hierarchy).is_top_level_partition(wider)
                yield proposal._replace(is_vacuous=is_vacuous)


def local_restriction(context: RewriteContext) -> Iterator[Proposal]:
    """Range(p, B), and Domain(p, A) if that is stated, become A ⊑ ∀p.B."""
    if type(context.axiom) not in ENDS:
        return
    role: Any = context.axiom.parts[0]
    stated = {context.axiom, *(a for name in names_in(role) for a in context.hierarchy.using(name))}
    ends = sorted((a for a in stated if type(a) in ENDS and a.parts[0] is role), key=sort_key)
    domains = [each for each in ends if ENDS[type(each)] == "domain"]
    ranges = [each for each in ends if each not in domains]
    if len(ranges) != 1 or len(domains) > 1 or context.axiom not in ends:
        return
    only = ex.DataAllValuesFrom if isinstance(role, ex.DataProperty) else ex.ObjectAllValuesFrom
    filler: Any = ranges[0].parts[1]
    owner = domains[0].parts[1] if domains else _common_user(role, context)
    if isinstance(owner, ex.Class):
        new = ax.SubClassOf(owner, only(role, filler))
        what = "domain and range" if domains else "range"
        yield Proposal(
            (f"Replace the {what} of ", role, " with ", new),
            (Change(ranges[0], (new,)), *map(Change, domains)),
        )


def or_under_only(context: RewriteContext) -> Iterator[Proposal]:
    """∀p.(A ⊓ B) becomes ∀p.(A ⊔ B)."""
    for path, term, _, is_positive in occurrences(context.axiom):
        if is_positive and isinstance(term, _ONLY) and isinstance(term.filler, _AND):
            either = _either(term.filler.parts)
            yield _instead(context.axiom, path, term, replace_at(term, (1,), either))


def looser_count(context: RewriteContext) -> Iterator[Proposal]:
    """A bound moves to the nearest number that the conflict suggests; `exactly` loses a side."""
    for path, term, _, is_positive in occurrences(context.axiom):
        if is_positive and isinstance(term, _COUNTS):
            parts = (part for each in context.others for part in subterms(each))
            counts = [part.cardinality for part in parts if isinstance(part, _COUNTS)]
            at_least, at_most = _BOUNDS[isinstance(term, ex.DataCardinality)]
            old, rest = term.cardinality, term.fields[1:]
            numbers = {*counts, sum(counts), old - 1, old + 1}
            lower = [at_least(n, *rest) for n in sorted(numbers, reverse=True) if 0 < n < old]
            higher = [at_most(n, *rest) for n in sorted(numbers) if n > old]
            sides = [at_most(old, *rest), *([at_least(old, *rest)] if old else [])]
            for new in {at_least: lower, at_most: higher}.get(type(term), sides):
                yield _instead(context.axiom, path, term, new)


def _widened(narrow: Term, context: RewriteContext) -> list[Term]:
    """Unions with what the conflict sets against the expression, or else fewer facets."""
    if narrow is NOTHING or (isinstance(narrow, _OR) and len(narrow.parts) > 2 * _FEW):
        return []
    parts = [part for each in context.others for part in subterms(each)]
    found: set[Term]
    if isinstance(narrow, ex.DataRange):
        found = {ex.Datatype(p.datatype) for p in parts if isinstance(p, ex.Literal)}
        found.update(demanded_datatypes(context))
        if isinstance(narrow, ex.DatatypeRestriction) and narrow.datatype in found:
            return _without_a_facet(narrow)
    else:
        opposed = {c for a in context.others for group in links_of(a).apart for c in group}
        named = [*parts, *subterms(context.goal)]
        found = {c for c in opposed if named.count(c) > 1}
        found -= {above for name in names_in(narrow) for above in context.hierarchy.ancestors(name)}
    return [_either([narrow, each]) for each in sorted(found - {narrow}, key=sort_key)[:_FEW]]


def _without_a_facet(narrow: ex.DatatypeRestriction) -> list[Term]:
    facets = sorted(narrow.parts[1:], key=sort_key)
    rests: list[Any] = [tuple(each for each in facets if each is not gone) for gone in facets]
    return [ex.DatatypeRestriction(narrow.datatype, r) if r else narrow.datatype for r in rests]


def _common_user(role: Term, context: RewriteContext) -> Term | None:
    """The lowest class above all that use the property, leaving aside those in the conflict."""
    hierarchy = context.hierarchy
    involved = {name for each in context.others for name in names_in(each)}
    users = [c for c in hierarchy.children(role) if isinstance(c, ex.Class) and c not in involved]
    common = frozenset.intersection(*map(hierarchy.ancestors, users)) if users else frozenset()
    classes = [each for each in common if isinstance(each, ex.Class)]
    return min(classes, key=lambda c: (-len(hierarchy.ancestors(c)), sort_key(c)), default=None)


def _is_variant(one: LogicalAxiom, other: LogicalAxiom) -> bool:
    """Whether they say the same sort of thing of the same subject."""
    subject = -1 if isinstance(one, ax.ClassAssertion) else 0
    if type(one) is not type(other) or not (one.parts and other.parts):
        return False
    if one.parts[subject] is not other.parts[subject]:
        return False
    are_plain = all(isinstance(part, ex.Entity) for part in (*one.parts, *other.parts))
    return are_plain or len(set(names_in(one)).intersection(names_in(other))) > 1


def _definition(axiom: LogicalAxiom) -> ex.ClassExpression | None:
    if isinstance(axiom, ax.EquivalentClasses) and len(axiom.operands) == 2:
        bodies = [each for each in axiom.operands if not isinstance(each, ex.Class)]
        return bodies[0] if len(bodies) == 1 else None
    return None


def _suspected(operands: Sequence[Term], context: RewriteContext) -> list[int]:
    indices = sorted(range(len(operands)), key=lambda index: sort_key(operands[index]))
    if len(operands) <= _FEW:
        return indices
    named = {name for each in (context.goal, *context.others) for name in names_in(each)}
    shared = [index for index in indices if not named.isdisjoint(names_in(operands[index]))]
    return (shared or indices)[: 4 * _FEW]


def _merged(axioms: Sequence[LogicalAxiom], union: Term) -> Proposal:
    first, *rest = sorted(axioms, key=sort_key)
    new = replace_at(first, (1,), union)
    noun = f"{ENDS[type(first)]}s" if type(first) in ENDS else "superclasses"
    title = (f"Merge {len(axioms)} {noun} of ", first.parts[0], " into ", union)
    return Proposal(title, tuple(Change(each, (new,)) for each in (first, *rest)))


def _either(terms: Iterable[Term]) -> Any:
    parts = {p for term in terms for p in (term.parts if isinstance(term, _OR) else (term,))}
    operands: Any = tuple(parts)
    union = ex.DataUnionOf if isinstance(operands[0], ex.DataRange) else ex.ObjectUnionOf
    return union(operands) if len(operands) > 1 else operands[0]


def _replacing(axiom: LogicalAxiom, path: Path, new: Term | None, title: Sentence) -> Proposal:
    return Proposal(title, (Change(axiom, (replace_at(axiom, path, new),)),))


def _instead(axiom: LogicalAxiom, path: Path, old: Term, new: Term) -> Proposal:
    return _replacing(axiom, path, new, ("Change ", old, " to ", new, " in ", *_described(axiom)))


def _described(axiom: LogicalAxiom) -> Sentence:
    """Shorter than the axiom, whose part the title has just quoted."""
    named = [part for part in axiom.parts if isinstance(part, ex.Class)]
    if isinstance(axiom, ax.EquivalentClasses) and len(named) == 1:
        return ("the definition of ", named[0])
    if isinstance(axiom, ax.SubClassOf) and named == [axiom.sub]:
        return ("the superclass of ", axiom.sub)
    if type(axiom) in ENDS:
        return (f"the {ENDS[type(axiom)]} of ", axiom.parts[0])
    return (axiom,)


def _some_of(terms: Sequence[Term]) -> Sentence:
    items: list[Sentence] = [(term,) for term in terms]
    return listed(items if len(items) <= _FEW else [*items[:3], (f"{len(items) - 3:,} more",)])


_AND = (ex.ObjectIntersectionOf, ex.DataIntersectionOf)
_OR = (ex.ObjectUnionOf, ex.DataUnionOf)
_ONLY = (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom)
_COUNTS = (ex.ObjectCardinality, ex.DataCardinality)
_BOUNDS: dict[bool, tuple[Any, Any]] = {
    False: (ex.ObjectMinCardinality, ex.ObjectMaxCardinality),
    True: (ex.DataMinCardinality, ex.DataMaxCardinality),
}
_INCLUSIONS: dict[type, Any] = {
    ax.EquivalentClasses: ax.SubClassOf,
    ax.EquivalentObjectProperties: ax.SubObjectPropertyOf,
    ax.EquivalentDataProperties: ax.SubDataPropertyOf,
}
_LISTS: dict[type, str] = {
    ax.DisjointClasses: "disjointness with",
    ax.DisjointObjectProperties: "disjointness with",
    ax.DisjointDataProperties: "disjointness with",
    ax.DifferentIndividuals: "individuals that differ from",
    ax.SameIndividual: "individuals that are the same as",
    **dict.fromkeys(_INCLUSIONS, "equivalence with"),
}
