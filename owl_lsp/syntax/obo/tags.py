"""What each tag takes, where it stands in a stanza, and which annotation property it is."""

from __future__ import annotations

from enum import Enum, auto

from owl_lsp.model import axioms
from owl_lsp.model.vocabulary import OWL, RDFS
from owl_lsp.syntax.obo.clauses import Kind

OBO = "http://purl.obolibrary.org/obo/"
OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"


class Shape(Enum):
    """The form of a tag's values. A tag that is not in `SHAPES` takes plain text."""

    TEXT = auto()
    ID = auto()
    TWO_IDS = auto()
    ONE_OR_TWO_IDS = auto()
    BOOLEAN = auto()
    DEFINITION = auto()
    SYNONYM = auto()
    XREF = auto()
    PROPERTY_VALUE = auto()
    SUBSETDEF = auto()
    SYNONYMTYPEDEF = auto()
    IDSPACE = auto()
    IMPORT = auto()


CHARACTERISTICS: dict[str, type[axioms.ObjectPropertyCharacteristic]] = {
    "is_reflexive": axioms.ReflexiveObjectProperty,
    "is_symmetric": axioms.SymmetricObjectProperty,
    "is_asymmetric": axioms.AsymmetricObjectProperty,
    "is_transitive": axioms.TransitiveObjectProperty,
    "is_functional": axioms.FunctionalObjectProperty,
    "is_inverse_functional": axioms.InverseFunctionalObjectProperty,
}
SCOPES = ("EXACT", "NARROW", "BROAD", "RELATED")
SCOPE_OF_TAG = {f"{scope.lower()}_synonym": scope for scope in SCOPES}
"""The synonym tags of OBO 1.0."""
RENAMED = {
    "xref_analog": "xref",
    "xref_unknown": "xref",
    "inverse_of_on_instance_level": "inverse_of",
    "instance_level_is_transitive": "is_transitive",
    "is_metadata": "is_metadata_tag",
}
DEFINING_TAGS = ("intersection_of", "union_of")
"""All lines of such a tag together state one axiom."""
LOGICAL_QUALIFIERS = frozenset(
    "gci_relation gci_filler cardinality minCardinality maxCardinality all_some all_only".split()  # noqa: SIM905
)


def _shapes(shape: Shape, tags: str) -> dict[str, Shape]:
    return dict.fromkeys(tags.split(), shape)


_SHARED = {
    **_shapes(Shape.ID, "id alt_id subset replaced_by consider"),
    **_shapes(Shape.BOOLEAN, "is_anonymous builtin is_obsolete"),
    **dict.fromkeys(("synonym", *SCOPE_OF_TAG), Shape.SYNONYM),
    **_shapes(Shape.XREF, "xref xref_analog xref_unknown"),
    "relationship": Shape.TWO_IDS,
    "def": Shape.DEFINITION,
    "property_value": Shape.PROPERTY_VALUE,
}
_LOGICAL = _shapes(Shape.ID, "is_a union_of equivalent_to disjoint_from")
SHAPES = {
    Kind.HEADER: {
        "subsetdef": Shape.SUBSETDEF,
        "synonymtypedef": Shape.SYNONYMTYPEDEF,
        "idspace": Shape.IDSPACE,
        "import": Shape.IMPORT,
        "property_value": Shape.PROPERTY_VALUE,
    },
    Kind.TERM: {**_SHARED, **_LOGICAL, "intersection_of": Shape.ONE_OR_TWO_IDS},
    Kind.TYPEDEF: {
        **_SHARED,
        **_LOGICAL,
        **_shapes(Shape.ID, "intersection_of domain range transitive_over disjoint_over"),
        **_shapes(Shape.ID, "inverse_of inverse_of_on_instance_level"),
        **dict.fromkeys(CHARACTERISTICS, Shape.BOOLEAN),
        **_shapes(Shape.BOOLEAN, "is_anti_symmetric is_cyclic is_metadata is_metadata_tag"),
        **_shapes(Shape.BOOLEAN, "is_class_level instance_level_is_transitive"),
        **_shapes(Shape.TWO_IDS, "holds_over_chain equivalent_to_chain"),
        **_shapes(Shape.DEFINITION, "expand_assertion_to expand_expression_to"),
    },
    Kind.INSTANCE: {**_SHARED, "instance_of": Shape.ID},
}

_FIRST = "id is_anonymous name namespace alt_id def comment subset synonym xref"
_LAST = "is_obsolete replaced_by consider created_by creation_date"
_ORDERS = {
    Kind.HEADER: "format-version data-version date saved-by auto-generated-by subsetdef "
    "synonymtypedef default-namespace idspace remark import ontology property_value owl-axioms",
    Kind.TERM: f"{_FIRST} builtin is_a intersection_of union_of equivalent_to disjoint_from "
    f"relationship property_value {_LAST}",
    Kind.TYPEDEF: f"{_FIRST} property_value domain range builtin holds_over_chain "
    "is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric is_transitive "
    "is_functional is_inverse_functional is_a intersection_of union_of equivalent_to "
    "disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over relationship "
    f"{_LAST} expand_assertion_to expand_expression_to is_metadata_tag is_class_level",
    Kind.INSTANCE: f"{_FIRST} instance_of property_value relationship {_LAST}",
}
ORDER = {kind: tuple(tags.split()) for kind, tags in _ORDERS.items()}
"""The current tags of each part of a file, in the order in which they are usually written."""

VOCABULARY: dict[str, tuple[str, str | None]] = {
    "name": (RDFS + "label", None),
    "comment": (RDFS + "comment", None),
    "remark": (RDFS + "comment", None),
    "is_obsolete": (OWL + "deprecated", None),
    "def": (OBO + "IAO_0000115", "definition"),
    "expand_expression_to": (OBO + "IAO_0000424", "expand expression to"),
    "expand_assertion_to": (OBO + "IAO_0000425", "expand assertion to"),
    "is_anti_symmetric": (OBO + "IAO_0000427", "antisymmetric property"),
    "replaced_by": (OBO + "IAO_0100001", "term replaced by"),
    **{tag: (OBO_IN_OWL + tag, tag) for tag in ("id", "shorthand", "consider")},
    "created_by": (OBO_IN_OWL + "created_by", "created by"),
    "creation_date": (OBO_IN_OWL + "creation_date", "creation date"),
    "namespace": (OBO_IN_OWL + "hasOBONamespace", "has_obo_namespace"),
    "xref": (OBO_IN_OWL + "hasDbXref", "database_cross_reference"),
    "alt_id": (OBO_IN_OWL + "hasAlternativeId", "has_alternative_id"),
    "subset": (OBO_IN_OWL + "inSubset", "in_subset"),
    "scope": (OBO_IN_OWL + "hasScope", "has_scope"),
    "has_synonym_type": (OBO_IN_OWL + "hasSynonymType", "has_synonym_type"),
    "subsetdef": (OBO_IN_OWL + "SubsetProperty", "subset_property"),
    "synonymtypedef": (OBO_IN_OWL + "SynonymTypeProperty", "synonym_type_property"),
    **{
        scope: (f"{OBO_IN_OWL}has{scope.title()}Synonym", f"has_{scope.lower()}_synonym")
        for scope in SCOPES
    },
}
"""The IRI and the label of the property for a tag. Other tags lie in the oboInOwl namespace."""
