"""Words the warnings of a `Profile`. A check takes its subject, the uses, and the definitions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Axiom
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES, TOP_DATATYPE, local_name
from owl_lsp.reasoning import datatypes

Uses = dict[Axiom, None]
Definitions = Mapping[ex.Datatype, Uses]

NOT_OWL2_DL = "not-owl2-dl"
UNSUPPORTED_DATATYPE = "unsupported-datatype"

_KINDS = {
    ex.Class: "a class",
    ex.Datatype: "a datatype",
    ex.ObjectProperty: "an object property",
    ex.DataProperty: "a data property",
    ex.AnnotationProperty: "an annotation property",
    ex.NamedIndividual: "an individual",
}
_LONGEST_QUOTATION = 40


class ProfileWarning(NamedTuple):
    """Something that is outside OWL 2 DL or not supported, at an axiom that shows it."""

    code: str
    axiom: Axiom
    message_template: str
    """`message_template.format(*names)`, with a name for each entity, is plain text."""
    entities: tuple[ex.Entity, ...]
    leaves_out: bool = False
    """Whether it means that something is not checked."""


def punning(namesakes: Mapping[ex.Entity, Uses]) -> ProfileWarning:
    """It stands at the rarest use, which is the likeliest slip."""
    rarest, *others = sorted(namesakes, key=lambda entity: len(namesakes[entity]))
    elsewhere = " and ".join(_KINDS[type(entity)] for entity in others)
    message = (
        f"{{0}} is {_KINDS[type(rarest)]} here, but {elsewhere} elsewhere, which OWL 2 DL"
        " does not allow. They are treated as unrelated"
    )
    if {ex.ObjectProperty, ex.DataProperty} <= set(map(type, namesakes)):
        message += ", except that whatever has a data value counts as having an object value"
    return _warning(NOT_OWL2_DL, namesakes[rarest], message + ".", rarest)


def reserved(entity: ex.Entity, uses: Uses) -> ProfileWarning:
    message = (
        f"{{0}} is reserved vocabulary, which OWL 2 DL does not allow as {_KINDS[type(entity)]}."
        " It is treated as an ordinary name."
    )
    return _warning(NOT_OWL2_DL, uses, message, entity)


def anonymous_individual(
    individual: ex.AnonymousIndividual, uses: Uses, _: Definitions
) -> Iterator[ProfileWarning]:
    message = (
        f"OWL 2 DL allows only named individuals here, and _:{_shown(individual.label)}"
        " is anonymous."
    )
    yield _warning(NOT_OWL2_DL, uses, message)


def definition(datatype: ex.Datatype, uses: Uses, _: Definitions) -> Iterator[ProfileWarning]:
    if datatypes.is_supported(datatype.iri):
        message = "{0} is built in, so OWL 2 DL allows no definition of it. This one is ignored."
        yield _gap(NOT_OWL2_DL, uses, message, datatype)
    elif datatype.iri.startswith(RESERVED_NAMESPACES):
        message = "{0} is reserved vocabulary, so OWL 2 DL allows no definition of it."
        yield _warning(NOT_OWL2_DL, uses, message, datatype)
    elif len(uses) > 1:
        message = f"{{0}} has {len(uses)} definitions, but OWL 2 DL allows only one."
        yield ProfileWarning(NOT_OWL2_DL, next(reversed(uses)), message, (datatype,))


def cyclic_definitions(definitions: Definitions) -> Iterator[ProfileWarning]:
    """One warning for each cycle, by a depth-first search that drops what it has reported."""
    mentions: dict[ex.Entity, dict[ex.Entity, Axiom]] = {
        datatype: {part: axiom for axiom in uses for part in ex.signature(axiom.fields[1])}
        for datatype, uses in definitions.items()
        if not datatypes.is_supported(datatype.iri)
    }
    for start in sorted(mentions, key=lambda datatype: datatype.iri):
        path: dict[ex.Entity, None] = {start: None}
        while path:
            current = next(reversed(path))
            unexplored = mentions.get(current)
            if not unexplored:
                del path[current]
                continue
            target, axiom = unexplored.popitem()
            if target in path:
                through = "" if target is current else ", through {1}"
                message = f"{{0}} is defined by itself{through}, which OWL 2 DL does not allow."
                yield ProfileWarning(NOT_OWL2_DL, axiom, message, (current, target), True)
            else:
                path[target] = None


def unknown_datatype(
    datatype: ex.Datatype, uses: Uses, definitions: Definitions
) -> Iterator[ProfileWarning]:
    if datatype not in definitions and not datatypes.is_supported(datatype.iri):
        message = (
            "{0} is not an OWL 2 datatype and has no definition,"
            " so a contradiction among its values is not found."
        )
        yield _gap(UNSUPPORTED_DATATYPE, uses, message, datatype)


def opaque_literals(
    datatype: ex.Datatype, uses: Uses, definitions: Definitions
) -> Iterator[ProfileWarning]:
    if datatype is TOP_DATATYPE or (
        datatype in definitions and not datatypes.is_supported(datatype.iri)
    ):
        message = "OWL 2 DL allows no literals of type {0}, so this one's value is unknown."
        yield _gap(NOT_OWL2_DL, uses, message, datatype)
    elif datatypes.is_supported(datatype.iri):
        message = "This {0} literal has too many digits, so its value is not checked."
        yield _gap(UNSUPPORTED_DATATYPE, uses, message, datatype)


def opaque_restriction(
    restriction: ex.DatatypeRestriction, uses: Uses, definitions: Definitions
) -> Iterator[ProfileWarning]:
    datatype = restriction.datatype
    if datatypes.is_supported(datatype.iri):
        cause = "The facets do not apply to {0}"
        for each in restriction.restrictions:
            if datatypes.values_of_restriction(ex.DatatypeRestriction(datatype, (each,))) is None:
                facet, value = _shown(local_name(each.facet)), _shown(each.value.lexical)
                kind = _shown(local_name(each.value.datatype))
                cause = f'The facet {facet} with the {kind} value "{value}" does not apply to {{0}}'
                break
    elif datatype in definitions:
        cause = "OWL 2 DL allows no facets on a defined datatype such as {0}"
    else:
        return
    yield _gap(NOT_OWL2_DL, uses, f"{cause}, so this data range is not checked.", datatype)


def ill_formed_literal(literal: ex.Literal, uses: Uses, _: Definitions) -> Iterator[ProfileWarning]:
    message = f'"{_shown(literal.lexical)}" is not a valid {{0}}, so it denotes no value.'
    yield _warning(NOT_OWL2_DL, uses, message, ex.Datatype(literal.datatype))


def ill_formed_annotations(
    datatype: ex.Datatype, uses: Uses, _: Definitions
) -> Iterator[ProfileWarning]:
    """These come by the thousand from one exporter, and change no answer."""
    more = f" ({len(uses):,} such literals in all)" if len(uses) > 1 else ""
    message = f"The literal here is not a valid {{0}}{more}. This does not affect reasoning."
    yield _warning(NOT_OWL2_DL, uses, message, datatype)


def _warning(code: str, uses: Uses, message: str, *entities: ex.Entity) -> ProfileWarning:
    return ProfileWarning(code, next(iter(uses)), message, entities)


def _gap(code: str, uses: Uses, message: str, *entities: ex.Entity) -> ProfileWarning:
    return _warning(code, uses, message, *entities)._replace(leaves_out=True)


def _shown(text: str) -> str:
    """The user's text, short, on one line, and safe inside a template."""
    if len(text) > _LONGEST_QUOTATION:
        text = text[:_LONGEST_QUOTATION] + "…"
    printable = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
    return printable.replace("{", "{{").replace("}", "}}")
