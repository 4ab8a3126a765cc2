"""What one triple of a graph contributes: an axiom, an annotation, or a part of another's axiom."""

from __future__ import annotations

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import AnnotationProperty
from owl_lsp.model.vocabulary import OWL
from owl_lsp.syntax.rdf.declarations import RESERVED
from owl_lsp.syntax.rdf.graph import TYPE, AnyGraph, Blank, Resource, Triple
from owl_lsp.syntax.rdf.header import IMPORTS, ONTOLOGY, VERSION_IRI
from owl_lsp.syntax.rdf.kinds import Kinds
from owl_lsp.syntax.rdf.nodes import NodeReader
from owl_lsp.syntax.rdf.triple_axioms import COMPOUND_TYPES, MAIN_PREDICATES, TripleMapper
from owl_lsp.syntax.rdf.undeclared import Basis

AXIOM, ANNOTATION = OWL + "Axiom", OWL + "Annotation"
SOURCE, PROPERTY, TARGET = (OWL + "annotated" + part for part in ("Source", "Property", "Target"))

CARRIER_TYPES = COMPOUND_TYPES | {AXIOM, ANNOTATION, ONTOLOGY}
"""What is said of a node of these types annotates an axiom or an ontology, and is no assertion."""


class TripleReader:
    """Reads any triple, and raises `NoAxiomError` for one that is malformed.

    Invariant: after `read`, `nodes.taken` holds the other triples of the axiom; or the triple
    itself, if it is understood but states none.
    """

    def __init__(self, graph: AnyGraph, kinds: Kinds, scope: str) -> None:
        self.nodes = NodeReader(graph, kinds, scope)
        self.carriers = {t[0] for t in graph.with_predicate(TYPE) if t[2] in CARRIER_TYPES}
        self._graph = graph
        self._kinds = kinds
        self._triples = TripleMapper(graph, kinds, self.nodes)

    def read(self, triple: Triple) -> Axiom | None:
        nodes = self.nodes
        nodes.begin_axiom()
        if triple[1] == TYPE and triple[2] in (AXIOM, ANNOTATION):
            reified = self.reified_by(triple[0])
            nodes.taken.append(triple)
            return self._stated_by(reified) if triple[2] == AXIOM else None
        return self._stated_by(triple)

    def shortcut_for(self, predicate: str) -> AnnotationProperty | bool:
        """What `read` would make of the most frequent triples, without a look at each.

        A property means that a literal on a name is an annotation assertion, unless the name is
        a carrier. True means that a triple is at most a part of another's axiom.
        """
        if predicate in MAIN_PREDICATES or predicate in (IMPORTS, VERSION_IRI):
            return False
        kinds = self._kinds.of_property(predicate)
        if not kinds and predicate.startswith(RESERVED):
            return True
        return kinds <= {AnnotationProperty} and AnnotationProperty(predicate)

    def reified_by(self, node: Resource) -> Triple:
        """The triple that an owl:Axiom or owl:Annotation node describes."""
        nodes = self.nodes
        fields = nodes.fields(node)
        source, predicate, target = (nodes.take(fields, p) for p in (SOURCE, PROPERTY, TARGET))
        subject = source if isinstance(source, Blank) else nodes.iri(source)
        return subject, nodes.iri(predicate), target

    def is_annotation(self, triple: Triple) -> bool:
        """For a triple whose subject is a carrier."""
        subject, predicate, _ = triple
        if predicate.startswith(RESERVED):
            return AnnotationProperty in self._kinds.of_property(predicate)
        if (subject, TYPE, ONTOLOGY) not in self._graph.locations:
            return True
        # The ontology's IRI may also name an individual.
        kinds, basis = self._kinds.property_kinds(predicate)
        return basis is not Basis.DECLARATION or AnnotationProperty in kinds

    def _stated_by(self, triple: Triple) -> Axiom | None:
        if triple[0] in self.carriers and self.is_annotation(triple):
            self.nodes.annotation_value(triple[2])
        elif triple[1] not in (IMPORTS, VERSION_IRI):
            return self._triples.axiom(triple)
        self.nodes.taken.append(triple)
        return None
