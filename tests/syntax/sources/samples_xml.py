from tests.syntax.sources.samples import Sample

RDF_XML = """\
<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [<!ENTITY obo "http://purl.obolibrary.org/obo/">]>
<rdf:RDF xmlns:owl="http://www.w3.org/2002/07/owl#"
     xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
     xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
    <owl:Ontology rdf:about="http://purl.obolibrary.org/obo/zoo.owl"/>

    <owl:ObjectProperty rdf:about="&obo;ZOO_0009" rdfs:label="eats"/>

    <owl:Class rdf:about="&obo;ZOO_0001">
        <rdfs:label>animal</rdfs:label>
    </owl:Class>

    <owl:Class rdf:about="&obo;ZOO_0002">
        <rdfs:label>sea lion</rdfs:label>
        <rdfs:subClassOf rdf:resource="&obo;ZOO_0004"/>
        <rdfs:subClassOf>
            <owl:Restriction>
                <owl:onProperty rdf:resource="&obo;ZOO_0009"/>
                <!-- keep this remark -->
                <owl:someValuesFrom rdf:resource="&obo;ZOO_0003"/>
            </owl:Restriction>
        </rdfs:subClassOf>
    </owl:Class>

    <owl:Class rdf:about="&obo;ZOO_0003">
        <rdfs:label>fish</rdfs:label>
        <owl:disjointWith rdf:resource="http://purl.obolibrary.org/obo/ZOO_0004"/>
    </owl:Class>

    <rdf:Description rdf:about="&obo;ZOO_0004">
        <rdf:type rdf:resource="http://www.w3.org/2002/07/owl#Class"/>
        <rdfs:label>mammal</rdfs:label>
        <rdfs:subClassOf rdf:resource="&obo;ZOO_0001"/>
    </rdf:Description>
</rdf:RDF>
"""

DECLARATIONS = "".join(
    f"""\
    <Declaration>
        <{kind} abbreviatedIRI="obo:ZOO_000{number}"/>
    </Declaration>
    <AnnotationAssertion>
        <AnnotationProperty abbreviatedIRI="rdfs:label"/>
        <AbbreviatedIRI>obo:ZOO_000{number}</AbbreviatedIRI>
        <Literal>{label}</Literal>
    </AnnotationAssertion>
"""
    for kind, number, label in [
        ("Class", 1, "animal"),
        ("Class", 2, "sea lion"),
        ("Class", 3, "fish"),
        ("Class", 4, "mammal"),
        ("ObjectProperty", 9, "eats"),
    ]
)

OWL_XML = f"""\
<?xml version="1.0"?>
<Ontology xmlns="http://www.w3.org/2002/07/owl#"
     ontologyIRI="http://purl.obolibrary.org/obo/zoo.owl">
    <Prefix name="obo" IRI="http://purl.obolibrary.org/obo/"/>
    <Prefix name="rdfs" IRI="http://www.w3.org/2000/01/rdf-schema#"/>
{DECLARATIONS}\
    <SubClassOf>
        <Class abbreviatedIRI="obo:ZOO_0002"/>
        <Class IRI="http://purl.obolibrary.org/obo/ZOO_0004"/>
    </SubClassOf>
    <SubClassOf>
        <Class abbreviatedIRI="obo:ZOO_0002"/>
        <!-- keep this remark -->
        <ObjectSomeValuesFrom>
            <ObjectProperty abbreviatedIRI="obo:ZOO_0009"/>
            <Class abbreviatedIRI="obo:ZOO_0003"/>
        </ObjectSomeValuesFrom>
    </SubClassOf>
    <SubClassOf>
        <Class abbreviatedIRI="obo:ZOO_0004"/>
        <Class abbreviatedIRI="obo:ZOO_0001"/>
    </SubClassOf>
    <DisjointClasses>
        <Class abbreviatedIRI="obo:ZOO_0003"/>
        <Class abbreviatedIRI="obo:ZOO_0004"/>
    </DisjointClasses>
</Ontology>
"""

SAMPLES = [
    Sample(
        "zoo.rdf", RDF_XML, damage=('Of rdf:resource="&obo;ZOO_0004"/>', 'Of rdf:resource="x">')
    ),
    Sample("zoo.owx", OWL_XML, damage=('obo/ZOO_0004"/>', "obo/ZOO_0004/>")),
]
