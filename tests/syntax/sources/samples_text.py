from tests.syntax.sources.samples import Sample

FUNCTIONAL = """\
Prefix(obo:=<http://purl.obolibrary.org/obo/>)
Ontology(<http://purl.obolibrary.org/obo/zoo.owl>
Declaration(Class(obo:ZOO_0001))
Declaration(Class(obo:ZOO_0002))
Declaration(Class(obo:ZOO_0003))
Declaration(Class(obo:ZOO_0004))
Declaration(ObjectProperty(obo:ZOO_0009))
AnnotationAssertion(rdfs:label obo:ZOO_0001 "animal")
AnnotationAssertion(rdfs:label obo:ZOO_0002 "sea lion")
AnnotationAssertion(rdfs:label obo:ZOO_0003 "fish")
AnnotationAssertion(rdfs:label obo:ZOO_0004 "mammal")
AnnotationAssertion(rdfs:label obo:ZOO_0009 "eats")
# keep this remark
SubClassOf(obo:ZOO_0002 obo:ZOO_0004)
SubClassOf(obo:ZOO_0002 ObjectSomeValuesFrom(obo:ZOO_0009 obo:ZOO_0003))
SubClassOf(<http://purl.obolibrary.org/obo/ZOO_0004> obo:ZOO_0001)
DisjointClasses(obo:ZOO_0003 obo:ZOO_0004)
)
"""

MANCHESTER = """\
Prefix: obo: <http://purl.obolibrary.org/obo/>
Ontology: <http://purl.obolibrary.org/obo/zoo.owl>

ObjectProperty: obo:ZOO_0009
    Annotations: rdfs:label "eats"

Class: obo:ZOO_0001
    Annotations: rdfs:label "animal"

Class: obo:ZOO_0002
    Annotations: rdfs:label "sea lion"
    # keep this remark
    SubClassOf: obo:ZOO_0004,
        obo:ZOO_0009 some obo:ZOO_0003

Class: obo:ZOO_0003
    Annotations: rdfs:label "fish"
    DisjointWith: obo:ZOO_0004

Class: obo:ZOO_0004
    Annotations: rdfs:label "mammal"
    SubClassOf: obo:ZOO_0001
"""

SAMPLES = [
    Sample(
        "zoo.ofn",
        FUNCTIONAL,
        damage=("0002 obo:ZOO_0004)", "0002 obo:ZOO_0004"),
        typing=("0002 obo:ZOO_0004)", "0002 $0)"),
    ),
    Sample(
        "zoo.omn",
        MANCHESTER,
        damage=("obo:ZOO_0004,", "obo:ZOO_0004 and,"),
        typing=("obo:ZOO_0004,", "$0,"),
    ),
]
