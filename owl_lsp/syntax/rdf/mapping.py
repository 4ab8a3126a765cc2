"""Maps a whole graph: axioms with their annotations, and a count of the triples left over."""

from __future__ import annotations

from collections import defaultdict

from owl_lsp.model.expressions import Annotation, AnnotationProperty
from owl_lsp.model.vocabulary import OWL
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.rdf.graph import TYPE, Blank, Graph, Resource, Triple
from owl_lsp.syntax.rdf.kinds import RESERVED, Kinds
from owl_lsp.syntax.rdf.nodes import NodeReader
from owl_lsp.syntax.rdf.triple_axioms import COMPOUND_TYPES, TripleMapper
from owl_lsp.syntax.read_only import NoAxiomError, Statements

IMPORTS, VERSION_IRI = OWL + "imports", OWL + "versionIRI"

_REIFYING_TYPES = (OWL + "Axiom", OWL + "Annotation")
_REIFIED_PARTS = tuple(OWL + "annotated" + part for part in ("Source", "Property", "Target"))


def map_graph(text: FileText, graph: Graph, kinds: Kinds, ontology: Resource | None) -> Statements:
    return _GraphMapper(text, graph, kinds, ontology).run()


class _GraphMapper:
    def __init__(
        self, text: FileText, graph: Graph, kinds: Kinds, ontology: Resource | None
    ) -> None:
        self._text = text
        self._graph = graph
        self._kinds = kinds
        self._ontology = ontology
        self._nodes = NodeReader(graph, kinds, text.uri)
        self._triples = TripleMapper(graph, kinds, self._nodes)
        self._found = Statements()
        self._used: set[Triple] = {
            *graph.with_predicate(IMPORTS),
            *graph.with_predicate(VERSION_IRI),
        }
        self._reasons: dict[Triple, str] = {}
        self._reifiers: dict[Triple, list[Resource]] = defaultdict(list)
        # What is said of these nodes annotates an axiom or the ontology, and is no assertion.
        self._carriers: set[Resource | None] = {ontology}

    def run(self) -> Statements:
        offsets = self._graph.offsets | self._find_carriers()
        for triple, offset in offsets.items():
            if triple[0] not in self._carriers or not self._is_annotation(triple):
                self._map(triple, offset)
        if self._ontology is not None:
            self._map_header(self._ontology)
        self._report({triple: at for triple, at in offsets.items() if triple not in self._used})
        self._triples.close()
        return self._found

    def _find_carriers(self) -> dict[Triple, int]:
        """Gives the axioms that are stated only by reification, with their offsets."""
        graph, nodes = self._graph, self._nodes
        only_reified: dict[Triple, int] = {}
        for typing in graph.with_predicate(TYPE):
            node, _, kind = typing
            if kind in COMPOUND_TYPES or kind in _REIFYING_TYPES:
                self._carriers.add(node)
            if kind not in _REIFYING_TYPES:
                continue
            nodes.begin_axiom()
            try:
                fields = nodes.fields(node)
                source, predicate, target = (nodes.take(fields, part) for part in _REIFIED_PARTS)
                subject = source if isinstance(source, Blank) else nodes.iri(source)
                triple = subject, nodes.iri(predicate), target
            except NoAxiomError as error:
                self._reasons[typing] = str(error)
                continue
            self._used.update((typing, *nodes.taken))
            self._reifiers[triple].append(node)
            if kind == OWL + "Axiom" and triple not in graph.offsets:
                only_reified.setdefault(triple, graph.offsets[typing])
        return only_reified

    def _map(self, triple: Triple, offset: int) -> None:
        nodes = self._nodes
        nodes.begin_axiom()
        try:
            axiom = self._triples.axiom(triple)
        except NoAxiomError as error:
            self._reasons[triple] = str(error)
            return
        if axiom is not None:
            self._used.add(triple)
            is_compound = triple[1] == TYPE and triple[2] in COMPOUND_TYPES
            carriers = [triple[0]] if is_compound else self._reifiers.get(triple)
            if carriers:
                for carrier in carriers:
                    self._found.add(axiom, offset, self._annotations(carrier, 0))
            else:
                self._found.add(axiom, offset, ())
        if axiom is not None or triple[1] == TYPE:
            self._used.update(nodes.taken)

    def _map_header(self, ontology: Resource) -> None:
        self._nodes.begin_axiom()
        self._annotations(ontology, 0)
        self._used.update(self._nodes.taken)

    def _annotations(self, carrier: Resource, depth: int) -> tuple[Annotation, ...]:
        """A bad annotation is left over, and does not take its axiom with it."""
        nodes, found = self._nodes, []
        try:
            nodes.fields(carrier, depth)
        except NoAxiomError:
            return ()
        for triple in filter(self._is_annotation, self._graph.about(carrier)):
            try:
                value = nodes.annotation_value(triple[2])
            except NoAxiomError as error:
                self._reasons[triple] = str(error)
                continue
            nested: list[Annotation] = []
            for reifier in self._reifiers.get(triple, ()):
                nested += self._annotations(reifier, depth + 1)
            found.append(Annotation(AnnotationProperty(triple[1]), value, tuple(nested)))
            nodes.taken.append(triple)
        return tuple(found)

    def _is_annotation(self, triple: Triple) -> bool:
        subject, predicate, _ = triple
        if predicate.startswith(RESERVED):
            return AnnotationProperty in self._kinds.of_property(predicate)
        # The ontology's IRI may also name an individual.
        kinds = self._kinds.of_property(predicate) if subject == self._ontology else None
        return not kinds or AnnotationProperty in kinds

    def _report(self, left: dict[Triple, int]) -> None:
        if not left:
            return
        explained = [triple for triple in left if triple in self._reasons]
        example = min(explained or left, key=left.__getitem__)
        shown = " ".join(map(self._graph.show, example))
        if explained:
            shown += f" ({self._reasons[example]})"
        self._found.report_left_out(self._text, len(left), "triple", left[example], shown)
