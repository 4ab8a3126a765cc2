"""Tells a file's format by its content, since extensions often mislead."""

from __future__ import annotations

import re
from enum import Enum

HEAD_LENGTH = 64 * 1024
DECIDING_LINES = 5
"""How many lines that are neither blank nor comments are looked at."""


class Format(Enum):
    """A file format. The values of the first two are part of the editor protocol."""

    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"
    OBO = "obo"
    TURTLE = "turtle"
    RDF_XML = "rdfxml"
    OWL_XML = "owlxml"
    SSSOM = "sssom"
    ALIGNMENT = "alignment"
    ROBOT_TEMPLATE = "robot-template"
    JSON = "json"
    HTML = "html"
    LARGE_FILE_POINTER = "git-lfs"


TEXT_SYNTAXES = (Format.FUNCTIONAL, Format.MANCHESTER)
MAPPING_FORMATS = (Format.SSSOM, Format.ALIGNMENT)


def detect(head: str, name: str, language_id: str | None = None) -> Format:
    """By the content; where that does not tell, by the editor's language or the file's name."""
    suffix = name.rpartition(".")[2].lower()
    hinted = _LANGUAGES.get(language_id or "") or _SUFFIXES.get(suffix, Format.FUNCTIONAL)
    return sniff(head) or hinted


def sniff(text: str) -> Format | None:
    """None where the start of the text does not tell. A broken first line does not matter."""
    start = offset = _end_of(_COMMENTS, text)
    is_tag = text.startswith("<", start)
    if is_tag and re.compile(_XML_START).match(text, start, start + HEAD_LENGTH):
        return _sniff_xml(text[start : start + HEAD_LENGTH])
    if opening := _OPENING.match(text, start):
        return Format[str(opening.lastgroup)]
    for _ in range(DECIDING_LINES):
        if statement := _STATEMENT.match(text, offset):
            return Format[str(statement.lastgroup)]
        if offset == start and _is_robot_template(text, start):
            return Format.ROBOT_TEMPLATE
        offset = _end_of(_COMMENTS, text, _end_of(_LINE, text, offset))
    has_columns = re.search(_SSSOM_COLUMNS, text[start : start + 4096])
    return Format.SSSOM if has_columns or re.search(_SSSOM_HEADER, text[:start]) else None


def is_ontology(head: str, name: str) -> bool:
    """False for mapping files, and for Turtle or XML that does not use OWL.

    Its header need not be there, as that may be missing or come much later.
    """
    name, found = name.lower(), sniff(head)
    if found is None and name.endswith((".ofn", ".omn", ".fss", ".owl", ".obo")):
        return True
    if found in (*TEXT_SYNTAXES, Format.OBO):
        return True
    is_rdf = found in (Format.TURTLE, Format.RDF_XML, Format.OWL_XML, None)
    uses_owl = "www.w3.org/2002/07/owl" in head
    return is_rdf and uses_owl and ("Ontology" in head or not name.endswith(".xml"))


def refusal(found: Format, name: str) -> str | None:
    """Why a format is not read, and what to do about it; None for those that are."""
    if found is Format.HTML:
        return "this is a web page, not an ontology. Download the raw file instead."
    if found is Format.LARGE_FILE_POINTER:
        return "this is a Git LFS pointer, not the ontology itself. Run: git lfs pull"
    if found is Format.ROBOT_TEMPLATE:
        return (
            "this is a ROBOT template, not an ontology. Check what ROBOT makes of it: "
            f'robot template --template "{name}" --output "{name.rpartition(".")[0] or name}.ofn"'
        )
    if found is not Format.JSON:
        return None
    target = (name.rpartition(".")[0] or name).removesuffix(".ofn") + ".ofn"
    if target == name:
        target = "converted-" + name
    return (
        "JSON-LD or OBO Graphs JSON is not supported. Convert it with ROBOT: "
        f'robot convert --input "{name}" --format ofn --output "{target}"'
    )


