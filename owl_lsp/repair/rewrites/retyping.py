"""The rewrite that gives literals the datatype which a range demands."""

from __future__ import annotations

import re
from collections.abc import Iterator

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change
from owl_lsp.model.structure import occurrences, sort_key
from owl_lsp.model.terms import replace_at, subterms
from owl_lsp.model.vocabulary import TOP_DATATYPE, XSD
from owl_lsp.reasoning.datatypes import is_supported, values_of_datatype, values_of_literal
from owl_lsp.repair.rewrites.context import Proposal, RewriteContext

_ANY_URI = XSD + "anyURI"
_NOT_IN_URIS = re.compile(r'[\s<>"{}|\\^`]|%(?![0-9A-Fa-f]{2})')
"""XML Schema allows them, but other reasoners refuse the file."""


def retyped_literals(context: RewriteContext) -> Iterator[Proposal]:
    """A literal gets the datatype that is demanded, and so do all like it for that property."""
    for part in subterms(context.axiom):
        if isinstance(part, ax.DataPropertyAssertion | ex.DataHasValue):
            for datatype in demanded_datatypes(context):
                if changes := _retyped(context, part.property, part.value, datatype):
                    many = f"{len(changes):,} values of ", part.property
                    what = many if len(changes) > 1 else (part.value,)
                    yield Proposal(("Retype ", *what, " as ", datatype), changes, True)


def _retyped(
    context: RewriteContext, role: ex.DataProperty, value: ex.Literal, datatype: ex.Datatype
) -> tuple[Change, ...]:
    def fitted(literal: ex.Literal) -> ex.Literal | None:
        new = ex.Literal(literal.lexical, datatype.iri, "")
        if datatype.iri == _ANY_URI and _NOT_IN_URIS.search(literal.lexical):
            return None
        values = values_of_literal(new)
        return new if new is not literal and values is not None and values.size(1) else None

    if (new := fitted(value)) is None:
        return ()
    if not isinstance(context.axiom, ax.DataPropertyAssertion):
        term = ex.DataHasValue(role, value)
        paths = [each.path for each in occurrences(context.axiom) if each.term is term]
        return (Change(context.axiom, (replace_at(context.axiom, (*paths[0], 1), new),)),)
    allowed = values_of_datatype(datatype.iri)
    return tuple(
        Change(each, (ax.DataPropertyAssertion(role, each.subject, new),))
        for each in dict.fromkeys([*context.hierarchy.using(role), context.axiom])
        if isinstance(each, ax.DataPropertyAssertion) and each.value.datatype == value.datatype
        if (values := values_of_literal(each.value)) and allowed and not (values & allowed).size(1)
        if (new := fitted(each.value))
    )


def demanded_datatypes(context: RewriteContext) -> list[ex.Datatype]:
    named = {p for a in context.others for p in subterms(a) if isinstance(p, ex.Datatype)}
    return sorted((d for d in named - {TOP_DATATYPE} if is_supported(d.iri)), key=sort_key)
