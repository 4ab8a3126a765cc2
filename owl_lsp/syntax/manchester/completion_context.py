"""What can follow the first tokens of a Manchester item, for errors and completion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.syntax.manchester.keywords import (
    ANNOTATIONS,
    CHARACTERISTICS,
    FACETS,
    FRAME_KEYWORDS,
    HEADS,
    OPERATORS,
    READ_ONLY_SECTIONS,
    RESTRICTIONS,
    SECTIONS,
    TOP_LEVEL_KEYWORDS,
    SectionRule,
    Shape,
)
from owl_lsp.syntax.manchester.leaves import Leaves
from owl_lsp.syntax.manchester.tokens import SPELLINGS, Token
from owl_lsp.syntax.text.grammars import terminals_after
from owl_lsp.syntax.text.scope import Scope
from owl_lsp.syntax.text.wording import Next

END_OF_ITEM = "a new section"

_PROPERTIES = (ex.ObjectProperty, ex.DataProperty)
_CLASS_EXPRESSION = Next(["a class expression"], (), (ex.Class, *_PROPERTIES))
_DATA_RANGE = Next(["a data range"], (), (ex.Datatype,))
_LITERAL = Next(['a literal such as "text" or 5'])
_NAMES: dict[Any, Next] = {
    ex.Class: _CLASS_EXPRESSION,
    ex.Datatype: _DATA_RANGE,
    ex.ObjectProperty: Next(["an object property"], (), (ex.ObjectProperty,)),
    ex.DataProperty: Next(["a data property"], (), (ex.DataProperty,)),
    ex.AnnotationProperty: Next(["an annotation property"], (), (ex.AnnotationProperty,)),
    ex.NamedIndividual: Next(["an individual"], (), (ex.NamedIndividual,)),
    ex.IRI: Next(["an IRI"], (), (ex.Entity,)),
}
_CLOSERS = {"RPAR": "`)`", "RSQB": "`]`", "RBRACE": "`}`", "ARROW": "`->`"}


def next_after_frames(tokens: Sequence[Token], scope: Scope) -> Next:
    """The tokens are all those of a text, and the keywords that take a colon are included."""
    frame, rule, words = _open_item(tokens)
    sections = (each for each in SECTIONS.get(frame, ()) if (frame, each) not in READ_ONLY_SECTIONS)
    later = [f"{keyword}:" for keyword in (*sections, *FRAME_KEYWORDS)]
    if frame not in HEADS:
        later = [f"{keyword}:" for keyword in (*TOP_LEVEL_KEYWORDS, "Annotations")]
    if rule is None:
        return Next((), later)
    expected = next_after(words, rule, scope)
    if not words:
        return expected._replace(keywords=[*expected.keywords, "Annotations:"])
    if END_OF_ITEM in expected.descriptions or not expected.descriptions:
        operators = () if rule.shape is Shape.SUBJECT else expected.keywords
        return expected._replace(keywords=[*operators, *later])
    return expected


def _open_item(tokens: Sequence[Token]) -> tuple[str, SectionRule | None, list[str]]:
    """The last frame's keyword, the rule of the last item, and the words of that item."""
    frame = ""
    rules: list[SectionRule] = []
    words: list[str] = []
    brackets = 0
    for token in tokens:
        word = token.group()
        brackets = (brackets if words else 0) + (word in ("[", "{")) - (word in ("]", "}"))
        keyword = SPELLINGS.get(word[:-1].lower(), word) if token.lastgroup == "keyword" else None
        if len(rules) > 1 and len(words) == 2 and word != ",":
            rules.pop()
            words = []
        if keyword == "Annotations" and rules and not words:
            rules.append(ANNOTATIONS)
        elif keyword is not None or token.lastgroup == "functional":
            if keyword is None or keyword in TOP_LEVEL_KEYWORDS:
                frame = keyword or ""
            known = {"Annotations": ANNOTATIONS, **HEADS, **SECTIONS.get(frame, {})}
            rules, words = [known[keyword]] if keyword in known else [], []
        elif word == "," and rules and not rules[-1].is_one_item and brackets <= 0:
            words = []
        else:
            words.append(word)
    if len(rules) > 1 and len(words) == 2:
        return frame, rules[-2], []
    return frame, rules[-1] if rules else None, words


