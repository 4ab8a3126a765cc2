"""The reader of each format. A reader's modules are imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Header, Source


class Reader(NamedTuple):
    """How one format is read. Both functions find the same header in the same text."""

    read: Callable[[str, str, str], Source]
    """From a URI, the text, and the base of relative IRIs. It may raise `UnreadableError`."""
    read_header: Callable[[Iterable[str], str], Header]
    """From the text in chunks, and the base. It takes no more than it needs, and never raises."""


def read_source(uri: str, text: str, found: Format, base: str | None = None) -> Source:
    """`base` is the address that the file was fetched from, if it was."""
    source = READERS[found].read(uri, text, base or uri)
    source.format = found
    return source


def _functional(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.text.document import Document

    return Document(uri, text, Format.FUNCTIONAL)


def _functional_header(chunks: Iterable[str], base: str) -> Header:
    from owl_lsp.syntax.text.document import read_header

    return read_header(chunks, Format.FUNCTIONAL)


def _manchester(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.text.document import Document

    return Document(uri, text, Format.MANCHESTER)


def _manchester_header(chunks: Iterable[str], base: str) -> Header:
    from owl_lsp.syntax.text.document import read_header

    return read_header(chunks, Format.MANCHESTER)


def _obo(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.obo.source import read_obo

    return read_obo(uri, text, base)


def _obo_header(chunks: Iterable[str], base: str) -> Header:
    from owl_lsp.syntax.obo.header import read_header

    return read_header(chunks, base)


def _turtle(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.turtle.source import read_turtle

    return read_turtle(uri, text, base)


def _turtle_header(chunks: Iterable[str], base: str) -> Header:
    from owl_lsp.syntax.turtle.header import read_header

    return read_header(chunks, base)


def _rdf_xml(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.xml.rdf.source import RdfXmlSource

    return RdfXmlSource(uri, text, base)


def _rdf_xml_header(chunks: Iterable[str], base: str) -> Header:
    from owl_lsp.syntax.xml.rdf.source import read_header

    return read_header(chunks, base)


def _owl_xml(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.xml.owl.source import OwlXmlSource

    return OwlXmlSource(uri, text, base)


def _owl_xml_header(chunks: Iterable[str], base: str) -> Header:
    from owl_lsp.syntax.xml.owl.source import read_header

    return read_header(chunks, base)


def _sssom(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.mappings.sssom import SssomTable

    return SssomTable(uri, text)


def _alignment(uri: str, text: str, base: str) -> Source:
    from owl_lsp.syntax.mappings.alignment import Alignment

    return Alignment(uri, text)


def _no_header(chunks: Iterable[str], base: str) -> Header:
    return Header()


READERS: Mapping[Format, Reader] = {
    Format.FUNCTIONAL: Reader(_functional, _functional_header),
    Format.MANCHESTER: Reader(_manchester, _manchester_header),
    Format.OBO: Reader(_obo, _obo_header),
    Format.TURTLE: Reader(_turtle, _turtle_header),
    Format.RDF_XML: Reader(_rdf_xml, _rdf_xml_header),
    Format.OWL_XML: Reader(_owl_xml, _owl_xml_header),
    Format.SSSOM: Reader(_sssom, _no_header),
    Format.ALIGNMENT: Reader(_alignment, _no_header),
}
