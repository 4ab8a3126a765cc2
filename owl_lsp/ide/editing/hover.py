"""What there is to say about an entity without reasoning."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from textwrap import shorten

from owl_lsp.explain.verbalization.verbalizer import definition
from owl_lsp.ide.editing.name_index import NameIndex, folded
from owl_lsp.ide.editing.names import definition_of, is_deprecated, synonyms_of
from owl_lsp.ide.presentation.markup import Line, Markup, Run, paragraph
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.expressions import Class, Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.workspace.project import Project

_LONGEST_DEFINITION = 1200
_MOST_SENTENCES = 5
_LONGEST_SYNONYM = 120
_MOST_SYNONYMS = 8


def descriptions(
    project: Project,
    entities: Sequence[Entity],
    languages: Sequence[str] = (),
    unsatisfiable: Collection[Entity] = (),
    index: NameIndex | None = None,
) -> list[Markup]:
    """For the entities of one punned IRI. What they have in common is said once."""
    seen: list[Line] = []
    found = []
    for entity in entities:
        lines = describe(project, entity, languages, unsatisfiable, index).lines
        found.append(Markup(tuple(each for each in lines if each not in seen)))
        seen += lines
    return found


def describe(
    project: Project,
    entity: Entity,
    languages: Sequence[str] = (),
    unsatisfiable: Collection[Entity] = (),
    index: NameIndex | None = None,
) -> Markup:
    """With an index, a class's axioms are paraphrased, too."""
    facts = [KIND_NAMES[type(entity)]]
    facts += ["deprecated"] * is_deprecated(project, entity.iri)
    facts += ["unsatisfiable"] * (entity in unsatisfiable)
    title = project.label(entity.iri, languages) or local_name(entity.iri)
    lines = [
        paragraph(Run(title, strong=True), f" ({', '.join(facts)})"),
        paragraph(Run(entity.iri, code=True)),
    ]
    words = definition_of(project, entity.iri, languages) or title
    if folded(words) != folded(title):
        is_long = len(words) > _LONGEST_DEFINITION
        lines.append(paragraph(shorten(words, _LONGEST_DEFINITION) if is_long else words))
    if others := [each for each in synonyms_of(project, entity.iri) if each != title]:
        listed = "; ".join(shorten(each, _LONGEST_SYNONYM) for each in others[:_MOST_SYNONYMS])
        lines.append(paragraph(f"Synonyms: {listed}" + " …" * (len(others) > _MOST_SYNONYMS)))
    if index and isinstance(entity, Class):
        naming = Naming(project, languages)
        if sentences := definition(entity, index.defining(entity), naming.name):
            text = " ".join(map(naming.sentence, sentences[:_MOST_SENTENCES]))
            if folded(text) != folded(words):
                lines.append(paragraph(text + " …" * (len(sentences) > _MOST_SENTENCES)))
    return Markup(tuple(lines))
