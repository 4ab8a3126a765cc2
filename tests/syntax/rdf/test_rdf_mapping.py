from types import SimpleNamespace

import pytest

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import DataProperty, ObjectProperty
from owl_lsp.syntax.turtle.source import TurtleSource
from owl_lsp.workspace.workspace import Workspace
from tests.support.term_outline import outline, outlines

HEAD = """@prefix : <u:> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .
:p a owl:ObjectProperty . :q a owl:ObjectProperty . :n a owl:AnnotationProperty .
:d a owl:DatatypeProperty . :e a owl:DatatypeProperty . :T a rdfs:Datatype .
"""


def read(turtle, uri="file:///o.ttl"):
    return TurtleSource(uri, f"{HEAD}{turtle} .")


def cases(table):
    """Each case is a paragraph: Turtle, `=>`, and what it gives."""
    return [tuple(map(str.strip, case.split("=>"))) for case in table.strip().split("\n\n")]


EXPRESSIONS = """
a owl:Class ; owl:intersectionOf (:B [ owl:complementOf :C ])
=> ObjectIntersectionOf(B ObjectComplementOf(C))

owl:unionOf (:B [ owl:oneOf (:i :j) ]) => ObjectUnionOf(B ObjectOneOf(i j))

owl:unionOf (:B) => B

owl:complementOf :B ; rdfs:comment "why" ; :x 1 => ObjectComplementOf(B)

owl:unionOf () => Nothing

owl:intersectionOf () => Thing

a owl:Restriction ; owl:onProperty [ owl:inverseOf :p ] ; owl:someValuesFrom :B
=> ObjectSomeValuesFrom(ObjectInverseOf(p) B)

owl:onProperty :p ; owl:hasValue :i => ObjectHasValue(p i)

owl:onProperty :d ; owl:hasValue 1 => DataHasValue(d '1'integer)

owl:onProperty :p ; owl:hasSelf true => ObjectHasSelf(p)

owl:onProperty :p ; owl:minCardinality "2" => ObjectMinCardinality(2 p Thing)

owl:onProperty :p ; owl:qualifiedCardinality 2 ; owl:onClass :B => ObjectExactCardinality(2 p B)

owl:onProperty :d ; owl:maxCardinality 0 => DataMaxCardinality(0 d Literal)

owl:onProperty :d ; owl:minQualifiedCardinality 1 ; owl:onDataRange :T => DataMinCardinality(1 d T)

owl:onProperty :d ; owl:allValuesFrom [ a owl:DataRange ; owl:oneOf (1) ]
=> DataAllValuesFrom(d DataOneOf('1'integer))

owl:onProperty :x ; owl:someValuesFrom [ owl:unionOf (xsd:int [ owl:datatypeComplementOf :T ]) ]
=> DataSomeValuesFrom(x DataUnionOf(DataComplementOf(T) int))

owl:onProperty :x ; owl:allValuesFrom :B => ObjectAllValuesFrom(x B)
"""


@pytest.mark.parametrize(("turtle", "expected"), cases(EXPRESSIONS))
def test_class_expressions(turtle, expected):
    source = read(f":A rdfs:subClassOf [ {turtle} ]")
    assert (outlines(source), source.problems) == ([f"SubClassOf(A {expected})"], [])


