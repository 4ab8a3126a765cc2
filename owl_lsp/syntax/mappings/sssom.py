"""SSSOM tables, as the specification has them and as spreadsheets save them."""

from __future__ import annotations

import difflib
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from operator import attrgetter
from typing import NamedTuple

from owl_lsp.model.expressions import Class, DataProperty, NamedIndividual, ObjectProperty
from owl_lsp.model.vocabulary import OWL, RDFS, local_name
from owl_lsp.syntax.editable import LOCAL_NAME
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.mappings.correspondences import Correspondence, Kind, Relation
from owl_lsp.syntax.mappings.curie_map import (
    BUILT_IN_PREFIXES,
    SKOS,
    SSSOM,
    CurieMapError,
    read_curie_map,
)
from owl_lsp.syntax.mappings.source import MappingSource, touches
from owl_lsp.syntax.mappings.table import Row, read_rows, unquoted
from owl_lsp.syntax.mappings.weakened_rows import weakened
from owl_lsp.syntax.source import (
    START,
    Delta,
    Location,
    Metadata,
    Name,
    Position,
    Problem,
    Span,
    TextEdit,
)
from owl_lsp.syntax.text.lexicon import LINE_END

__all__ = ["Metadata", "SssomTable"]


class SssomTable(MappingSource):
    """A table with one correspondence in each row. A bad row costs only that row."""

    _metadata: Metadata | None = None
    _skos = True

    def metadata_files(self) -> list[str]:
        """For `a.sssom.tsv` or `a.tsv`, the first is `a.sssom.yml`."""
        stem = self.uri.rpartition(".")[0].removesuffix(".sssom")
        return [stem + suffix for suffix in (".sssom.yml", ".sssom.yaml", ".yml", ".yaml")]

    def configure(self, metadata: Metadata | None, *, skos: bool) -> Delta:
        """`skos` says whether exactMatch, broadMatch and narrowMatch are read as axioms."""
        if (metadata, skos) == (self._metadata, self._skos):
            return Delta((), ())
        self._metadata, self._skos = metadata, skos
        return self.replace_text(self.text)

    @property
    def problems(self) -> Sequence[Problem]:
        of_rows = [
            Problem(fault.code, fault.message, Location(self.uri, fault.span_in(row)))
            for row, fault in sorted(self._faults.items(), key=lambda each: each[0].start)
            if fault.message
        ]
        return [*of_rows, *super().problems]

    def apply(self, edit: TextEdit) -> Delta:
        """Reads only the rows that the edit touches, unless a quote may reach further."""
        rows, lines = self._rows, self._lines
        start, end = sorted(map(lines.offset, edit.span))
        first, stop = (bisect_right(rows, each, key=_by_start) for each in (start - 1, end))
        if not (first and self._has_curie_map and self._do_rows_stand_alone):
            return super().apply(edit)
        first -= 1
        begin, finish = rows[first].start, rows[stop].start if stop < len(rows) else len(self.text)
        lines.splice(begin, finish, self.text[begin:start] + edit.text + self.text[end:finish])
        shift = len(edit.text) - (end - start)
        every = read_rows(lines, self._delimiter, begin)
        new = list(takewhile(lambda row: row.start < finish + shift, every))
        if not all(row.stands_alone for row in new):
            return self.replace_text(self.text)
        old = [each for row in rows[first:stop] if (each := self._of_row.pop(row, None))]
        for row in rows[first:stop]:
            self._faults.pop(row, None)
        for row in rows[stop:]:
            row.start += shift
        rows[first:stop] = new
        return self._exchange(old, list(self._read_rows(new)))

    def names(self, span: Span | None = None) -> Iterator[Name]:
        """Also in the rows that give no axiom."""
        rows = self._rows
        if span is not None:
            start, end = (self._lines.offset(each) for each in span)
            first, stop = (bisect_right(rows, each, key=_by_start) for each in (start, end))
            rows = rows[max(first - 1, 0) : stop]
        for row in rows:
            for column, iri in self._named_in(row):
                if touches(cell := row.cell_span(column), span):
                    yield self._name(cell, iri)

    def mentions(self, iri: str) -> Iterator[Span]:
        for row in self._rows:
            yield from (row.cell_span(n) for n, each in self._named_in(row) if each == iri)

    def respelling(self, name: Name, iri: str) -> str | None:
        """A CURIE keeps its prefix if it can, and else takes another of the curie_map."""
        value = name.written.strip(' "')
        prefix, _, rest = value.partition(":")
        if rest.startswith("//") or prefix not in self.prefixes:
            return super().respelling(name, iri)
        longest_first = sorted(self.prefixes, key=lambda each: -len(self.prefixes[each]))
        for each in (prefix, *longest_first):
            namespace = self.prefixes[each]
            if iri.startswith(namespace) and LOCAL_NAME.fullmatch(iri, len(namespace)):
                return name.written.replace(value, f"{each}:{iri.removeprefix(namespace)}")
        return None

    def _named_in(self, row: Row) -> Iterator[tuple[int, str]]:
        """The column and the IRI of the row's subject and object, from left to right."""
        for column in self._name_columns:
            prefix, colon, rest = (value := row.value(column)).partition(":")
            if colon and not row.value(0).startswith("#"):
                namespace = None if rest.startswith("//") else self.prefixes.get(prefix)
                yield column, value.strip("<>") if namespace is None else namespace + rest

    def _read(self) -> Iterator[Correspondence]:
        self._rows = list(self._read_header())
        self._do_rows_stand_alone = '"' not in self.text or all(r.stands_alone for r in self._rows)
        self._of_row: dict[Row, Correspondence] = {}
        self._faults: dict[Row, _BadRowError] = {}
        return self._read_rows(self._rows)

    def _read_rows(self, rows: Iterable[Row]) -> Iterator[Correspondence]:
        for row in rows:
            first = row.value(0)
            if first.startswith("#") or not (first or any(map(row.value, range(len(row.cells))))):
                continue
            try:
                if correspondence := self._read_row(row):
                    self._of_row[row] = correspondence
                    yield correspondence
            except _BadRowError as error:
                self._faults[row] = error.with_traceback(None)

    def _read_header(self) -> Iterable[Row]:
        """Finds the columns and the prefixes, and returns the rows that follow."""
        self.prefixes, self._has_curie_map = {}, False
        header = _HEADER.search(self.text)
        if header is None:
            filled = _FIRST_ROW.search(self.text)
            self._report(
                "syntax", _NO_HEADER, self._lines.span(*filled.span()) if filled else START
            )
            return ()
        self._delimiter = max("\t,;|", key=header[0].count)
        rows = read_rows(self._lines, self._delimiter, header.start())
        titles = next(rows)
        self._width = len(titles.cells)
        names = [titles.value(column).lower().replace(" ", "_") for column in range(self._width)]
        self._columns = {name: column for column, name in enumerate(names)}
        self._name_columns = [n for n, name in enumerate(names) if name in _NAMED_SIDES]
        metadata = self.text[: header.start()] + "\n" + (self._metadata or Metadata("", "")).text
        self._literal_sides = set(_LITERAL_SIDE.findall(metadata))
        """The sides that are literals, and no entities, in each row that does not say."""
        if "literal" in names and "subject_id" not in names:
            self._literal_sides.add("subject")
        if fault := _fault_of_columns(names, self._literal_sides):
            self._report("syntax", fault, titles.span)
            return ()
        self._read_prefixes(self.text[: header.start()])
        return rows

    def _read_prefixes(self, preamble: str) -> None:
        blocks = [(self.uri, [self._uncommented(line) for line in LINE_END.split(preamble)])]
        if self._metadata:
            blocks.append((self._metadata.uri, LINE_END.split(self._metadata.text)))
        self.prefixes = BUILT_IN_PREFIXES
        self._has_curie_map = self._is_lack_reported = False
        for uri, lines in blocks:
            try:
                prefixes = read_curie_map(lines)
            except CurieMapError as error:
                span = Span(Position(error.line, 0), Position(error.line + 1, 0))
                self._reading_problems.append(Problem("syntax", str(error), Location(uri, span)))
                self._is_lack_reported = True
                return
            if prefixes is not None:
                self.prefixes = prefixes | BUILT_IN_PREFIXES
                self._has_curie_map = True
                return

    def _uncommented(self, line: str) -> str:
        """A spreadsheet pads a line of the header with empty cells, and may quote it."""
        line = line.rstrip(self._delimiter + " ")
        if line.startswith('"'):
            row = next(read_rows(LineIndex(line), self._delimiter))
            line = self._delimiter.join(filter(None, map(unquoted, row.cells)))
        line = line.lstrip()
        return line[1:].expandtabs(2) if line.startswith("#") else ""

    def _read_row(self, row: Row) -> Correspondence | None:
        if any(map(row.value, range(self._width, len(row.cells)))):
            message = f"This row has {len(row.cells)} cells, but there are {self._width} columns."
            raise _BadRowError(message)
        predicate = self._iri(row, "predicate_id")
        meaning = _MEANINGS.get(predicate)
        if meaning is None:
            self._check_other_predicate(row, predicate)
            return None
        if self._is_negated(row) or (predicate.startswith(SKOS) and not self._skos):
            return None
        if self._is_literal(row, "subject") or self._is_literal(row, "object"):
            return None
        first, second = self._iri(row, "subject_id"), self._iri(row, "object_id")
        if _NO_TERM in (first, second):
            return None
        statement = _Statement(row, self._columns)
        return Correspondence(
            first, second, meaning.relation, self._confidence(row), statement, meaning.kinds
        )

    def _value(self, row: Row, name: str) -> str:
        return row.value(self._columns.get(name))

    def _is_literal(self, row: Row, side: str) -> bool:
        if kind := self._value(row, f"{side}_type"):
            return kind.lower() in ("rdfs literal", "rdfs:literal")
        return side in self._literal_sides

    def _iri(self, row: Row, name: str) -> str:
        column = self._columns.get(name)
        value = row.value(column)
        prefix, colon, rest = value.partition(":")
        if not value:
            separator = "tabs" if self._delimiter == "\t" else f"`{self._delimiter}`"
            raise _BadRowError(f"This row has no {name}. Cells are separated by {separator}.")
        if not colon or _NOT_IN_NAMES.search(value):
            raise _BadRowError(f"Expected a name such as `prefix:id` as {name}.", column)
        if rest.startswith("//") or (prefix not in self.prefixes and prefix in ("urn", "<urn")):
            return value.strip("<>")
        if prefix not in self.prefixes:
            raise _BadRowError(self._unknown_prefix(prefix), column)
        return self.prefixes[prefix] + rest

    def _unknown_prefix(self, prefix: str) -> str | None:
        """Without a usable curie_map every row would fail, so that is said only once."""
        if self._has_curie_map:
            return f"The prefix `{prefix}` is not in the curie_map."
        was_reported, self._is_lack_reported = self._is_lack_reported, True
        return None if was_reported else f"The prefix `{prefix}` is not declared. {_NO_CURIE_MAP}"

    def _is_negated(self, row: Row) -> bool:
        modifier = self._value(row, "predicate_modifier")
        if modifier.lower() not in ("", "not"):
            column = self._columns["predicate_modifier"]
            raise _BadRowError("Expected `Not`, or nothing, as predicate_modifier.", column)
        return bool(modifier)

    def _confidence(self, row: Row) -> float:
        value = self._value(row, "confidence")
        if not value:
            return 1.0
        # No confidence reaches 1,000, so a comma can only be a decimal comma.
        if number := _NUMBER.fullmatch(value.replace(",", ".")):
            confidence = float(number[1]) / (100 if number[2] else 1)
            if confidence <= 1:
                return confidence
        message = f"Expected a confidence from 0 to 1, but found `{value[:40]}`."
        raise _BadRowError(message, self._columns["confidence"])

    def _check_other_predicate(self, row: Row, predicate: str) -> None:
        """Predicates without logical meaning pass in silence, but a misspelt one must not."""
        if predicate.startswith((OWL, RDFS, SKOS, SSSOM)) and predicate not in _WITHOUT_MEANING:
            known = {local_name(iri): iri for iri in (*_MEANINGS, *_WITHOUT_MEANING)}
            close = difflib.get_close_matches(local_name(predicate)[:40], known, n=1)
            message = f"This row is skipped: `{self._value(row, 'predicate_id')}` is not read."
            if close:
                message += f" Did you mean `{_curie(known[close[0]])}`?"
            raise _BadRowError(message, self._columns["predicate_id"], "unsupported-axiom")

    def _removal(self, correspondence: Correspondence) -> TextEdit:
        return self._lines.deletion(correspondence.statement.span)

    def _weakening(self, correspondence: Correspondence, to: Relation) -> list[TextEdit]:
        assert isinstance(correspondence.statement, _Statement)
        row = correspondence.statement.row
        cells = weakened(row, self._columns, self._width, correspondence.kinds, to)
        return [TextEdit(row.span, self._delimiter.join(cells))]


