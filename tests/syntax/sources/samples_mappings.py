from tests.syntax.sources.samples import AXIOMS, Sample

SSSOM = """\
#curie_map:
#  ZOO: http://purl.obolibrary.org/obo/ZOO_
#comment: keep this remark
subject_id\tpredicate_id\tobject_id
ZOO:0002\trdfs:subClassOf\tZOO:0004
ZOO:0004\tskos:broadMatch\tZOO:0001
"""

ALIGNMENT = """\
<?xml version="1.0"?>
<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <Alignment>
    <!-- keep this remark -->
    <map><Cell>
      <entity1 rdf:resource="http://purl.obolibrary.org/obo/ZOO_0002"/>
      <entity2 rdf:resource="http://purl.obolibrary.org/obo/ZOO_0004"/>
      <relation>&lt;</relation>
    </Cell></map>
    <map><Cell>
      <entity1 rdf:resource="http://purl.obolibrary.org/obo/ZOO_0001"/>
      <entity2 rdf:resource="http://purl.obolibrary.org/obo/ZOO_0004"/>
      <relation>&gt;</relation>
    </Cell></map>
  </Alignment>
</rdf:RDF>
"""

SAMPLES = [
    Sample("zoo.sssom.tsv", SSSOM, damage=("Of\tZOO:0004", "Of"), axioms=AXIOMS[:2]),
    Sample("zoo-alignment.rdf", ALIGNMENT, damage=("&lt;", "<"), axioms=AXIOMS[:2]),
]
