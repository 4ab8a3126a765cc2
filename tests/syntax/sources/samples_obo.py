from tests.syntax.sources.samples import Sample

OBO = """\
format-version: 1.4
ontology: zoo

[Term]
id: ZOO:0001
name: animal

[Term]
id: ZOO:0002
name: sea lion
! keep this remark
is_a: ZOO:0004 ! mammal
relationship: eats ZOO:0003 ! fish

[Term]
id: ZOO:0003
name: fish
disjoint_from: ZOO:0004

[Term]
id: ZOO:0004
name: mammal
is_a: ZOO:0001 ! animal

[Typedef]
id: eats
name: eats
xref: ZOO:0009
"""

SAMPLES = [
    Sample(
        "zoo.obo",
        OBO,
        damage=("ZOO:0004 ! mammal", "ZOO:0004 mammal"),
        typing=("ZOO:0004 ! mammal", "$0"),
    )
]
