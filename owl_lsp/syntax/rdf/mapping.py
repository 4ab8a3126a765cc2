"""The axioms of a whole graph, kept in step with it as triples are added and removed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from owl_lsp.model.axioms import AnnotationAssertion, Axiom, Declaration
from owl_lsp.model.expressions import IRI, AnnotationProperty, Literal, ObjectProperty
from owl_lsp.model.interning import TABLES
from owl_lsp.syntax.rdf.declarations import implies_object_property
from owl_lsp.syntax.rdf.graph import TYPE, AnyGraph, Blank, Node, Triple
from owl_lsp.syntax.rdf.kinds import Kinds
from owl_lsp.syntax.rdf.reader import CARRIER_TYPES, SOURCE, TripleReader
from owl_lsp.syntax.source import Delta, NameContext
from owl_lsp.syntax.statements import NoAxiomError, unmapped_message


class GraphMapping:
    """The W3C mapping from an RDF graph to axioms, whatever syntax the graph came from.

    Invariant: each triple states an axiom, is part of one, is understood to say nothing logical,
    or is in `left_over`. An update gives what mapping the graph afresh would.
    """

    def __init__(self, graph: AnyGraph, uri: str, context: NameContext | None = None) -> None:
        self.graph = graph
        self.kinds = Kinds(graph, context)
        self.reader = TripleReader(graph, self.kinds, uri)
        self.axioms: dict[Axiom, list[Triple]] = {}
        """The main triples of each axiom, among them the type of each of its owl:Axiom nodes."""
        self.parts: dict[Triple, Sequence[Triple]] = {}
        """The triples that were read along with a triple."""
        self.use_counts: Counter[Triple] = Counter()
        """How often each triple is among `parts`."""
        self._without_axiom: dict[Triple, str | None] = {}
        self._map(graph.locations, self.axioms)
        self.left_over = {t: w for t, w in self._without_axiom.items() if t not in self.use_counts}
        """The triples that map to nothing, each with the reason if one is known."""

    def states_axiom(self, triple: Triple) -> bool:
        return triple in self.graph.locations and triple not in self._without_axiom

    def update(self, changed: Collection[Triple]) -> Delta:
        """Follows the graph, in which these triples have appeared or disappeared."""
        graph, carriers = self.graph, self.reader.carriers
        nodes: dict[Node, None] = dict.fromkeys(triple[0] for triple in changed)
        for subject, predicate, value in changed:
            if predicate == TYPE and value in CARRIER_TYPES:
                carriers.discard(subject)
                if not CARRIER_TYPES.isdisjoint(graph.values(subject, TYPE)):
                    carriers.add(subject)
        names = self.kinds.reconsider(node for triple in changed for node in triple)
        return self._remap([*changed, *self._affected(nodes, names)])

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        """`changed` holds the IRIs about which the context's answers changed; None means any."""
        self.kinds.context = context
        return self._remap(self._affected((), self.kinds.reconsider(changed)))

    def left_over_message(self, example: Triple, line: int) -> str:
        """`line` is that of the example, counted from 0."""
        count, reason = len(self.left_over), self.left_over[example]
        shown = " ".join(map(self.graph.show, example)) + (f" ({reason})" if reason else "")
        return unmapped_message(count, "triple", line, shown)

    def left_over_examples(self) -> list[Triple]:
        """Those that show best what is wrong: with a reason, if any has one."""
        return [triple for triple, why in self.left_over.items() if why] or list(self.left_over)

    def _map(self, triples: Iterable[Triple], axioms: dict[Axiom, list[Triple]]) -> None:
        read, nodes = self.reader.read, self.reader.nodes
        carriers, shortcuts = self.reader.carriers, dict[str, AnnotationProperty | bool]()
        assertion, iri = TABLES[AnnotationAssertion].term, TABLES[IRI].term
        for triple in triples:
            name, predicate, value = triple
            shortcut = shortcuts.get(predicate)
            if shortcut is None:
                shortcut = shortcuts[predicate] = self.reader.shortcut_for(predicate)
            if shortcut is True:
                self._without_axiom[triple] = None
                continue
            if shortcut and type(name) is str and type(value) is Literal and name not in carriers:
                axioms.setdefault(assertion((shortcut, iri((name,)), value)), []).append(triple)
                continue
            try:
                axiom = read(triple)
            except NoAxiomError as error:
                self._without_axiom[triple] = str(error)
                continue
            if nodes.taken and (axiom is not None or triple in nodes.taken):
                self.parts[triple] = tuple(nodes.taken)
                self.use_counts.update(nodes.taken)
            if axiom is None:
                self._without_axiom[triple] = None
                continue
            axioms.setdefault(axiom, []).append(triple)
            if predicate == TYPE and implies_object_property(self.graph, name, value):
                axioms.setdefault(Declaration(ObjectProperty(str(name))), []).append(triple)

    def _affected(self, nodes: Iterable[Node], names: Collection[Node]) -> list[Triple]:
        """What may read otherwise once the nodes' triples, or the kinds of the names, changed."""
        graph, inspected = self.graph, self.reader.nodes.inspected
        found = [t for name in names if isinstance(name, str) for t in graph.with_predicate(name)]
        pending = [*nodes, *names]
        seen, retyped = set(pending), set(names)
        while pending:
            node = pending.pop()
            found += graph.about(node)
            is_part = isinstance(node, Blank) or node in inspected or node in retyped
            for triple in graph.referring_to(node) if is_part else self._reifying(node):
                found.append(triple)
                user = triple[0]
                if user not in seen and (isinstance(user, Blank) or user in inspected):
                    seen.add(user)
                    pending.append(user)
        return found

    def _reifying(self, node: Node) -> list[Triple]:
        """How an owl:Axiom reads can depend on the types of its source."""
        if not self.graph.with_predicate(SOURCE):
            return []
        return [triple for triple in self.graph.referring_to(node) if triple[1] == SOURCE]

    def _remap(self, affected: Iterable[Triple]) -> Delta:
        triples = dict.fromkeys(affected)
        if not triples:
            return Delta((), ())
        axioms, stated, counts = self.axioms, self._stated, self.use_counts
        touched = list(triples)
        old: dict[Axiom, None] = {}
        for triple in triples:
            for axiom in stated.pop(triple, ()):
                axioms[axiom].remove(triple)
                old[axiom] = None
            self._without_axiom.pop(triple, None)
            for part in self.parts.pop(triple, ()):
                touched.append(part)
                counts[part] -= 1
                if not counts[part]:
                    del counts[part]
        new: dict[Axiom, list[Triple]] = {}
        self.reader.nodes.restart()
        self._map(filter(self.graph.locations.__contains__, triples), new)
        added = [axiom for axiom in new if axiom not in axioms]
        for axiom, mains in new.items():
            axioms.setdefault(axiom, []).extend(mains)
            for triple in mains:
                stated[triple] = (*stated.get(triple, ()), axiom)
        removed = [axiom for axiom in old if not axioms[axiom]]
        for axiom in removed:
            del axioms[axiom]
        touched += [part for triple in triples for part in self.parts.get(triple, ())]
        for triple in touched:
            if triple in self._without_axiom and triple not in counts:
                self.left_over[triple] = self._without_axiom[triple]
            else:
                self.left_over.pop(triple, None)
        return Delta(added, removed)

    def prepare_for_updates(self) -> None:
        """Builds the indexes that only an update needs."""
        self.graph.referring_to(TYPE)
        self.axioms_of((TYPE, TYPE, TYPE))

    def axioms_of(self, triple: Triple) -> tuple[Axiom, ...]:
        """The axioms of which this is a main triple."""
        return self._stated.get(triple, ())

    @cached_property
    def _stated(self) -> dict[Triple, tuple[Axiom, ...]]:
        stated: dict[Triple, tuple[Axiom, ...]] = {}
        for axiom, mains in self.axioms.items():
            for triple in mains:
                stated[triple] = (*stated[triple], axiom) if triple in stated else (axiom,)
        return stated
