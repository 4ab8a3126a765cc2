"""Reads the `*-idranges.owl` in which an OBO project allocates ids to its editors."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from owl_lsp.ide.curation.errors import CurationError, IdRange, RangeChoiceError
from owl_lsp.model.axioms import AnnotationAssertion, DatatypeDefinition
from owl_lsp.model.expressions import IRI, DatatypeRestriction, Literal
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.formats import TEXT_SYNTAXES
from owl_lsp.syntax.source import Source
from owl_lsp.workspace.files import File
from owl_lsp.workspace.vfs import uris

_IAO = "http://purl.obolibrary.org/obo/IAO_0000"
_DIGITS, _ALLOCATED_TO, _PREFIX = _IAO + "596", _IAO + "597", _IAO + "599"
_FOLDERS_SEARCHED = 3
_VALUE = re.compile(r'\s*(?:"([^"]*)"|([0-9]+))')
_BOUNDS = {"minInclusive": 0, "minExclusive": 1, "maxInclusive": 0, "maxExclusive": -1}


class IdPolicy(NamedTuple):
    """The ranges of one file, with the prefix and the number of digits if it gives them."""

    file_name: str
    prefix: str | None
    digits: int | None
    ranges: list[IdRange]

    def ranges_of(self, owner: str | None) -> list[IdRange]:
        owners = {_folded(each.owner) for each in self.ranges}
        wanted = _folded(owner) if owner else next(iter(owners)) if len(owners) == 1 else None
        found = [each for each in self.ranges if _folded(each.owner) == wanted]
        if not found:
            cause = f"allocates no ids to '{owner}'" if owner else "allocates ids to several people"
            raise RangeChoiceError(f"{self.file_name} {cause}. Choose your range.", self.ranges)
        return found


def id_policy(uri: str) -> IdPolicy | None:
    """From the file's folder or the nearest above it, but from none outside its repository."""
    path = uris.to_path(uri)
    for folder in islice(path.parents if path else (), _FOLDERS_SEARCHED):
        with suppress(OSError):
            found = sorted(folder.glob("*-idranges.owl"))
            if path and found:
                stem = path.name.partition(".")[0].removesuffix("-edit")
                return _read(min(found, key=lambda each: not each.name.startswith(stem + "-")))
            if (folder / ".git").exists():
                break
    return None


def _read(path: Path) -> IdPolicy:
    source = File(uris.from_path(path)).source
    for problem in source.problems:
        if problem.code == "syntax":
            # A range that is misread could hand out another editor's ids.
            line = problem.location.span.start.line + 1
            raise CurationError(f"{path.name}:{line}: {problem.message}")
    owners = {
        each.subject.iri: _text(each.value)
        for each in source.axioms
        if isinstance(each, AnnotationAssertion) and isinstance(each.subject, IRI)
        if each.property.iri == _ALLOCATED_TO
    }
    ranges = [
        IdRange(owners[each.datatype.iri], *bounds)
        for each in source.axioms
        if isinstance(each, DatatypeDefinition) and each.datatype.iri in owners
        if isinstance(each.range, DatatypeRestriction) and (bounds := _bounds(each.range))
    ]
    if not ranges:
        raise CurationError(f"{path.name} allocates no range of ids.")
    digits = _header_value(source, _DIGITS) or ""
    number = int(digits) if digits.isdecimal() and len(digits) < 3 else None
    return IdPolicy(path.name, _header_value(source, _PREFIX), number, ranges)


def _bounds(restriction: DatatypeRestriction) -> tuple[int, int] | None:
    found = {}
    for each in restriction.restrictions:
        facet, number = local_name(each.facet), each.value.lexical
        if facet in _BOUNDS and number.isdecimal() and len(number) < 30:
            found[facet[:3]] = int(number) + _BOUNDS[facet]
    return (found.get("min", 0), found["max"]) if "max" in found else None


def _header_value(source: Source, annotation: str) -> str | None:
    """Annotations of an ontology are no axioms, so the value is taken from after the name."""
    if source.format not in TEXT_SYNTAXES:
        return None
    for span in source.mentions(annotation):
        rest = " ".join(map(source.line, (span.end.line, span.end.line + 1)))[span.end.column :]
        if found := _VALUE.match(rest):
            return found[1] or found[2]
    return None


def _text(value: object) -> str:
    return value.lexical if isinstance(value, Literal) else getattr(value, "iri", "")


def _folded(owner: str) -> str:
    return " ".join(owner.casefold().split())
