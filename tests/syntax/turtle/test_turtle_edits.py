"""The text that changes leave, in the layouts of Protégé, of TopBraid, and of people."""

import pytest

from owl_lsp.model.axioms import Change, Declaration
from owl_lsp.model.expressions import Class
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.turtle.source import TurtleSource
from tests.support.ontology import NAMESPACE, axiom, axioms

HEAD = f"""@prefix : <{NAMESPACE}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:p a owl:ObjectProperty .

"""

# A case is the change, and then the text with `-` before old lines and `+` before new ones.
CASES = """
SubClassOf(:A :B) =>
 :A rdf:type owl:Class ;
-   rdfs:subClassOf :B ,
-                   :C ;
+   rdfs:subClassOf :C ;
    rdfs:label "a" .
====
SubClassOf(:A :C) =>
 :A rdf:type owl:Class ;
-   rdfs:subClassOf :B , # first
-                   :C .
+   rdfs:subClassOf :B . # first
====
SubClassOf(:A :B) =>
-:A a owl:Class;
-    rdfs:subClassOf :B. # why
+:A a owl:Class.
+    # why
====
SubClassOf(:A :B) =>
 :A
   a owl:Class ;
-  rdfs:subClassOf :B ;
 .
====
SubClassOf(:A :B) =>
 :A a owl:Class
-  ; rdfs:subClassOf :B
   ; rdfs:label "a"
   .
====
SubClassOf(:A :B) =>
-:A rdfs:subClassOf :B, :C; a owl:Class.
+:A rdfs:subClassOf :C; a owl:Class.
====
SubClassOf(:A ObjectSomeValuesFrom(:p :B)) =>
-:A a owl:Class ; rdfs:subClassOf _:r .
+:A a owl:Class .

-_:r a owl:Restriction ;
-    owl:onProperty :p ; owl:someValuesFrom :B .
-
-[ a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
-  owl:annotatedTarget _:r ; rdfs:comment "why" ] .
-
 :B a owl:Class .
====
SubClassOf(:A ObjectComplementOf(:C)) =>
-:A rdfs:subClassOf _:shared .
 :B rdfs:subClassOf _:shared .
 _:shared owl:complementOf :C .
====
SubClassOf(:A ObjectSomeValuesFrom(:p :B)) => SubClassOf(:A ObjectAllValuesFrom(:p :C))
 :A rdfs:subClassOf _:r .
-_:r a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B .
+_:r a owl:Restriction ; owl:onProperty :p ; owl:allValuesFrom :C .
 [ a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
   owl:annotatedTarget _:r ; rdfs:comment "why" ] .
====
EquivalentClasses(:A ObjectIntersectionOf(:B :C :D)) => SubClassOf(:A ObjectIntersectionOf(:C :D))
-:A owl:equivalentClass [ owl:intersectionOf ( :B
-                                              :D # kept
+:A rdfs:subClassOf [ owl:intersectionOf ( :D # kept
                                               :C
                                             ) ;
                          rdf:type owl:Class
                        ] .
====
SubClassOf(:A ObjectMaxCardinality(1 :p)) => SubClassOf(:A ObjectMaxCardinality(2 :p))
-:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:maxCardinality 1 ] .
+:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:maxCardinality 2 ] .
====
ObjectPropertyDomain(:q :A) => ObjectPropertyDomain(:q ObjectUnionOf(:B :A))
 :q rdf:type owl:ObjectProperty ;
-   rdfs:domain :A .
+   rdfs:domain [ rdf:type owl:Class ;
+                 owl:unionOf ( :A :B )
+               ] .
====
SubClassOf(:A :B) => SubClassOf(:A ObjectSomeValuesFrom(:p :B)) DisjointClasses(:C :A)
 :A
   a owl:Class ;
-  rdfs:subClassOf :B ;
+  rdfs:subClassOf [
+    a owl:Restriction ;
+    owl:onProperty :p ;
+    owl:someValuesFrom :B ;
+  ] ;
+  owl:disjointWith :C ;
 .
====
DisjointClasses(:A :B :C) => DisjointClasses(:A :C) DisjointClasses(:B :C)
-[] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) .
+[] a owl:AllDisjointClasses ; owl:members ( :A :C ) .
-:B a owl:Class .
+:B a owl:Class ; owl:disjointWith :C .
====
DisjointClasses(:A :B) => SubClassOf(:B :A)
-:A owl:disjointWith :B .
-:B owl:disjointWith :A .
+:B rdfs:subClassOf :A .
====
SubClassOf(:A ObjectComplementOf(:B)) => SubClassOf(:A ObjectComplementOf(:C))
-:A rdfs:subClassOf [ owl:complementOf :B ; rdfs:comment "why" ] .
+:A rdfs:subClassOf [ owl:complementOf :C ; rdfs:comment "why" ] .
====
SubClassOf(:A ObjectComplementOf(:B)) =>
-:A a owl:Class ; rdfs:subClassOf [ owl:complementOf :B ; rdfs:comment "why" ] .
+:A a owl:Class .
====
EquivalentClasses(:A ObjectComplementOf(:B)) => SubClassOf(:A ObjectComplementOf(:B))
-:A owl:equivalentClass [ rdf:type owl:Class ;
-                         owl:complementOf :B
-                       ] .
+:A rdfs:subClassOf [ rdf:type owl:Class ;
+                     owl:complementOf :B
+                   ] .
====
TransitiveObjectProperty(:q) =>
-:q a owl:TransitiveProperty .
+:q a owl:ObjectProperty .
"""