@dataclass(eq=False, slots=True)
class _Statement:
    row: Row
    columns: dict[str, int]

    @property
    def span(self) -> Span:
        return self.row.span

    def name_span(self, side: int) -> Span:
        return self.row.cell_span(self.columns["object_id" if side else "subject_id"])


class _BadRowError(Exception):
    def __init__(
        self, message: str | None, column: int | None = None, code: str = "syntax"
    ) -> None:
        self.message = message
        self.column = column
        self.code = code

    def span_in(self, row: Row) -> Span:
        return row.span if self.column is None else row.cell_span(self.column)


class _Meaning(NamedTuple):
    relation: Relation
    kinds: tuple[Kind, ...] = ()


_MEANINGS = {
    OWL + "equivalentClass": _Meaning(Relation.EQUIVALENT, (Class,)),
    OWL + "equivalentProperty": _Meaning(Relation.EQUIVALENT, (ObjectProperty, DataProperty)),
    OWL + "sameAs": _Meaning(Relation.EQUIVALENT, (NamedIndividual,)),
    RDFS + "subClassOf": _Meaning(Relation.NARROWER, (Class,)),
    SSSOM + "superClassOf": _Meaning(Relation.BROADER, (Class,)),
    RDFS + "subPropertyOf": _Meaning(Relation.NARROWER, (ObjectProperty, DataProperty)),
    SKOS + "exactMatch": _Meaning(Relation.EQUIVALENT),
    SKOS + "broadMatch": _Meaning(Relation.NARROWER),
    SKOS + "narrowMatch": _Meaning(Relation.BROADER),
}
_WITHOUT_MEANING = (
    *(SKOS + name for name in ("closeMatch", "relatedMatch", "mappingRelation", "related")),
    RDFS + "seeAlso",
)
_by_start = attrgetter("start")
_NO_TERM = SSSOM + "NoTermFound"
_REQUIRED = ("subject_id", "predicate_id", "object_id")
_NAMED_SIDES = ("subject_id", "object_id")
_LITERAL_SIDE = re.compile(r"""(?m)^["# ]*+(subject|object)_type *: *["']*(?i:rdfs[ :]literal)\b""")
_OPTIONAL = ("confidence", "predicate_modifier")
_LINE_START = r"(?<![^\r\n])"
_HEADER = re.compile(
    _LINE_START + r'(?!"?[ \t]*#)[^\r\n]*?\b(?:subject|predicate|object)[_ ]id\b[^\r\n]*', re.I
)
_FIRST_ROW = re.compile(_LINE_START + r"[ \t]*+[^#\s][^\r\n]*")
_NOT_IN_NAMES = re.compile(r'[\s"“”]')
_NUMBER = re.compile(r"\+?((?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]+)?)\s*(%?)")
_NO_HEADER = "Expected a row that names the columns: subject_id, predicate_id, object_id."
_NO_CURIE_MAP = (
    "The table has no curie_map, in a commented header or in a .sssom.yml file beside it, "
    "so all rows that need one are left out."
)


def _fault_of_columns(names: list[str], literal_sides: set[str]) -> str | None:
    """A side whose rows may all be literals needs no column of identifiers."""
    for name in (*_REQUIRED, *_OPTIONAL):
        if names.count(name) > 1:
            return f"Two columns are named {name}, so no row is read."
        if name in _OPTIONAL and name not in names:
            for close in difflib.get_close_matches(name, names, n=1, cutoff=0.85):
                return f"The column `{close}` seems meant to be {name}, so no row is read."
        side = name.removesuffix("_id")
        may_be_literal = side in literal_sides or {f"{side}_type", f"{side}_label"} <= set(names)
        is_needed = name in _REQUIRED and not (name in _NAMED_SIDES and may_be_literal)
        if is_needed and name not in names:
            return (
                f"The column {name} is missing, so no row is read. Columns are separated by tabs."
            )
    return None


def _curie(iri: str) -> str:
    name = local_name(iri)
    return next(f"{key}:{name}" for key, value in BUILT_IN_PREFIXES.items() if value + name == iri)
