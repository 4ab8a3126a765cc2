"""Tells a file's format by its content, since extensions often mislead."""

from __future__ import annotations

import re
from enum import Enum

HEAD_LENGTH = 64 * 1024


class Format(Enum):
    TEXT = "functional or Manchester syntax"
    RDF_XML = "RDF/XML"
    TURTLE = "Turtle"
    OWL_XML = "OWL/XML"
    SSSOM = "SSSOM"
    ALIGNMENT = "OAEI alignment"
    OBO = "OBO format"
    JSON = "JSON-LD or OBO Graphs JSON"
    HTML = "HTML"
    LARGE_FILE_POINTER = "Git LFS pointer"


MAPPING_FORMATS = (Format.SSSOM, Format.ALIGNMENT)


def sniff(text: str) -> Format | None:
    """None where the start of the text does not tell."""
    start = _end_of(_COMMENTS, text)
    head = text[start : start + HEAD_LENGTH]
    if _XML_START.match(head):
        return _sniff_xml(head)
    for pattern, found in _OPENINGS:
        if pattern.match(head):
            return found
    if _SSSOM_COLUMNS.search(head, 0, 4096) or _SSSOM_HEADER.search(text, 0, start + 1):
        return Format.SSSOM
    return None


def format_by_name(name: str) -> Format:
    """For content that does not tell, such as a file that was just begun."""
    name = name.lower()
    if name.endswith((".tsv", ".csv")):
        return Format.SSSOM
    return Format.TURTLE if name.endswith((".ttl", ".nt")) else Format.TEXT


def refusal(found: Format, name: str) -> str | None:
    """Why a format is not read, and what to do about it; None for those that are."""
    if found is Format.HTML:
        return "this is a web page, not an ontology. Download the raw file instead."
    if found is Format.LARGE_FILE_POINTER:
        return "this is a Git LFS pointer, not the ontology itself. Run: git lfs pull"
    if found not in (Format.OBO, Format.JSON):
        return None
    target = (name.rpartition(".")[0] or name).removesuffix(".ofn") + ".ofn"
    if target == name:
        target = "converted-" + name
    return (
        f"{found.value} is not supported. Convert it with ROBOT: "
        f'robot convert --input "{name}" --format ofn --output "{target}"'
    )


_COMMENTS = re.compile(r"(?:[\s\ufeff]++|[#!][^\r\n]*+)*+")
_XML_START = re.compile(r"<(?:[?!]|[\w.-]+(?::[\w.-]+)?(?:\s|>\s*<[^>:]*(?::\w+)?[\s>]))")
_XML_PROLOGUE = re.compile(r"(?:[^<]++|<!--.*?(?:-->|\Z)|<[?!])*+", re.DOTALL)
_XML_NAME = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)")
_ALIGNMENT = re.compile(r"<(?:[\w.-]+:)?Alignment[\s>]")
_OPENINGS = (
    (re.compile(r"(?i)(?:Prefix|Ontology|Import|Namespace)\s*\(|[a-z]{5,}\("), Format.TEXT),
    (re.compile(r"(?i)@prefix|@base|prefix\s+[^\s:]*:\s*<|base\s+<"), Format.TURTLE),
    (re.compile(r"(?:<[^\s<>]*>|_:\S+|\[\s*\]?)\s*(?:<|a\s)"), Format.TURTLE),
    (re.compile(r"(?:format|data)-version:|ontology: *\w+\s|\[(?:Term|Typedef)\]"), Format.OBO),
    (re.compile(r"(?i)(?:Prefix|Ontology|Import|Class|\w+Property|Individual)\s*:"), Format.TEXT),
    (re.compile(r'(?:\[\s*)?\{\s*"'), Format.JSON),
    (re.compile(r"version https://git-lfs"), Format.LARGE_FILE_POINTER),
)
_SSSOM_COLUMNS = re.compile(r"(?i)(?:^|[\r\n\t,;\"]) *predicate[_ ]id *(?:$|[\r\n\t,;\"])")
_SSSOM_HEADER = re.compile(r"# *(?:curie_map|mapping_set_id):")


def _sniff_xml(head: str) -> Format:
    root = _XML_NAME.match(head, _end_of(_XML_PROLOGUE, head))
    name = root[1] if root else ""
    if name.lower() == "html":
        return Format.HTML
    if "heterogeneity/alignment" in head and _ALIGNMENT.search(head):
        return Format.ALIGNMENT
    if name == "Ontology" and not re.search(r"<[^<>]*:Ontology\s[^<>]*rdf:about", head):
        return Format.OWL_XML
    return Format.RDF_XML


def _end_of(pattern: re.Pattern[str], text: str) -> int:
    match = pattern.match(text)
    return match.end() if match else 0
