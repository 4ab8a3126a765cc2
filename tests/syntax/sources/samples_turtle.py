from tests.syntax.sources.samples import Sample

PREFIXES = """\
@prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""

ALIGNED = """
<http://purl.obolibrary.org/obo/zoo.owl> rdf:type owl:Ontology .

obo:ZOO_0009 rdf:type owl:ObjectProperty ;
             rdfs:label "eats" .

obo:ZOO_0001 rdf:type owl:Class ;
             rdfs:label "animal" .

obo:ZOO_0002 rdf:type owl:Class ;
             # keep this remark
             rdfs:subClassOf obo:ZOO_0004 ,
                             [ rdf:type owl:Restriction ;
                               owl:onProperty obo:ZOO_0009 ;
                               owl:someValuesFrom obo:ZOO_0003
                             ] ;
             rdfs:label "sea lion" .

obo:ZOO_0003 rdf:type owl:Class ;
             rdfs:label "fish" ;
             owl:disjointWith obo:ZOO_0004 .

obo:ZOO_0004 rdf:type owl:Class ;
             rdfs:subClassOf obo:ZOO_0001 ;
             rdfs:label "mammal" .
"""

INDENTED = """@base <http://purl.obolibrary.org/obo/> .
<zoo.owl> a owl:Ontology .
obo:ZOO_0009 a owl:ObjectProperty; rdfs:label "eats".
obo:ZOO_0001 a owl:Class; rdfs:label "animal".
obo:ZOO_0003 a owl:Class; rdfs:label "fish".

obo:ZOO_0002
  a owl:Class ;
  rdfs:label "sea lion" ;
  rdfs:subClassOf obo:ZOO_0004 ;
  rdfs:subClassOf _:diet ;
.
_:diet
  a owl:Restriction ;
  # keep this remark
  owl:onProperty obo:ZOO_0009 ;
  owl:someValuesFrom obo:ZOO_0003 ;
.
<ZOO_0004> rdfs:subClassOf obo:ZOO_0001 ; a owl:Class ; rdfs:label "mammal" .
[] a owl:AllDisjointClasses ; owl:members (obo:ZOO_0003 obo:ZOO_0004) .
"""

SAMPLES = [
    Sample(
        "zoo.ttl",
        PREFIXES + ALIGNED,
        damage=("obo:ZOO_0004 ,", "obo:ZOO_0004 , ,"),
        typing=("obo:ZOO_0004 ,", "$0 ,"),
    ),
    Sample(
        "zoo-by-hand.ttl",
        PREFIXES + INDENTED,
        typing=("subClassOf obo:ZOO_0004 ;", "subClassOf $0 ;"),
    ),
]
