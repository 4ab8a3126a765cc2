"""How terms read for users: Manchester syntax, with labels and without namespaces."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.presentation.markup import Run
from owl_lsp.model.axioms import Atom, DLSafeRule, Variable
from owl_lsp.model.expressions import Entity, Literal, signature
from owl_lsp.model.terms import Path, Term, subterms, with_parts
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES, local_name
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.names import Names, quote_label
from owl_lsp.syntax.render.term_text import render, render_segments
from owl_lsp.workspace.project import Project

_OPAQUE = re.compile(r"\d{3}")
_STRUCK_END = 60
_FILE_SUFFIX = re.compile(r"\.(owl|ofn|omn|owx|rdf|ttl)$")


class Naming:
    """Writes terms with the names that users know them by.

    Two entities never read the same: by default in the whole project, and after `among` in the
    terms that are shown together. It remembers labels, so it serves until one changes.
    """

    def __init__(
        self,
        project: Project,
        languages: Sequence[str] = (),
        ambiguous: frozenset[str] | None = None,
    ) -> None:
        self._project = project
        self._languages = tuple(languages) or project.config.languages
        self.ambiguous = ambiguous
        """The IRIs that get a prefix. With None, all do that have a namesake in the project."""
        self._short: dict[str, str] = {}
        self._written: dict[str, str] = {}
        self._names = Names({}, self._write)

    def name(self, entity: Entity) -> str:
        return self._names.of(entity.iri)

    def short_name(self, entity: Entity) -> str:
        """Without the prefix that may tell it from a namesake."""
        iri = entity.iri
        return self.name(entity) if iri.startswith(RESERVED_NAMESPACES) else self._short_name(iri)

    def text(self, term: Term) -> str:
        shown = (
            _with_short_variables(term) if isinstance(term, DLSafeRule | Atom | Variable) else term
        )
        return render(shown, Format.MANCHESTER, self._names)

    def sentence(self, words: Sentence) -> str:
        return "".join(word if isinstance(word, str) else self.text(word) for word in words)

    def runs(self, term: Term, struck: Collection[Path] = ()) -> tuple[Run, ...]:
        """An operand that is struck out takes one `and`, `or` or comma with it."""
        if not struck:
            return (Run(self.text(term)),)
        struck = set(struck)
        segments = render_segments(term, Format.MANCHESTER, self._names)
        marks = [
            any(path[:length] in struck for length in range(len(path) + 1))
            for _, path, _ in segments
        ]
        has_kept_operand: set[Path] = set()
        for number, (text, path, _) in enumerate(segments[1:-1], 1):
            if not marks[number] and text.strip() in ("and", "or", ","):
                before, after = (segments[number + step].path[: len(path) + 1] for step in (-1, 1))
                if before not in struck:
                    has_kept_operand.add(path)
                marks[number] = after in struck or path not in has_kept_operand
        groups = groupby(zip(segments, marks, strict=True), lambda pair: pair[1])
        texts = (("".join(segment.text for segment, _ in group), mark) for mark, group in groups)
        return tuple(Run(_shortened(text) if mark else text, mark) for text, mark in texts)

    def among(self, terms: Iterable[Term]) -> Naming:
        """A naming for a view of these terms, in which only namesakes have a prefix."""
        iris = {entity.iri for term in terms for entity in signature(term)}
        short = {i: self._short_name(i) for i in iris if not i.startswith(RESERVED_NAMESPACES)}
        counts = Counter(short.values())
        ambiguous = frozenset(iri for iri, name in short.items() if counts[name] > 1)
        if self.ambiguous is not None and ambiguous <= self.ambiguous:
            return self
        naming = Naming(self._project, self._languages, ambiguous | (self.ambiguous or frozenset()))
        naming._short = self._short
        return naming

    def _write(self, iri: str) -> str | None:
        if iri.startswith(RESERVED_NAMESPACES):
            return None
        if iri not in self._written:
            self._written[iri] = self._choose(iri)
        return self._written[iri]

    def _choose(self, iri: str) -> str:
        name, local = self._short_name(iri), local_name(iri)
        if self.ambiguous is not None and iri not in self.ambiguous:
            return name
        candidates = self.ambiguous or self._project.iris_called(self._label(iri) or local)
        namesakes = [each for each in candidates if each != iri and self._short_name(each) == name]
        if not namesakes:
            return name
        prefix = self._prefix(iri)
        alike = [each for each in namesakes if self._prefix(each) == prefix]
        if not alike:
            return f"{prefix}:{name}"
        if any(local_name(each) == local for each in alike):
            return f"<{iri}>"
        return f"{name} ({prefix}:{local})"

    def _short_name(self, iri: str) -> str:
        if iri not in self._short:
            label = self._label(iri)
            self._short[iri] = quote_label(label) if label else local_name(iri)
        return self._short[iri]

    def _label(self, iri: str) -> str | None:
        """A name that is a word says more than a label in a language that nobody asked for."""
        label = self._project.label(iri, self._languages)
        if label is None or _OPAQUE.search(local_name(iri)):
            return label
        wanted = {"", "en", *(tag.lower().partition("-")[0] for tag in self._languages)}
        languages = {
            value.language.partition("-")[0]
            for each in self._project.annotations(iri)
            if isinstance(value := each.value, Literal) and value.lexical == label
        }
        return label if languages & wanted else None

    def _prefix(self, iri: str) -> str:
        """The prefix that some file declares, or else the last word of the namespace."""
        namespace = iri.removesuffix(local_name(iri))
        for source in self._project.sources.values():
            for name, declared in source.prefixes.items():
                if name and declared == namespace:
                    return name
        return _FILE_SUFFIX.sub("", local_name(namespace.rstrip("#/:")))


def _with_short_variables(term: Term) -> Term:
    """They read as `?x`, unless two of them would."""
    from owl_lsp.syntax.manchester.keywords import VARIABLES

    variables = {part for part in subterms(term) if isinstance(part, Variable)}
    if len({local_name(each.iri) for each in variables}) < len(variables):
        return term

    def shortened(part: Term) -> Term:
        if isinstance(part, Variable):
            return Variable(VARIABLES + local_name(part.iri))
        return with_parts(part, [*map(shortened, part.parts)]) if part.parts else part

    return shortened(term)


def _shortened(struck: str) -> str:
    """Thousands of irrelevant operands would hide the few that matter."""
    if len(struck) <= 3 * _STRUCK_END:
        return struck
    head, tail = struck[:_STRUCK_END].rpartition(" ")[0], struck[-_STRUCK_END:].partition(" ")[2]
    return f"{head} ... {tail}"
