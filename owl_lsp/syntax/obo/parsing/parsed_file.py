"""The stanzas of a file with their axioms, kept up to date by reading only what an edit touches."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable
from operator import attrgetter
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import Axiom
from owl_lsp.syntax.obo.clauses import Clause, Kind, unescape
from owl_lsp.syntax.obo.mapping import Translation
from owl_lsp.syntax.obo.parsing.problems import warnings_of
from owl_lsp.syntax.obo.scope import Directives, Scope, Typedef
from owl_lsp.syntax.obo.stanzas import Content, Stanza, content_of, cut
from owl_lsp.syntax.source import Delta

if TYPE_CHECKING:
    from owl_lsp.syntax.obo.parsing.embedded import EmbeddedAxioms

by_position = attrgetter("first_line")


class ParsedFile:
    """A text as stanzas. Its state is always that of reading the present text afresh.

    A stanza whose meaning changes is replaced by a new object, even if its text stays.
    """

    def __init__(self, uri: str, text: str) -> None:
        self.uri = uri
        self.stanzas: list[Stanza] = []
        self.scope = Scope(Directives(), {})
        self.header: list[Clause] = []
        self.embedded: list[EmbeddedAxioms] = []
        self.index: dict[Axiom, Stanza | dict[Stanza, None]] = {}
        self.faulty: dict[Stanza, None] = {}
        self.instances: dict[Stanza, None] = {}
        self.prefixes: Counter[str] = Counter()
        self._by_id: dict[tuple[Kind | None, str], list[Stanza]] = {}
        self._typedefs: dict[Stanza, tuple[str, Typedef]] = {}
        self._was_stated: dict[Axiom, bool] = {}
        self._contents: dict[Stanza, Content] = {}
        self.splice(0, 0, text)

    def number_at(self, line: int) -> int:
        return bisect_right(self.stanzas, line, 1, key=by_position) - 1

    def at_line(self, line: int) -> Stanza:
        return self.stanzas[self.number_at(line)]

    def stating(self, axiom: Axiom) -> list[Stanza]:
        found = self.index.get(axiom, {})
        return [found] if isinstance(found, Stanza) else sorted(found, key=by_position)

    def with_same_id(self, stanza: Stanza) -> list[Stanza]:
        """In the order of the file, and with the stanza itself."""
        group = self._by_id.get((stanza.kind, stanza.id or ""), [stanza])
        return sorted(group, key=by_position) if group[1:] else group

    def content(self, stanza: Stanza) -> Content:
        """Clauses take much memory and little time, so only the latest are kept."""
        found = self._contents.get(stanza)
        if found is None:
            if len(self._contents) > _MOST_CONTENTS:
                self._contents.clear()
            found = self._contents[stanza] = content_of(stanza)
        return found

    def translation(self, stanza: Stanza) -> Translation:
        group = self.with_same_id(stanza)
        contents, own = list(map(self.content, group)), group.index(stanza)
        kind = stanza.kind or Kind.TERM
        return Translation(kind, contents[own], self.scope, contents[:own], contents[own + 1 :])

    def splice(self, start: int, stop: int, text: str) -> Delta:
        """Puts a text in the place of `stanzas[start:stop]`."""
        old = self.stanzas[start:stop]
        unchanged = {stanza.text: stanza for stanza in old}
        new = [unchanged.pop(stanza.text, stanza) for stanza in cut(text)]
        self.stanzas[start:stop] = new
        self._renumber(start, start + len(new))
        moved = [group for each in old if (group := self.with_same_id(each))[1:]]
        kept = set(old).intersection(new)
        added = [stanza for stanza in new if stanza not in kept]
        for stanza in old:
            if stanza not in kept:
                self._forget(stanza)
        stale: set[Stanza] = set()
        if start == 0 or any(each.kind is Kind.TYPEDEF for each in (*old, *new)):
            stale = self._update_scope(added)
        for stanza in added:
            self._read(stanza)
        for group in (*moved, *map(self.with_same_id, (*added, *stale))):
            stale.update(group if group[1:] else ())
        self._read_again(stale)
        before, self._was_stated = self._was_stated, {}
        return Delta(
            [axiom for axiom, was in before.items() if not was and axiom in self.index],
            [axiom for axiom, was in before.items() if was and axiom not in self.index],
        )

    def _renumber(self, start: int, stop: int) -> None:
        stanzas = self.stanzas
        line = stanzas[start - 1].first_line + stanzas[start - 1].line_ends if start else 0
        for stanza in stanzas[start:stop]:
            stanza.first_line = line
            line += stanza.line_ends
        if stop < len(stanzas) and (shift := line - stanzas[stop].first_line):
            for stanza in stanzas[stop:]:
                stanza.first_line += shift

    def _update_scope(self, added: Collection[Stanza]) -> set[Stanza]:
        """Returns the older stanzas whose meaning may have changed."""
        for stanza in added:
            if stanza.kind is Kind.TYPEDEF and (content := self.content(stanza)).id:
                self._typedefs[stanza] = content.id.values[0], Typedef.of(content.clauses)
        typedefs: dict[str, Typedef] = {}
        for stanza in sorted(self._typedefs, key=by_position):
            name, typedef = self._typedefs[stanza]
            typedefs[name] = typedefs[name].merged(typedef) if name in typedefs else typedef
        self._read_header()
        earlier, directives = self.scope, Directives.of(self.header)
        has_same_directives = directives._replace(version=earlier.directives.version) == (
            earlier.directives
        )
        if directives == earlier.directives and [*typedefs.items()] == [*earlier.typedefs.items()]:
            return set()
        self.scope = Scope(directives, typedefs)
        older = set(self.stanzas).difference(added)
        changed = self.scope.ids_read_otherwise(earlier) if has_same_directives else None
        if changed is None or directives.view_relation in changed:
            return older
        if not changed:
            return set()
        naming = re.compile("|".join(map(re.escape, changed))).search
        return {stanza for stanza in older if naming(unescape(stanza.text))}

    def _read_header(self) -> None:
        first = self.stanzas[0]
        self.header = self.content(first).clauses if first.kind is Kind.HEADER else []
        earlier, self.embedded = self.embedded, []
        for clause in self.header:
            if clause.tag == "owl-axioms":
                from owl_lsp.syntax.obo.parsing.embedded import EmbeddedAxioms

                line = first.lines[clause.line]
                self.embedded.append(EmbeddedAxioms(self.uri, clause, line, earlier))

    def _read(self, stanza: Stanza, *, is_registered: bool = False) -> None:
        content = self.content(stanza)
        if is_registered:
            translation = self.translation(stanza)
        else:
            translation = Translation(stanza.kind or Kind.TERM, content, self.scope)
            if content.id:
                stanza.id = content.id.values[0]
                self._by_id.setdefault((stanza.kind, stanza.id), []).append(stanza)
        axioms = dict(translation.statements) | translation.implied
        problems = [*content.problems, *warnings_of(stanza.kind, content)]
        stanza.axioms = tuple(axioms)
        if stanza.kind is Kind.HEADER:
            further = (axiom for each in self.embedded for axiom in each.source.axioms)
            stanza.axioms = tuple(dict.fromkeys((*axioms, *further)))
            problems += (problem for each in self.embedded for problem in each.problems())
        stanza.prefixes, stanza.problems = tuple(translation.prefixes), tuple(problems)
        self._enter(stanza)

    def _read_again(self, stale: Iterable[Stanza]) -> None:
        for old in sorted(stale, key=by_position):
            number = self.number_at(old.first_line)
            if self.stanzas[number] is not old:
                continue  # The edit has removed it.
            new = self.stanzas[number] = Stanza(old.text)
            new.first_line, new.id = old.first_line, old.id
            if old in self._typedefs:
                self._typedefs[new] = self._typedefs[old]
            self._forget(old)
            if new.id:
                self._by_id.setdefault((new.kind, new.id), []).append(new)
            self._read(new, is_registered=True)

    def _enter(self, stanza: Stanza) -> None:
        index, was_stated = self.index, self._was_stated
        for axiom in stanza.axioms:
            others = index.setdefault(axiom, stanza)
            if others is stanza:
                was_stated.setdefault(axiom, False)
            elif isinstance(others, Stanza):
                index[axiom] = {others: None, stanza: None}
            else:
                others[stanza] = None
        for prefix in stanza.prefixes:
            self.prefixes[prefix] += 1
        if stanza.problems:
            self.faulty[stanza] = None
        if stanza.kind is Kind.INSTANCE:
            self.instances[stanza] = None

    def _forget(self, stanza: Stanza) -> None:
        for axiom in stanza.axioms:
            others = self.index[axiom]
            if isinstance(others, Stanza) or len(others) == 1:
                del self.index[axiom]
                self._was_stated.setdefault(axiom, True)
            else:
                del others[stanza]
        for prefix in stanza.prefixes:
            self.prefixes[prefix] -= 1
            if not self.prefixes[prefix]:
                del self.prefixes[prefix]
        for table in (self.faulty, self.instances, self._typedefs, self._contents):
            table.pop(stanza, None)
        if stanza.id:
            key = stanza.kind, stanza.id
            self._by_id[key] = [each for each in self._by_id[key] if each is not stanza]
            if not self._by_id[key]:
                del self._by_id[key]


_MOST_CONTENTS = 64
