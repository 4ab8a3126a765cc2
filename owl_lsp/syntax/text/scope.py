"""What the names and literals in one document stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, Final, Protocol

from owl_lsp.model.expressions import AnonymousIndividual, Entity, Literal
from owl_lsp.model.interning import TABLES
from owl_lsp.model.vocabulary import PLAIN_LITERAL, STANDARD_PREFIXES, XSD_STRING
from owl_lsp.syntax.manchester.keywords import BARE_CLASSES, BARE_DATATYPES
from owl_lsp.syntax.source import NameContext
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.text.wording import quoted

__all__ = ["Knowledge", "NameContext", "Scope", "unquote"]

_ESCAPE = re.compile(r"\\(.)")
_STRING_ESCAPE = re.compile(r'\\(["\\])')
_LITERALS: Final = TABLES[Literal]


class Knowledge(Protocol):
    """The questions on which the meaning of Manchester syntax depends."""

    def is_a(self, iri: str, kind: type[Entity]) -> bool: ...

    def labelled(self, label: str) -> tuple[str, ...]: ...


class Scope:
    """Resolves tokens. `resolve` is asked first about each name without a known prefix."""

    def __init__(
        self,
        uri: str,
        prefixes: Mapping[str, str],
        knowledge: Knowledge,
        resolve: Callable[[str], str | None] | None = None,
    ) -> None:
        self.uri = uri
        self.prefixes = {**STANDARD_PREFIXES, **prefixes}
        self.knowledge = knowledge
        self.memo: dict[Any, Any] = {}
        """Readers keep here what depends on the prefixes alone."""
        self._resolve = resolve

    def iri(self, written: str) -> str:
        """The IRI of a name in any form. A `ParseError` from here has no position yet."""
        if written[0] == "<":
            return written[1:-1]
        prefix, colon, local = written.partition(":")
        if self._resolve is not None and not (colon and prefix in self.prefixes):
            resolved = self._resolve(unquote(written) if written[0] == "'" else written)
            if resolved is not None:
                return resolved
        if written[0] == "'":
            return self._iri_of_label(unquote(written))
        if not colon:
            prefix, local = "", written
        namespace = self.prefixes.get(prefix)
        if namespace is None:
            raise self._unknown_prefix(prefix, written)
        return namespace + (_ESCAPE.sub(r"\1", local) if "\\" in local else local)

    def class_iri(self, written: str) -> str:
        is_built_in = written in BARE_CLASSES and self._resolve is None
        return BARE_CLASSES[written] if is_built_in else self.iri(written)

    def datatype_iri(self, written: str) -> str:
        return BARE_DATATYPES.get(written) or self.iri(written)

    def anonymous(self, written: str) -> AnonymousIndividual:
        return AnonymousIndividual(written[2:], self.uri)

    def literal(self, written: str) -> Literal:
        """A quoted literal, with its language or datatype."""
        close = written.rfind('"')
        lexical, suffix = written[1:close], written[close + 1 :].lstrip()
        if "\\" in lexical:
            lexical = _STRING_ESCAPE.sub(r"\1", lexical)
        if "\r" in lexical:
            lexical = LINE_END.sub("\n", lexical)
        if not suffix:
            return _literal(lexical, XSD_STRING, "")
        if suffix[0] == "@":
            return _literal(lexical, PLAIN_LITERAL, suffix[1:].lower())
        datatype = self.datatype_iri(suffix[2:].lstrip())
        if datatype != PLAIN_LITERAL:
            return _literal(lexical, datatype, "")
        text, _, language = lexical.rpartition("@") if "@" in lexical else (lexical, "", "")
        return _literal(text, PLAIN_LITERAL if language else XSD_STRING, language.lower())

    def _iri_of_label(self, label: str) -> str:
        found = self.knowledge.labelled(label)
        if len(found) == 1:
            return found[0]
        if found:
            raise ParseError(
                f"Both <{found[0]}> and <{found[1]}> have the label {quoted(label)}. "
                "Write the name of the one you mean."
            )
        # Protégé also puts quotes round a local name that has unusual characters.
        if "" in self.prefixes and self.knowledge.is_a(self.prefixes[""] + label, Entity):
            return self.prefixes[""] + label
        raise ParseError(f"No entity has the label {quoted(label)}.")

    def _unknown_prefix(self, prefix: str, written: str) -> ParseError:
        if ":" not in written and self._resolve is not None:
            return ParseError(f"No entity has the name or label {quoted(written)}.")
        if written.startswith(f"{prefix}://"):
            return ParseError("A full IRI needs angle brackets: write it between `<` and `>`.")
        if prefix:
            return ParseError(f"The prefix {quoted(prefix + ':')} is not declared.", prefix=prefix)
        return ParseError(
            f"The default prefix `:`, which {quoted(written)} needs, is not declared.", prefix=""
        )


def _literal(lexical: str, datatype: str, language: str) -> Literal:
    literal: Literal = _LITERALS.term((lexical, datatype, language))
    return literal


def unquote(label: str) -> str:
    return _ESCAPE.sub(r"\1", label[1:-1])