_LANGUAGES = {
    "owl-functional": Format.FUNCTIONAL,
    "owl-manchester": Format.MANCHESTER,
    "owl-obo": Format.OBO,
    "owl-turtle": Format.TURTLE,
    "obo": Format.OBO,
    "turtle": Format.TURTLE,
}
_SUFFIXES = {
    "omn": Format.MANCHESTER,
    "obo": Format.OBO,
    "ttl": Format.TURTLE,
    "nt": Format.TURTLE,
    "tsv": Format.SSSOM,
    "csv": Format.SSSOM,
}
_GAP = r"(?:[\s\ufeff\u200b]++|#[^\r\n]*+)*+"
_COMMENTS = re.compile(r"(?:[\s\ufeff\u200b]++|[#!][^\r\n]*+)*+")
_LINE = re.compile(r"[^\r\n]*+")
# The patterns that most files never reach are compiled where they are used.
# `<a> <b>` may begin either XML or Turtle, until an attribute or an end tag follows.
_XML_START = (
    r"(?i:<(?:html|rdf:RDF|Ontology|Alignment)>)"
    r"|(?:<[\w.:-]++>\s*+){0,20}?(?:<[?!]|<[\w.-]++(?::[\w.-]++)?\s|<([\w.:-]++)>[^<>]*+</\1>)"
)
_XML_PROLOGUE = r"(?s)(?:[^<]++|<!--.*?(?:-->|\Z)|<[?!])*+"
_XML_NAME = r"<(?:[\w.-]+:)?([\w.-]+)"
_ALIGNMENT = r"<(?:[\w.-]+:)?Alignment[\s>]"
_OPENING = re.compile(
    rf"(?P<TURTLE>(?:<[^\s<>]*+>|_:\S++|\[\s*+\]?){_GAP}(?:<|a[\s<]|[\w.-]*+:\w))"
    r'|(?P<JSON>(?:\[\s*+)?\{\s*+")'
    r"|(?P<LARGE_FILE_POINTER>version https://git-lfs)"
)
_STATEMENT = re.compile(
    rf"(?P<FUNCTIONAL>(?:(?i:Prefix|Ontology|Import|Namespace)|Declaration|Annotation|DLSafeRule"
    rf"|(?:[A-Z][a-z]++){{2,5}}+){_GAP}\()"
    r"|(?P<TURTLE>(?i:@prefix|@base|prefix\s++[^\s:]*+:\s*+<|base\s++<))"
    r"|(?P<OBO>\[(?:Term|Typedef|Instance)\]|(?:(?:format|data)-version|default-namespace|idspace"
    r"|saved-by|auto-generated-by|subsetdef|synonymtypedef|property_value|owl-axioms|remark|date"
    r"|namespace-id-rule|treat-xrefs-as-[a-z_-]++):"
    r"|(?:ontology|import): *+(?:\w++://|[\w./-]++(?!:)))"
    r"|(?P<MANCHESTER>(?i:Prefix|Ontology|Import|Class|Datatype|Individual|Rule|Annotations"
    r"|(?:Object|Data|Annotation)Property|(?:Equivalent|Disjoint)(?:Classes|Properties)"
    r"|SameIndividual|DifferentIndividuals):)"
)
_SECOND_ROW = r"[^\r\n\t,;]*+[\t,;][^\r\n]*+\r?\n?([^\r\n]*+)"
_TEMPLATE_STRING = (
    r"(?:ID|LABEL|TYPE|DOMAIN|RANGE|CHARACTERISTIC|[A-Z]+_TYPE)\b|>*(?:A[LTI]?|[SEDI]?[CPI]|TI) "
)
_SSSOM_COLUMNS = r"(?i)(?:^|[\r\n\t,;\"]) *predicate[_ ]id *(?:$|[\r\n\t,;\"])"
_SSSOM_HEADER = r"# *(?:curie_map|mapping_set_id):"


def _is_robot_template(text: str, start: int) -> bool:
    """Its second row has a template string in each column, and one column for the entity."""
    second = re.compile(_SECOND_ROW).match(text, start, start + HEAD_LENGTH)
    cells = [cell.strip(' "') for cell in re.split("[\t,;]", second[1])] if second else []
    is_named = "ID" in cells or "LABEL" in cells
    return (
        is_named and len({cell for cell in cells if re.compile(_TEMPLATE_STRING).match(cell)}) > 1
    )


def _sniff_xml(head: str) -> Format:
    root = re.compile(_XML_NAME).match(head, _end_of(re.compile(_XML_PROLOGUE), head))
    name = root[1] if root else ""
    if name.lower() == "html":
        return Format.HTML
    if "heterogeneity/alignment" in head and re.compile(_ALIGNMENT).search(head):
        return Format.ALIGNMENT
    if name == "Ontology" and not re.search(r"<[^<>]*:Ontology\s[^<>]*rdf:about", head):
        return Format.OWL_XML
    return Format.RDF_XML


def _end_of(pattern: re.Pattern[str], text: str, offset: int = 0) -> int:
    match = pattern.match(text, offset)
    return match.end() if match else offset
