"""The `curie_map` of SSSOM's metadata, which is all of it that the axioms depend on."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Any

from owl_lsp.model.vocabulary import OWL, RDF, RDFS, XSD

SKOS = "http://www.w3.org/2004/02/skos/core#"
SSSOM = "https://w3id.org/sssom/"

BUILT_IN_PREFIXES = {
    "owl": OWL,
    "rdf": RDF,
    "rdfs": RDFS,
    "xsd": XSD,
    "skos": SKOS,
    "sssom": SSSOM,
    "semapv": "https://w3id.org/semapv/vocab/",
    "linkml": "https://w3id.org/linkml/",
}


class CurieMapError(Exception):
    """A `curie_map` cannot be read. `line` counts from 0."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


def read_curie_map(lines: Sequence[str]) -> dict[str, str] | None:
    """None if the lines of YAML have no such key. A slip under any other key does no harm."""
    lines = [line.replace("\u00a0", " ") for line in lines]
    for number, line in enumerate(lines):
        if key := _KEY.match(line):
            inside = re.compile(rf" {{{len(key[1])}}}[ }}]|\s*(?:#|$)")
            block = [line, *takewhile(inside.match, lines[number + 1 :])]
            return _parse("\n" * number + "\n".join(block))
    return None


_KEY = re.compile(r"""( *)["']?curie_map["']? *:""")


@lru_cache(maxsize=16)
def _parse(block: str) -> dict[str, str]:
    import yaml

    first = len(block) - len(block.lstrip("\n"))
    try:
        # Nodes keep prefixes such as NO as text, know their lines, and leave aliases unexpanded.
        root = yaml.compose(block, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else first
        raise CurieMapError(f"The curie_map is not valid YAML: {error.problem}.", line) from None
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError):
        raise CurieMapError("The curie_map is not valid YAML.", first) from None
    expected = "Expected `prefix: IRI` on each line of the curie_map, with a space after the colon."
    entries: Any = root.value[0][1] if isinstance(root, yaml.MappingNode) else root
    if entries.value and not isinstance(entries, yaml.MappingNode):
        raise CurieMapError(expected, entries.start_mark.line)
    prefixes = {}
    for key, value in entries.value:
        if not (isinstance(key.value, str) and isinstance(value.value, str) and value.value):
            raise CurieMapError(expected, key.start_mark.line)
        prefixes[key.value] = value.value.strip("<>“”‘’")
    return prefixes