AXIOMS = """
:A owl:equivalentClass :B ; owl:disjointWith :C ; owl:disjointUnionOf (:D :E)
=> DisjointClasses(A C); DisjointUnion(A D E); EquivalentClasses(A B)

:A owl:unionOf (:B :C) ; owl:complementOf :D
=> EquivalentClasses(A ObjectComplementOf(D)); EquivalentClasses(A ObjectUnionOf(B C))

:A a owl:Restriction ; owl:onProperty :p ; owl:hasValue :i
=> EquivalentClasses(A ObjectHasValue(p i))

:T owl:equivalentClass [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ]
=> DatatypeDefinition(T DatatypeRestriction(int FacetRestriction(minInclusive '1'integer)))

:A owl:hasKey (:p :d) => HasKey(A d p)

:p rdfs:subPropertyOf :q ; owl:inverseOf :q ; owl:propertyChainAxiom (:q :p)
=> InverseObjectProperties(p q); SubObjectPropertyOf(ObjectPropertyChain(q p) p);
SubObjectPropertyOf(p q)

[ owl:inverseOf :p, :q ] => InverseObjectProperties(ObjectInverseOf(p) q)

:d rdfs:subPropertyOf :e ; owl:equivalentProperty :e ; owl:propertyDisjointWith :e
=> DisjointDataProperties(d e); EquivalentDataProperties(d e); SubDataPropertyOf(d e)

:p a owl:FunctionalProperty, owl:InverseFunctionalProperty . :d a owl:FunctionalProperty
=> FunctionalDataProperty(d); FunctionalObjectProperty(p); InverseFunctionalObjectProperty(p)

:p rdfs:domain :A ; rdfs:range :B . :d rdfs:domain :A ; rdfs:range :T
=> DataPropertyDomain(d A); DataPropertyRange(d T); ObjectPropertyDomain(p A);
ObjectPropertyRange(p B)

:n rdfs:domain :A ; rdfs:range :B ; rdfs:subPropertyOf rdfs:label
=> AnnotationPropertyDomain(n A); AnnotationPropertyRange(n B); SubAnnotationPropertyOf(n label)

[ a owl:AllDisjointClasses ; owl:members (:A :B :C) ] => DisjointClasses(A B C)

[ a owl:AllDisjointProperties ; owl:members (:p :q) ] => DisjointObjectProperties(p q)

[ a owl:AllDifferent ; owl:distinctMembers (:i :j) ] => DifferentIndividuals(i j)

:i a :A, owl:Thing ; :p _:b ; :d 1 ; owl:sameAs :j ; owl:differentFrom :k
=> ClassAssertion(A i); ClassAssertion(Thing i); DataPropertyAssertion(d i '1'integer);
DifferentIndividuals(i k); ObjectPropertyAssertion(p i _:b); SameIndividual(i j)

[ a owl:NegativePropertyAssertion ; owl:sourceIndividual :i ; owl:assertionProperty :p ;
owl:targetIndividual :j ] => NegativeObjectPropertyAssertion(p i j)

[ a owl:NegativePropertyAssertion ; owl:sourceIndividual :i ; owl:assertionProperty :d ;
owl:targetValue 1 ] => NegativeDataPropertyAssertion(d i '1'integer)

:A a owl:DeprecatedClass ; :x :B
=> AnnotationAssertion(deprecated A 'true'boolean); AnnotationAssertion(x A B)

:x rdfs:subPropertyOf :y . :y rdfs:subPropertyOf :d . :i :x 1
=> DataPropertyAssertion(x i '1'integer); SubDataPropertyOf(x y); SubDataPropertyOf(y d)

:x rdfs:range :A . :A rdfs:subClassOf :B => ObjectPropertyRange(x A); SubClassOf(A B)

:x a owl:FunctionalProperty . :i :x 1
=> DataPropertyAssertion(x i '1'integer); FunctionalDataProperty(x)

:x a owl:TransitiveProperty . :i :x :j
=> ObjectPropertyAssertion(x i j); TransitiveObjectProperty(x)

:p a owl:DatatypeProperty . :i :p 1, :j
=> DataPropertyAssertion(p i '1'integer); ObjectPropertyAssertion(p i j)

:A rdfs:subClassOf _:s . :B rdfs:subClassOf _:s . _:s owl:complementOf :C
=> SubClassOf(A ObjectComplementOf(C)); SubClassOf(B ObjectComplementOf(C))

:v a swrl:Variable . [ a swrl:Imp ; rdfs:label "rule" ;
swrl:body ([ a swrl:BuiltinAtom ; swrl:builtin :less ; swrl:arguments (:v 1) ]) ;
swrl:head ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :v ]) ]
=> DLSafeRule(Atom(BuiltInAtom less v '1'integer) Atom(ClassAtom A v))
"""


@pytest.mark.parametrize(("turtle", "expected"), cases(AXIOMS))
def test_axioms(turtle, expected):
    source = read(turtle)
    assert ("; ".join(outlines(source)), source.problems) == (expected.replace("\n", " "), [])


