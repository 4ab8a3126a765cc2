"""The ontology IRI and version IRI of a Turtle file, without parsing more than is needed."""

from __future__ import annotations

import re
from collections.abc import Iterable

from owl_lsp.syntax.rdf.graph import Graph
from owl_lsp.syntax.rdf.header import OntologyHeader, ontology_header
from owl_lsp.syntax.source import Header
from owl_lsp.syntax.turtle.blocks import may_hold_long_string, read_blocks
from owl_lsp.syntax.turtle.scope import Scope

_UNSETTLED = 3
"""So many of the last blocks of a cut text may read otherwise once the text goes on."""
_ONTOLOGY = re.compile(r"[:#]Ontology\b")
_VERSION = re.compile(r"[:#]versionIRI\b")


def read_header(chunks: Iterable[str], base: str) -> Header:
    """Takes chunks until the ontology has a version IRI. Text that cannot tell is not parsed."""
    remaining = iter(chunks)
    text, is_whole, settled = "", False, 0
    header, wanted = OntologyHeader(), [_ONTOLOGY]
    while wanted and not is_whole:
        taken = [text]
        length = 0
        for chunk in remaining:
            taken.append(chunk)
            if (length := length + len(chunk)) > len(text):
                break
        else:
            is_whole = True
        text = "".join(taken)
        if any(word.search(text, settled) for word in wanted):
            graph, settled = _settled_part(text, base, is_whole)
            header = ontology_header(graph)
            wanted = [] if header.version_iri else [_VERSION]
            # An ontology of which nothing is said may be one that the real one imports.
            if header.node is None or len(graph.about(header.node)) == 1:
                wanted.append(_ONTOLOGY)
    return Header(header.ontology_iri, header.version_iri)


def _settled_part(text: str, base: str, is_whole: bool) -> tuple[Graph[None], int]:
    """The triples that no further text can change, and where they end."""
    graph, end = Graph[None](), 0
    blocks = list(read_blocks(text, 0, Scope(base), graph.labelled_blank))
    for block in blocks if is_whole else blocks[:-_UNSETTLED]:
        if (
            not is_whole
            and block.is_broken
            and may_hold_long_string(text[end : end + block.length])
        ):
            break
        graph.add_all(block.triples, None)
        end += block.length
    return graph, end
