"""What can follow the first tokens of a functional statement, for errors and completion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.functional import forms
from owl_lsp.syntax.functional.forms import AXIOM_KEYWORDS, FORMS, KEYWORDLESS_FORMS, Form
from owl_lsp.syntax.text.wording import Next


@dataclass
class _Call:
    keyword: str
    form: Form | None
    count: int = 0


_STATEMENT = Next(
    ["an axiom such as `SubClassOf(...)`"], (*AXIOM_KEYWORDS, *forms.HEADER_KEYWORDS, "Annotation")
)


def next_after_statements(words: Sequence[str]) -> Next:
    """The words may begin with whole or broken statements."""
    start = depth = 0
    for index, word in enumerate(words):
        if word in _STATEMENT.keywords and (word != "Annotation" or depth == 0):
            start, depth = index, 0
        elif word == "(" and words[index - 1] != "Ontology":
            depth += 1
        elif word == ")":
            depth = max(depth - 1, 0)
    return next_after(words[start:]) if depth else _STATEMENT


def next_after(words: Sequence[str]) -> Next:
    if not words:
        return _STATEMENT
    if words[-1] in FORMS or words[-1] in forms.HEADER_KEYWORDS:
        return Next(["`(`"])
    if words[0] == "Prefix":
        return Next(["a prefix declaration such as `Prefix(ex:=<http://example.org/>)`"])
    calls = _open_calls(words)
    if not calls or words[0] == "Ontology":
        return _STATEMENT
    return _next_in(calls[-1])


def _open_calls(words: Sequence[str]) -> list[_Call]:
    calls: list[_Call] = []
    for previous, word in zip(("", *words), words, strict=False):
        if word == "(":
            form = FORMS.get(previous)
            if form is None and calls and calls[-1].keyword == "HasKey":
                form = KEYWORDLESS_FORMS["object_keys" if calls[-1].count == 1 else "data_keys"]
            calls.append(_Call(previous, form))
        elif word == ")":
            if calls and calls.pop().keyword != "Annotation" and calls:
                calls[-1].count += 1
        elif calls and word not in FORMS:
            calls[-1].count += 1
    return calls


def _next_in(call: _Call) -> Next:
    if call.form is None:
        return Next(["`)`"])
    sort = call.form.sort_at(call.count)
    if sort is None:
        return Next([f"`)` to close `{call.keyword}`"])
    if sort is forms.FACET and call.count % 2 == 0:
        return Next([forms.LITERAL.description])
    keywords = forms.keywords_of(sort)
    if call.count == 0 and call.keyword in (*AXIOM_KEYWORDS, "Annotation"):
        keywords.append("Annotation")
    closing = ["`)`"] if call.count >= call.form.least else []
    kinds: list[type[Entity]] = []
    if sort.named is not None and call.keyword not in ("Import", "Variable"):
        kinds = [sort.named if issubclass(sort.named, Entity) else Entity]
    return Next([sort.description, *closing], keywords, kinds)