UNDECLARED = """
:x a rdf:Property ; rdfs:domain :A ; rdfs:range :B . :i :x :j
=> ObjectPropertyAssertion(x i j); ObjectPropertyDomain(x A); ObjectPropertyRange(x B)

:x rdfs:domain :A . :i :x "a" => DataPropertyAssertion(x i 'a'string); DataPropertyDomain(x A)

:x rdfs:domain :A => ObjectPropertyDomain(x A)

:x rdfs:range :Text . :i :x "a" => DataPropertyAssertion(x i 'a'string); DataPropertyRange(x Text)

:x rdfs:domain :A ; rdfs:range rdfs:Resource . :i :x 1
=> DataPropertyAssertion(x i '1'integer); DataPropertyDomain(x A); DataPropertyRange(x Literal)

:x rdfs:subPropertyOf :y . :y rdfs:domain :A . :i :x :j
=> ObjectPropertyAssertion(x i j); ObjectPropertyDomain(y A); SubObjectPropertyOf(x y)

:x rdfs:subPropertyOf rdfs:label ; rdfs:domain :A ; rdfs:range rdfs:Literal . :i :x "a"
=> DataPropertyAssertion(x i 'a'string); DataPropertyDomain(x A); DataPropertyRange(x Literal)

:x rdfs:subPropertyOf rdfs:label ; rdfs:range xsd:string
=> AnnotationPropertyRange(x string); SubAnnotationPropertyOf(x label)

:x rdfs:domain owl:Class . :A :x "a"
=> AnnotationAssertion(x A 'a'string); AnnotationPropertyDomain(x Class)

:x rdfs:range :A . :A a owl:Class ; :x "a"
=> AnnotationAssertion(x A 'a'string); ObjectPropertyRange(x A)

:o a owl:Ontology ; :x "a" . :x rdfs:range :A . :i :x :j, :k
=> ObjectPropertyAssertion(x i j); ObjectPropertyAssertion(x i k); ObjectPropertyRange(x A)

:x owl:equivalentProperty :y . :i :y 1
=> DataPropertyAssertion(y i '1'integer); EquivalentDataProperties(x y)

:i :x :j . [ a owl:NegativePropertyAssertion ; owl:sourceIndividual :i ; owl:assertionProperty :x ;
owl:targetIndividual :j ] => NegativeObjectPropertyAssertion(x i j); ObjectPropertyAssertion(x i j)

:i :x :j . [ a swrl:Imp ; swrl:head () ; swrl:body ([ a swrl:Atom, swrl:IndividualPropertyAtom ;
swrl:propertyPredicate :x ; swrl:argument1 <urn:swrl#v> ; swrl:argument2 :j ]) ]
=> DLSafeRule(Atom(ObjectPropertyAtom x v j)); ObjectPropertyAssertion(x i j)
"""


@pytest.mark.parametrize(("turtle", "expected"), cases(UNDECLARED))
def test_undeclared_properties_keep_what_is_logical(turtle, expected):
    source = read(turtle)
    assert ("; ".join(outlines(source)), source.problems) == (expected.replace("\n", " "), [])


def test_a_value_that_fits_no_inferred_kind_is_reported():
    source = read(':x rdfs:domain :A . :i :x :j, :k, "a"')
    assert "takes individuals" in source.problems[0].message


def test_reifications_annotate_their_axiom():
    source = read("""
        :o a owl:Ontology ; rdfs:label "header" .
        :A rdfs:subClassOf :B .
        _:a a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
            owl:annotatedTarget :B ; :n 1 .
        [] a owl:Annotation ; owl:annotatedSource _:a ; owl:annotatedProperty :n ;
            owl:annotatedTarget 1 ; rdfs:label "inner" """)
    (axiom,) = (each for each in source.axioms if not isinstance(each, Declaration))
    (place,) = source.occurrences_of(axiom)
    assert list(map(outline, place.annotations)) == [
        "Annotation(n '1'integer Annotation(label 'inner'string))"
    ]
    assert (place.span.start.line, source.problems) == (5, [])


LEFT_OUT = """
:A rdfs:subclassOf :B
=> 1 triple maps to no OWL 2 axiom and is left out, on line 4: :A rdfs:subclassOf

:A rdfs:subClassOf [ owl:onProperty :p ] => 2 triples map to no OWL 2 axiom

:A rdfs:subClassOf [ owl:onProperty :p ; owl:cardinality -1 ] => whole number

:A rdfs:subClassOf _:c . _:c owl:complementOf _:c => contains itself

:A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l => circle

:A owl:unionOf [ rdf:first :B ] => broken

:A rdfs:subClassOf "B" => "B" is not a class expression

:p rdfs:subPropertyOf :d => different kinds

:i :p 1 => an object property takes individuals

[ a owl:Axiom ; owl:annotatedSource :A ] => owl:annotatedProperty is missing

[ a owl:Axiom ; owl:annotatedSource :i ; owl:annotatedProperty :p ; owl:annotatedTarget 1 ]
=> takes individuals

[ a swrl:Imp ; swrl:head () ] => swrl:body is missing

[ a swrl:Imp ; swrl:head () ; swrl:body (), ([]) ] => swrl:body is given twice

[ a swrl:Imp ; swrl:head () ; swrl:body ([ swrl:argument1 :v ]) ] => needs one type

[ a swrl:Imp ; swrl:head () ; swrl:body ([ a swrl:BuiltinAtom ; swrl:builtin :f ; swrl:arguments
(:v) ]) ] => :v is not a literal or a swrl:Variable
"""


