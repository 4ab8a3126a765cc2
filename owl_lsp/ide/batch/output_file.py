"""Writes an ontology with its inferred direct subclass axioms."""

from __future__ import annotations

import os
from pathlib import Path

from owl_lsp.ide.batch.job import FilePath, Job
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy
from owl_lsp.syntax.formats import TEXT_SYNTAXES, Format
from owl_lsp.syntax.render.appending import AppendError, with_subclass_axioms
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import AxiomOccurrence, Source
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import read_text
from owl_lsp.workspace.vfs.replacing import WriteError, write_file

_BY_SUFFIX = {
    ".ofn": Format.FUNCTIONAL,
    ".omn": Format.MANCHESTER,
    ".obo": Format.OBO,
    ".ttl": Format.TURTLE,
    ".rdf": Format.RDF_XML,
    ".owx": Format.OWL_XML,
}
_SETTINGS_FILES = ("owl-lsp.toml", "catalog-v001.xml")


class OutputFile:
    """The place for a copy of a job's file. Its suffix names the format, or else it is kept.

    Invariant: it is no input of the job, and it is written whole or not at all.
    """

    def __init__(self, job: Job, path: FilePath) -> None:
        """It raises `OwlLspError` at once, so that no time is spent on what cannot be written."""
        self._job = job
        self._path = Path(path)
        self._source = job.workspace.source(job.uri)
        self._format = _BY_SUFFIX.get(self._path.suffix.lower(), self._source.format)
        self.is_converted = self._format is not self._source.format
        """Whether it loses the comments, the layout and the ontology's own annotations."""
        if self._is_input():
            raise self._refusal("it is one of the files that are read")
        if self.is_converted and self._format not in TEXT_SYNTAXES:
            raise self._refusal("the output can be in the format of the input, or .ofn or .omn")
        if self._source.is_mapping:
            raise self._refusal(f"{job.file} holds mappings, and is no ontology")
        for code, message, location in job.project.problems:
            if code == "syntax":
                raise self._refusal(f"mend {job.place_of(location)} first. {message.rstrip('.')}")

    def write(self, taxonomy: Taxonomy) -> int:
        """Returns how many axioms were added. The taxonomy must be complete and consistent."""
        stated = self._job.project.logical_axioms
        axioms = [each for each in _direct_subclass_axioms(taxonomy) if each not in stated]
        try:
            write_file(self._path, self._content(axioms))
        except (AppendError, UnicodeEncodeError) as error:
            raise self._refusal(str(error)) from None
        except WriteError as error:
            raise OwlLspError(str(error)) from None
        return len(axioms)

    def _content(self, axioms: list[SubClassOf]) -> bytes:
        if self.is_converted:
            return _converted(self._source, axioms, self._format).encode()
        if (path := uris.to_path(self._job.uri)) is None:
            text = self._job.workspace.text(self._job.uri)
            return with_subclass_axioms(self._source, text, axioms).encode()
        read = read_text(path, lenient=True)
        return read.encoding.encode(with_subclass_axioms(self._source, read.exact_text, axioms))

    def _is_input(self) -> bool:
        if not self._path.exists():
            return False
        inputs = filter(None, (uris.to_path(file.uri) for file in self._job.project.files))
        is_read = any(each.exists() and os.path.samefile(each, self._path) for each in inputs)
        return is_read or self._path.resolve().name in _SETTINGS_FILES

    def _refusal(self, cause: str) -> OwlLspError:
        return OwlLspError(f"cannot write {self._path}: {cause}.")


def _direct_subclass_axioms(taxonomy: Taxonomy) -> list[SubClassOf]:
    classes = sorted((e for e in taxonomy.subsumers if isinstance(e, Class)), key=lambda e: e.iri)
    return [
        SubClassOf(sub, sup)
        for sub in classes
        for sup in sorted(
            (NOTHING,) if taxonomy.is_unsatisfiable(sub) else taxonomy.parents(sub),
            key=lambda each: each.iri,
        )
        if isinstance(sup, Class)
    ]


def _converted(source: Source, axioms: list[SubClassOf], syntax: Format) -> str:
    places = [place for axiom in source.axioms for place in source.occurrences_of(axiom)]
    places.sort(key=lambda place: place.span.start if place.span else (0, 0))
    places += (AxiomOccurrence(source.uri, None, axiom) for axiom in axioms)
    imports = [each.iri for each in source.imports]
    return render_document(
        places, source.prefixes, source.ontology_iri, imports, syntax, source.version_iri
    )