@pytest.mark.parametrize("case", CASES[1:].split("====\n"), ids=lambda case: case.split("\n")[0])
def test_changes(case):
    change, *lines = case.splitlines(keepends=True)
    old, new = change.split("=>")
    before, after = (
        "".join(each[1:] or each for each in lines if each[0] != sign) for sign in "+-"
    )
    source = TurtleSource("file:///o", HEAD + before)
    planned = source.edits_for([Change(axiom(old), tuple(axioms(new)))])
    assert apply_edits(source.text, [e for each in planned for e in each.edits]) == HEAD + after


def test_an_anonymous_individual_outlives_the_assertion_that_led_to_it():
    source = TurtleSource("file:///o", HEAD + ":i a :A ; :p [ a :B ; :p :j ] .\n")
    old = next(
        a
        for a in source.axioms
        if a.parts[1:] and getattr(a.parts[-1], "label", None) and a.parts[2:]
    )
    assert not source.can_write(Change(old, (old,)))
    (planned,) = source.edits_for([Change(old)])
    assert apply_edits(source.text, planned.edits) == HEAD + ":i a :A .\n[ a :B ; :p :j ] .\n"


def test_a_broken_statement_is_not_edited():
    source = TurtleSource("file:///o", HEAD + ":A rdfs:subClassOf :B ; rdfs:label .\n")
    assert not source.can_write(Change(axiom("SubClassOf(:A :B)")))


def test_a_declaration_follows_the_first_use():
    source = TurtleSource("file:///o", HEAD + ":A rdfs:subClassOf :B . # note\n:C a owl:Class .")
    text = apply_edits(source.text, source.addition_edits(Declaration(Class(NAMESPACE + "B"))))
    assert text == HEAD + ":A rdfs:subClassOf :B . # note\n:B a owl:Class .\n:C a owl:Class ."


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("PREFIX a: <u:> # one\r\n", "PREFIX a: <u:> # one\r\nPREFIX x: <v:>\r\n"),
        ("# Title\n", "# Title\n@prefix x: <v:> .\n"),
    ],
)
def test_a_missing_prefix_is_declared_like_the_others(before, after):
    source = TurtleSource("file:///o", before + "x:A a owl:Class .")
    assert source.missing_prefix(*source.problems) == "x"
    assert apply_edits(source.text, [source.prefix_edit("x", "v:")]) == after + "x:A a owl:Class ."


def test_a_rename_uses_the_prefixes_of_each_place():
    text = 'BASE <u:/> PREFIX a: <u:/> a:T <p> <T>, "1"^^a:T . PREFIX a: <v:> <u:/T> <p> a:T .'
    source = TurtleSource("file:///o", text)
    assert apply_edits(text, source.rename_edits("u:/T", "u:/U")) == (
        'BASE <u:/> PREFIX a: <u:/> a:U <p> <U>, "1"^^a:U . PREFIX a: <v:> <u:/U> <p> a:T .'
    )
