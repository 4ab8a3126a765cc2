"""Reads XML Schema's regular expressions, and the language ranges of RFC 4647."""

from __future__ import annotations

import re
from functools import lru_cache

from owl_lsp.reasoning.datatypes import characters
from owl_lsp.reasoning.datatypes.characters import XML_CHARACTERS, Characters, listed, without
from owl_lsp.reasoning.datatypes.languages import Language, either, one_of, repeated, sequence

_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t"} | {each: each for each in "\\|.?*+(){}-[]^"}
_DEEPEST_NESTING = 50

# Python has no table of Unicode blocks, so a pattern that names any other is not understood.
_BLOCKS = {
    "IsBasicLatin": (0x0, 0x80),
    "IsLatin-1Supplement": (0x80, 0x100),
    "IsLatinExtended-A": (0x100, 0x180),
    "IsLatinExtended-B": (0x180, 0x250),
    "IsGreek": (0x370, 0x400),
    "IsGreekandCoptic": (0x370, 0x400),
    "IsCyrillic": (0x400, 0x500),
    "IsHebrew": (0x590, 0x600),
    "IsArabic": (0x600, 0x700),
    "IsDevanagari": (0x900, 0x980),
    "IsThai": (0xE00, 0xE80),
    "IsHiragana": (0x3040, 0x30A0),
    "IsKatakana": (0x30A0, 0x3100),
    "IsCJKUnifiedIdeographs": (0x4E00, 0xA000),
    "IsHangulSyllables": (0xAC00, 0xD7B0),
}


@lru_cache(maxsize=1024)
def language_of_pattern(pattern: str) -> Language:
    """Raises `ValueError` for what is no pattern."""
    reader = _Reader(pattern)
    language = reader.branches(0)
    if reader.peek():
        raise ValueError("unbalanced parenthesis")
    return language


def language_tags() -> Language:
    return language_of_pattern("[a-z]{1,8}(-[a-z0-9]{1,8})*")


def tags_in_range(language_range: str) -> Language:
    """The tags that match by extended filtering. Raises `ValueError` for what is no range."""
    if not re.fullmatch(r"([a-zA-Z]{1,8}|\*)(-([a-zA-Z0-9]{1,8}|\*))*", language_range):
        raise ValueError("not a language range")
    first, *others = language_range.lower().split("-")
    skipping = "".join(f"(-[a-z0-9]{{2,}})*-{subtag}" for subtag in others if subtag != "*")
    return language_of_pattern(("[a-z]+" if first == "*" else first) + skipping + "(-[a-z0-9]+)*")


class _Reader:
    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._position = 0

    def peek(self, length: int = 1) -> str:
        return self._pattern[self._position : self._position + length]

    def branches(self, depth: int) -> Language:
        if depth > _DEEPEST_NESTING:
            raise ValueError("nested too deeply")
        options: list[list[Language]] = [[]]
        while self.peek() not in ("", ")"):
            if self._skip("|"):
                options.append([])
            else:
                options[-1].append(self._quantified(self._atom(depth)))
        return either(sequence(*pieces) for pieces in options)

    def _atom(self, depth: int) -> Language:
        character = self._take()
        if character == "(":
            group = self.branches(depth + 1)
            self._take()
            return group
        if character == "[":
            return one_of(self._character_class(depth))
        if character == ".":
            return one_of(without(XML_CHARACTERS, listed("\n\r")))
        if character in "?*+{}]":
            raise ValueError(f"misplaced {character}")
        found = self._escape() if character == "\\" else character
        return one_of(listed(found) if isinstance(found, str) else found)

    def _quantified(self, atom: Language) -> Language:
        if self.peek() in _QUANTIFIERS:
            return repeated(atom, *_QUANTIFIERS[self._take()])
        if not self._skip("{"):
            return atom
        match = re.fullmatch("([0-9]+)(,?)([0-9]*)", self._until_brace())
        if match is None:
            raise ValueError("not a quantity")
        least = int(match[1])
        most = int(match[3]) if match[3] else None if match[2] else least
        if most is not None and most < least:
            raise ValueError("a quantity runs backwards")
        return repeated(atom, least, most)

    def _character_class(self, depth: int) -> Characters:
        negated = self._skip("^")
        members = [self._class_member()]
        while self.peek() != "]" and self.peek(2) != "-[":
            members.append(self._class_member())
        found = characters.union(*members)
        if negated:
            found = without(XML_CHARACTERS, found)
        if depth < _DEEPEST_NESTING and self._skip("-["):
            found = without(found, self._character_class(depth + 1))
        if not self._skip("]"):
            raise ValueError("unclosed character class")
        return found

    def _class_member(self) -> Characters:
        first = self._class_character()
        if not isinstance(first, str):
            return first
        if self.peek(2) in ("-]", "-[") or self.peek(3) == "--[" or not self._skip("-"):
            return listed(first)
        last = self._class_character()
        if not isinstance(last, str) or last < first:
            raise ValueError("not a range of characters")
        return ord(first), ord(last) + 1

    def _class_character(self) -> str | Characters:
        character = self._take()
        if character in "[]":
            raise ValueError(f"misplaced {character}")
        return self._escape() if character == "\\" else character

    def _escape(self) -> str | Characters:
        letter = self._take()
        if letter in _ESCAPED:
            return _ESCAPED[letter]
        if letter in "pP" and self._skip("{"):
            found = _property(self._until_brace())
        else:
            found = _named_set(letter.lower())
        return without(XML_CHARACTERS, found) if letter.isupper() else found

    def _until_brace(self) -> str:
        end = self._pattern.index("}", self._position)
        text = self._pattern[self._position : end]
        self._position = end + 1
        return text

    def _take(self) -> str:
        character = self.peek()
        if not character:
            raise ValueError("the pattern ends too soon")
        self._position += 1
        return character

    def _skip(self, text: str) -> bool:
        found = self.peek(len(text)) == text
        self._position += found * len(text)
        return found


def _property(name: str) -> Characters:
    found = _BLOCKS.get(name) or characters.category(name)
    if found is None:
        raise ValueError(f"unknown character property {name}")
    return found


def _named_set(letter: str) -> Characters:
    match letter:
        case "s":
            return listed(" \t\n\r")
        case "i":
            return characters.NAME_START
        case "c":
            return characters.NAME
        case "d":
            return _property("Nd")
        case "w":
            return without(XML_CHARACTERS, characters.union(*map(_property, "PZC")))
    raise ValueError(f"unknown escape {letter}")
