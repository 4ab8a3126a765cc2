"""What handlers share: reading a request's place, and working without holding up an edit."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.answers import ClassOrProperty
from owl_lsp.server.protocol import lsp, owl
from owl_lsp.server.protocol.errors import (
    ContentModifiedError,
    InvalidParamsError,
    RequestFailedError,
)
from owl_lsp.server.protocol.methods import Method, P, R
from owl_lsp.server.protocol.params import HasUri, InDocument
from owl_lsp.server.protocol.to_lsp import KIND_IDS
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.syntax.source import Source
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

_T = TypeVar("_T")
_SLICE_SECONDS = 0.002


@dataclass(frozen=True)
class Handler(Generic[P, R]):
    """A method with the function that answers it. The type checker holds one to the other."""

    method: Method[P, R]
    answer: Callable[[Session, P], R | Awaitable[R]]

    def register(self, session: Session) -> None:
        session.connection.on(self.method, partial(self.answer, session))


class OpenFile(NamedTuple):
    """An open document, with the results of the project that it is checked in."""

    uri: str
    results: Results

    @property
    def project(self) -> Project:
        return self.results.project

    @property
    def source(self) -> Source:
        return self.project.sources[self.uri]


def uri_in(params: InDocument | HasUri) -> str:
    fields: Mapping[str, Any] = params
    uri = fields.get("textDocument", fields).get("uri")
    if not isinstance(uri, str):
        raise InvalidParamsError("The parameters have no `uri`.")
    return uris.normalise(uri)


def open_file(session: Session, params: InDocument | HasUri) -> OpenFile | None:
    """None for a settings file, and for one that was closed."""
    uri = uri_in(params)
    if uri not in session.replica.keys or uri not in session.results_for(uri).project.sources:
        return None
    return OpenFile(uri, session.results_for(uri))


def entity_in(data: lsp.EntityData) -> Entity:
    """The reverse of `ToLsp.entity`."""
    return next(kind for kind, name in KIND_IDS.items() if name == data["kind"])(data["iri"])


def class_or_property_in(results: Results, params: owl.AboutEntity) -> ClassOrProperty:
    for entity in results.project.entities(params["iri"]):
        if isinstance(entity, ClassOrProperty) and params.get("kind") in (
            None,
            KIND_IDS[type(entity)],
        ):
            return entity
    raise RequestFailedError(f"The ontology has no class or property <{params['iri']}>.")


def limit_in(params: Mapping[str, Any]) -> int | None:
    limit: int | None = params.get("limit")
    if limit is None or limit > 0:
        return limit
    raise InvalidParamsError("`limit` must be a whole number above 0.")


async def gathered(
    session: Session, batches: Iterable[Sequence[_T] | None], limit: int | None = None
) -> list[_T]:
    """Lets other messages through every few milliseconds, and gives up after any update."""
    revision, pause_at = session.supervisor.revision, time.monotonic() + _SLICE_SECONDS
    found: list[_T] = []
    for batch in batches:
        found += batch or ()
        if limit is not None and len(found) >= limit:
            return found[:limit]
        if time.monotonic() > pause_at:
            # Unlike a pause of no length, this one lets the threads that read messages run.
            await asyncio.sleep(1e-6)
            if session.supervisor.revision != revision:
                raise ContentModifiedError("The workspace has changed.")
            pause_at = time.monotonic() + _SLICE_SECONDS
    return found
