"""From OBO ids to IRIs and back, which depends on the header and on the Typedef stanzas."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple
from urllib.parse import unquote

from owl_lsp.model.expressions import AnnotationProperty, ObjectProperty
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from owl_lsp.syntax.obo.clauses import Clause
from owl_lsp.syntax.obo.tags import OBO, OBO_IN_OWL, VOCABULARY
from owl_lsp.syntax.source import Header


class Directives(NamedTuple):
    """What the header says about how stanzas are read. Of a repeated tag, the first counts."""

    ontology: str | None = None
    version: str | None = None
    default_namespace: str | None = None
    view_relation: str | None = None
    idspaces: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, clauses: Iterable[Clause]) -> Directives:
        first: dict[str, str | None] = {}
        idspaces = []
        for clause in clauses:
            first.setdefault(clause.tag, clause.values[0] or None)
            if clause.tag == "idspace":
                idspaces.append((clause.values[0], clause.values[1]))
        tags = ("ontology", "data-version", "default-namespace", "logical-definition-view-relation")
        ontology, version, namespace, view = map(first.get, tags)
        return cls(ontology, version, namespace, view, tuple(idspaces))

    @property
    def header(self) -> Header:
        name, version = self.ontology, self.version
        if name is None:
            return Header()
        iri = name if ":" in name else f"{OBO}{name}.owl"
        return Header(iri, version and f"{OBO}{name}/{version}/{name}.owl")


class Typedef(NamedTuple):
    """What the Typedef stanzas of one id say about how that id is read elsewhere."""

    xrefs: tuple[str, ...] = ()
    is_metadata: bool = False
    is_class_level: bool = False

    @classmethod
    def of(cls, clauses: Iterable[Clause]) -> Typedef:
        pairs = [(clause.tag, clause.values[0]) for clause in clauses]
        xrefs = tuple(value for tag, value in pairs if tag == "xref" and value)
        return cls(xrefs, ("is_metadata_tag", "true") in pairs, ("is_class_level", "true") in pairs)

    def merged(self, later: Typedef) -> Typedef:
        return Typedef(
            self.xrefs + later.xrefs,
            self.is_metadata or later.is_metadata,
            self.is_class_level or later.is_class_level,
        )


class Relation(NamedTuple):
    """What an id means where a relation is expected."""

    property: ObjectProperty
    is_metadata: bool
    is_class_level: bool


class Scope:
    """The meaning of every id in one file. It never changes: an edit makes a new one."""

    def __init__(self, directives: Directives, typedefs: Mapping[str, Typedef]) -> None:
        self.directives = directives
        self.typedefs = typedefs
        self.idspaces = dict(directives.idspaces)
        self._default_space = f"{OBO}{directives.ontology or 'TEMP'}#"
        self._relations: dict[str, Relation] = {}
        self._metadata = {
            self._property_iri(name) for name, typedef in typedefs.items() if typedef.is_metadata
        }

    def iri(self, name: str) -> str:
        if name in self.typedefs and ":" not in name:
            name = self.expansion(name)
        prefix, colon, local = name.partition(":")
        if not colon:
            return self._default_space + _encoded(name)
        if prefix in _SCHEMES:
            return name
        namespace = _BUILT_IN.get(prefix) or self.idspaces.get(prefix)
        if namespace is None:
            namespace = f"{OBO}{prefix}_#" if "_" in local else f"{OBO}{prefix}_"
        return namespace + _encoded(local)

    def expansion(self, name: str) -> str:
        """The xref that a shorthand such as `part_of` stands for; else the id itself."""
        typedef = None if ":" in name else self.typedefs.get(name)
        xrefs = [each for each in typedef.xrefs if each != name] if typedef else []
        preferred = [each for each in xrefs if each.startswith(("RO", "BFO"))]
        return preferred[-1] if preferred else xrefs[0] if xrefs else name

    def relation(self, name: str) -> Relation:
        found = self._relations.get(name)
        if found is None:
            found = self._relations[name] = Relation(
                ObjectProperty(self._property_iri(name)),
                self.iri(name) in self._metadata,
                self.typedefs.get(name, Typedef()).is_class_level,
            )
        return found

    def annotation_property(self, name: str) -> AnnotationProperty:
        return AnnotationProperty(self.relation(name).property.iri)

    def tag_property(self, tag: str) -> AnnotationProperty:
        """For a tag, or for the key of a qualifier."""
        if tag in VOCABULARY:
            return AnnotationProperty(VOCABULARY[tag][0])
        name = self.expansion(tag)
        return AnnotationProperty(self.iri(name) if ":" in name else OBO_IN_OWL + _encoded(name))

    def prefix_iri(self, prefix: str) -> str | None:
        """The namespace of the usual ids with this prefix; None if it is the scheme of an IRI."""
        return None if prefix in _SCHEMES else self.iri(prefix + ":")

    def ids_of(self, iri: str) -> Iterator[str]:
        """The ids that may stand for an IRI, best first. The caller checks them."""
        yield from (name for name in self.typedefs if self.relation(name).property.iri == iri)
        spaces = sorted({**self.idspaces, **_BUILT_IN}.items(), key=lambda pair: -len(pair[1]))
        for prefix, namespace in spaces:
            if iri.startswith(namespace):
                yield f"{prefix}:{unquote(iri[len(namespace) :])}"
        if iri.startswith(self._default_space):
            yield unquote(iri[len(self._default_space) :])
        if usual := _OBO_IRI.fullmatch(iri):
            yield f"{usual[1]}:{unquote(usual[2] or usual[3])}"
        yield iri

    def id_of(self, iri: str, *, is_relation: bool) -> str | None:
        """None if OWL API would read no id as this IRI."""
        for name in self.ids_of(iri):
            meaning = self.relation(name).property.iri if is_relation else self.iri(name)
            if meaning == iri and _WRITABLE_ID.fullmatch(name):
                return name
        return None

    def ids_read_otherwise(self, earlier: Scope) -> set[str]:
        """Where only the typedefs differ: the ids whose meaning does."""
        names = {*earlier._relations, *earlier.typedefs, *self.typedefs}
        return {name for name in names if self._meaning(name) != earlier._meaning(name)}

    def _meaning(self, name: str) -> object:
        is_metadata = self.typedefs.get(name, Typedef()).is_metadata
        return self.relation(name), self.expansion(name), is_metadata

    def _property_iri(self, name: str) -> str:
        """An xref to the Relation Ontology wins even over a prefixed id."""
        xrefs = self.typedefs.get(name, Typedef()).xrefs
        return self.iri(next((each for each in xrefs if each.startswith("RO:")), name))


_SCHEMES = ("http", "https", "ftp", "urn")
_BUILT_IN = {prefix: iri for prefix, iri in STANDARD_PREFIXES.items() if prefix != "xml"}
_OBO_IRI = re.compile(re.escape(OBO) + r"([\w.-]+)_(?:#(.+)|([^_#/]+))")
_WRITABLE_ID = re.compile(r"(?!\[)\S+")
_UNSAFE = re.compile(r"[^A-Za-z0-9.*_-]")


def _encoded(local: str) -> str:
    """As Java's URLEncoder does for ASCII."""
    if local.isascii() and local.isalnum():
        return local
    return _UNSAFE.sub(lambda bad: f"%{ord(bad[0]):02X}" if bad[0].isascii() else "%3F", local)
