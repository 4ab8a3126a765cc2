"""What there is to say about an entity without reasoning."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from textwrap import shorten

from owl_lsp.explain.verbalization.verbalizer import definition
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.editing.names import definition_of, is_deprecated
from owl_lsp.ide.presentation.markup import Markup, Run, paragraph
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.expressions import Class, Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.workspace.project import Project

_LONGEST_DEFINITION = 1200
_MOST_SENTENCES = 5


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
    if words := definition_of(project, entity.iri, languages):
        is_long = len(words) > _LONGEST_DEFINITION
        lines.append(paragraph(shorten(words, _LONGEST_DEFINITION) if is_long else words))
    if index and isinstance(entity, Class):
        naming = Naming(project, languages)
        if sentences := definition(entity, index.defining(entity), naming.name):
            text = " ".join(map(naming.sentence, sentences[:_MOST_SENTENCES]))
            lines.append(paragraph(text + " …" * (len(sentences) > _MOST_SENTENCES)))
    return Markup(tuple(lines))