def next_after(words: Sequence[str], rule: SectionRule, scope: Scope) -> Next:
    """No descriptions mean that the words already break the grammar."""
    terminals = terminals_after("manchester", rule.start, " ".join(words))
    leaves = Leaves(scope, 0)
    if words[-1:] and words[-1].lower() == "inverse" and _is_operator(words, rule, leaves):
        return _NAMES[ex.ObjectProperty]
    keywords = [word for word in OPERATORS if word.upper() in terminals]
    if words and leaves.is_a(words[-1], ex.Class) and not _is_property(words[-1], leaves):
        keywords = [word for word in keywords if word not in (*RESTRICTIONS, "onlysome", "Self")]
    descriptions: list[str] = []
    kinds: Sequence[type[ex.Entity]] = ()
    if "NAME" in terminals:
        name = _name_after(words, rule, terminals, leaves)
        descriptions += name.descriptions
        keywords += name.keywords
        kinds = name.kinds
    elif "COUNT" in terminals:
        descriptions.append("a whole number")
    elif "LPAR" in terminals:
        descriptions.append("`(`")
    elif keywords and not (rule.shape is Shape.SUBJECT and len(words) == 1):
        descriptions.append(f"an operator such as `{'and' if 'and' in keywords else keywords[0]}`")
    descriptions += [closer for terminal, closer in _CLOSERS.items() if terminal in terminals]
    if "COMMA" in terminals or ("$END" in terminals and not rule.is_one_item):
        descriptions.append("a comma")
    if "$END" in terminals:
        descriptions.append(END_OF_ITEM)
    return Next(descriptions, keywords, kinds)


def _is_operator(words: Sequence[str], rule: SectionRule, leaves: Leaves) -> bool:
    """With nothing after it, the grammar takes `inverse` for a name."""
    fits = "INVERSE" in terminals_after("manchester", rule.start, " ".join(words[:-1]))
    return fits and not leaves.is_a(words[-1], ex.Class) and not _is_property(words[-1], leaves)


def _is_property(word: str, leaves: Leaves) -> bool:
    return any(leaves.is_a(word, kind) for kind in _PROPERTIES)


def _name_after(
    words: Sequence[str], rule: SectionRule, terminals: set[str], leaves: Leaves
) -> Next:
    if "COMPARISON" in terminals:
        return Next(["a facet such as `>=` or `length`"], list(FACETS))
    if "inverse" in [word.lower() for word in words[-2:] if word != "("][-1:]:
        return _NAMES[ex.ObjectProperty]
    match rule.shape:
        case Shape.SUBJECT if rule.holds is ex.Class and not words:
            return Next(["a class name"], (), (ex.Class,))
        case Shape.CHARACTERISTIC:
            return Next(["a characteristic such as `Functional`"], list(CHARACTERISTICS))
        case Shape.ANNOTATION if words:
            return Next(["a literal or an IRI"], (), (ex.Entity,))
        case Shape.RULE if "VARIABLE" in terminals:
            return Next(["a variable such as `?x`"], (), (ex.NamedIndividual,))
        case Shape.RULE:
            return Next(["an atom such as `Name(?x)`"], (), _CLASS_EXPRESSION.kinds)
        case Shape.FACT if "LITERAL" in terminals:
            return (
                _LITERAL if leaves.is_a(words[-1], ex.DataProperty) else _NAMES[ex.NamedIndividual]
            )
    if rule.shape is Shape.FACT or rule.axiom is ax.HasKey or rule.start == "properties":
        return Next(["a property"], (), _PROPERTIES)
    if rule.holds not in (ex.Class, ex.Datatype):
        return _NAMES[rule.holds]
    is_data = rule.holds is ex.Datatype or _is_in_data_filler(words, leaves)
    if "LITERAL" in terminals:
        is_facet_value = words[-1] in FACETS
        return _LITERAL if is_data or is_facet_value else _NAMES[ex.NamedIndividual]
    return _DATA_RANGE if is_data else _CLASS_EXPRESSION


def _is_in_data_filler(words: Sequence[str], leaves: Leaves) -> bool:
    levels = [False]
    is_data = False
    for previous, word in zip(("", *words), words, strict=False):
        if word in ("(", "{", "["):
            levels.append(is_data)
        elif word in (")", "}", "]") and len(levels) > 1:
            levels.pop()
        elif word.lower() in RESTRICTIONS and previous:
            is_data = leaves.is_a(previous, ex.DataProperty)
        elif word.lower() in ("and", "or", "that", ","):
            is_data = levels[-1]
    return is_data
