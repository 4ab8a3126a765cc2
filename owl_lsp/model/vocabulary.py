"""The names that OWL 2 builds in."""

from owl_lsp.model.expressions import (
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    ObjectProperty,
)

OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SWRLB = "http://www.w3.org/2003/11/swrlb#"
XML = "http://www.w3.org/XML/1998/namespace"

STANDARD_PREFIXES = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD, "xml": XML}
RESERVED_NAMESPACES = (OWL, RDF, RDFS, XSD)

THING = Class(OWL + "Thing")
NOTHING = Class(OWL + "Nothing")
TOP_OBJECT_PROPERTY = ObjectProperty(OWL + "topObjectProperty")
BOTTOM_OBJECT_PROPERTY = ObjectProperty(OWL + "bottomObjectProperty")
TOP_DATA_PROPERTY = DataProperty(OWL + "topDataProperty")
BOTTOM_DATA_PROPERTY = DataProperty(OWL + "bottomDataProperty")
TOP_DATATYPE = Datatype(RDFS + "Literal")

LABEL = AnnotationProperty(RDFS + "label")
COMMENT = AnnotationProperty(RDFS + "comment")
DEPRECATED = AnnotationProperty(OWL + "deprecated")

XSD_STRING = XSD + "string"
PLAIN_LITERAL = RDF + "PlainLiteral"


def local_name(iri: str) -> str:
    """What follows the last `#`, `/` or `:`; the whole IRI where nothing does."""
    return iri[max(map(iri.rfind, "#/:")) + 1 :] or iri