@pytest.mark.parametrize(("turtle", "words"), cases(LEFT_OUT))
def test_what_maps_to_nothing_is_one_problem(turtle, words):
    source = read(turtle)
    (problem,) = source.problems
    assert (outlines(source), problem.code) == ([], "unsupported-axiom")
    assert words in problem.message
    assert problem.location.span.start.line == 3


def test_a_second_filler_is_not_dropped_in_silence():
    source = read(":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B, :C ]")
    assert "1 triple maps" in source.problems[0].message


@pytest.mark.parametrize(
    "level", ["[ owl:unionOf ( :B {} ) ]", "[ owl:onProperty :p ; owl:someValuesFrom {} ]"]
)
@pytest.mark.parametrize(("depth", "problems"), [(200, 0), (201, 1)])
def test_depth_limit(level, depth, problems):
    before, after = level.split("{}")
    assert len(read(f":A rdfs:subClassOf {before * depth} :C {after * depth}").problems) == problems


def test_shared_nodes_cannot_blow_up():
    levels = "".join(
        f"_:n{n} owl:unionOf (_:n{n + 1} [ owl:complementOf _:n{n + 1} ]) .\n" for n in range(60)
    )
    source = read(
        f"{levels} _:n60 owl:complementOf :B . :A rdfs:subClassOf _:n0, [ owl:complementOf :C ]"
    )
    assert outlines(source) == ["SubClassOf(A ObjectComplementOf(C))"]
    assert "shared blank nodes" in source.problems[0].message


def test_long_lists():
    names = " ".join(f":C{n}" for n in range(10_000))
    source = read(f"[ a owl:AllDisjointClasses ; owl:members ({names}) ]")
    assert [len(each.operands) for each in source.axioms if hasattr(each, "operands")] == [10_000]


def test_anonymous_individuals_belong_to_their_file():
    assert len(read("_:b a :A", "file:///1").axioms - read("_:b a :A", "file:///2").axioms) == 1
    assert len(outlines(read("[] a :A . _:anon-1 a :A"))) == 2


def test_owl_1_characteristics_declare():
    source = read(":x a owl:SymmetricProperty")
    assert ObjectProperty("u:x") in source.declarations_before_context()
    assert Declaration(ObjectProperty("u:x")) in source.axioms


def test_the_context_decides_what_the_file_leaves_open():
    def context(**kinds):
        return SimpleNamespace(kinds=lambda iri: kinds.get(iri[2:], ()), kinds_by_use=lambda _: ())

    source = read(":i :x 1 ; :p :j")
    assert source.set_context(context(x=[DataProperty])) == ((), ())
    assert "DataPropertyAssertion(x i '1'integer)" in outlines(source)
    same = context(x=[DataProperty], p=[DataProperty], other=[ObjectProperty])
    assert source.set_context(same) == ((), ())
    added, removed = source.set_context(context(), changed={"u:x"})
    assert list(map(outline, added)) == ["AnnotationAssertion(x i '1'integer)"]
    assert list(map(outline, removed)) == ["DataPropertyAssertion(x i '1'integer)"]


def test_assertions_follow_a_vocabulary_in_another_file(tmp_path):
    head = "@prefix : <u:> .\n"
    (tmp_path / "terms.ttl").write_text(head + "<u:terms> a owl:Ontology . :x rdfs:domain :A .")
    data = tmp_path / "data.ttl"
    data.write_text(head + "[] owl:imports <u:terms> . :i :x :j . :B a owl:Class ; :x :k .")
    project = Workspace().project(data.as_uri())
    assert sorted(map(outline, project.logical_axioms)) == [
        "ObjectPropertyAssertion(x i j)",
        "ObjectPropertyDomain(x A)",
    ]
