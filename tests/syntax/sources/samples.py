"""One small ontology, which each format says in a `samples_FORMAT.py` of its own.

Such a module has a list `SAMPLES`, and all the tests of this folder then run on it.
"""

from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from owl_lsp.model.axioms import DisjointClasses, SubClassOf
from owl_lsp.model.expressions import Class, ObjectProperty, ObjectSomeValuesFrom

OBO = "http://purl.obolibrary.org/obo/"
ONTOLOGY_IRI = OBO + "zoo.owl"
ANIMAL, SEA_LION, FISH, MAMMAL = (Class(f"{OBO}ZOO_000{n}") for n in (1, 2, 3, 4))
EATS = ObjectProperty(OBO + "ZOO_0009")
LABELS = {ANIMAL: "animal", SEA_LION: "sea lion", FISH: "fish", MAMMAL: "mammal", EATS: "eats"}
AXIOMS = (
    SubClassOf(SEA_LION, MAMMAL),
    SubClassOf(MAMMAL, ANIMAL),
    SubClassOf(SEA_LION, ObjectSomeValuesFrom(EATS, FISH)),
    DisjointClasses((FISH, MAMMAL)),
)
COMMENT = "keep this remark"


class Sample(NamedTuple):
    """A file that declares and labels the entities above, and states each of `axioms` once.

    It has a comment with the words of `COMMENT`, on a line of its own. A mapping file has only
    its axioms and the comment.
    """

    name: str
    text: str
    damage: tuple[str, str] | None = None
    """A replacement that breaks the statement of `AXIOMS[0]`, if the format recovers from it."""
    typing: tuple[str, str] | None = None
    """A replacement that puts `$0` for MAMMAL in `AXIOMS[0]`, if the format has completion."""
    axioms: tuple = AXIOMS


def all_samples():
    modules = sorted(Path(__file__).parent.glob("samples_*.py"))
    return [s for each in modules for s in import_module(f"{__package__}.{each.stem}").SAMPLES]
