"""A whole ontology as text, in either syntax."""

from collections.abc import Iterable, Mapping, Sequence

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import IRI, Annotation, Entity, signature
from owl_lsp.model.terms import Term
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.keywords import HEADS, LEADING_SECTIONS, ONE_AXIOM_SECTIONS
from owl_lsp.syntax.manchester.layout import FRAME_OF_ENTITY
from owl_lsp.syntax.manchester.placement import Placement, placements
from owl_lsp.syntax.render.names import Names, full_iri, is_safe_prefix
from owl_lsp.syntax.render.term_text import render, render_pieces
from owl_lsp.syntax.source import AxiomOccurrence

_Statement = tuple[Axiom, tuple[Annotation, ...]]
_INDENT = "    "


def render_document(
    occurrences: Iterable[AxiomOccurrence],
    prefixes: Mapping[str, str],
    ontology_iri: str | None,
    imports: Iterable[str],
    syntax: Format,
    version_iri: str | None = None,
) -> str:
    """Manchester syntax gets a frame for each entity, since Protégé reads no name without one."""
    statements = list(dict.fromkeys((each.axiom, each.annotations) for each in occurrences))
    prefixes = {name: iri for name, iri in prefixes.items() if is_safe_prefix(name)}
    names = Names(prefixes)
    iris = " ".join(map(full_iri, filter(None, (ontology_iri, ontology_iri and version_iri))))
    if syntax is Format.FUNCTIONAL:
        lines = [f"Prefix({name}:={full_iri(iri)})" for name, iri in prefixes.items()]
        lines += ["", f"Ontology({iris}", *(f"Import({full_iri(iri)})" for iri in imports), ""]
        lines += [*(_functional(*statement, names) for statement in statements), ")"]
    else:
        lines = [f"Prefix: {name}: {full_iri(iri)}" for name, iri in prefixes.items()]
        lines += ["", f"Ontology: {iris}".strip(), *(f"Import: {full_iri(i)}" for i in imports)]
        lines += _frames(statements, names)
    return "\n".join(lines).lstrip() + "\n"


def _functional(axiom: Axiom, annotations: Sequence[Annotation], names: Names) -> str:
    keyword, _, rest = render(axiom, Format.FUNCTIONAL, names).partition("(")
    written = "".join(render(each, Format.FUNCTIONAL, names) + " " for each in annotations)
    return f"{keyword}({written}{rest}"


def _frames(statements: Sequence[_Statement], names: Names) -> list[str]:
    entities = _entities_to_declare(statements)
    by_iri = {entity.iri: entity for entity in reversed(entities)}
    frames: dict[tuple[str, Term], dict[str, list[str]]] = {
        (FRAME_OF_ENTITY[type(entity)], entity): {} for entity in entities
    }
    lists: list[str] = []
    for axiom, annotations in statements:
        frame, subject, section, _ = placement = placements(axiom)[0]
        if isinstance(subject, IRI):
            subject = by_iri.get(subject.iri, subject)
            frame = FRAME_OF_ENTITY.get(type(subject), frame)
        if isinstance(subject, IRI):
            # No frame can annotate an IRI that is no entity without making it one.
            lists += ["", _functional(axiom, annotations, names)]
        elif subject is None or (isinstance(axiom, Declaration) and annotations):
            lists += ["", f"{frame}:", _item(axiom, annotations, placement, names, _INDENT)]
        elif section not in HEADS:
            item = _item(axiom, annotations, placement, names, _INDENT * 2)
            frames.setdefault((frame, subject), {}).setdefault(section, []).append(item)
    lines = []
    for (frame, subject), sections in frames.items():
        head = render(subject, Format.MANCHESTER, names)
        # OWL API reads a class expression that begins with `inverse` only in parentheses.
        is_enclosed = frame == "Class" and head.startswith("inverse (")
        lines += ["", f"{frame}: ({head})" if is_enclosed else f"{frame}: {head}"]
        for section, items in sorted(sections.items(), key=lambda p: p[0] not in LEADING_SECTIONS):
            for group in items if section in ONE_AXIOM_SECTIONS else [",\n".join(items)]:
                lines += [f"{_INDENT}{section}:", group]
    return lines + lists


def _entities_to_declare(statements: Sequence[_Statement]) -> list[Entity]:
    found = {axiom.entity: None for axiom, _ in statements if isinstance(axiom, Declaration)}
    for axiom, annotations in statements:
        for term in (axiom, *annotations):
            found.update(dict.fromkeys(signature(term)))
    return list(found)


def _item(
    axiom: Axiom, annotations: Sequence[Annotation], placement: Placement, names: Names, indent: str
) -> str:
    item = indent + render_pieces(placement.item, axiom, Format.MANCHESTER, names)
    if not annotations:
        return item
    written = ", ".join(render(each, Format.MANCHESTER, names) for each in annotations)
    return f"{indent}Annotations: {written}\n{item}"
