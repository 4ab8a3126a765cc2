"""A small ontology for the server's tests, and a line that breaks it."""

from tests.support.ide import functional

SOUND = functional("""
    Declaration(Class(:Animal))
    Declaration(Class(:Plant))
    Declaration(Class(:Goat))
    Declaration(Class(:Kid))
    DisjointClasses(:Animal :Plant)
    SubClassOf(:Goat :Animal)
    SubClassOf(:Kid :Goat)
    # the end
""")
MISTAKE = "SubClassOf(:Goat :Plant)"
BROKEN = SOUND.replace("# the end", f"{MISTAKE}\n# the end")
BROKEN_CODES = ["derived-unsatisfiable", "unsatisfiable-class"]
