"""RDF/XML to triples, all at once."""

from __future__ import annotations

from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.rdf.graph import Graph
from owl_lsp.syntax.xml.blocks import Block
from owl_lsp.syntax.xml.tree import XmlParser


def parse_rdf_xml(text: FileText) -> Graph[int]:
    from owl_lsp.syntax.xml.rdf.reader import TripleReader

    reader, parser = TripleReader(text), XmlParser(text)
    root = parser.parse()
    for each in root.children if reader.is_container(root, parser.prefixes) else [root]:
        reader.read(each, Block(0, 0, 0), text)
    reader.graph.prefixes.update(parser.prefixes)
    reader.graph.locations.update({t: at >> 2 for t, at in reader.graph.locations.items()})
    return reader.graph
