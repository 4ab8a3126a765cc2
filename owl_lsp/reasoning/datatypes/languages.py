"""Regular languages with intersection and complement, run by Brzozowski's derivatives."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any
from weakref import WeakValueDictionary

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.reasoning.datatypes.characters import Characters, has

TOO_COMPLEX = "a datatype's pattern is too complex"

_MOST_OPERANDS = 2000


class _Kind(Enum):
    CHARACTER = auto()
    SEQUENCE = auto()
    REPETITION = auto()
    UNION = auto()
    INTERSECTION = auto()
    COMPLEMENT = auto()


class Language:
    """An interned expression, and so a state of an automaton that is built as it is used."""

    __slots__ = ("__weakref__", "_derivatives", "_kind", "_parts", "nullable")

    def __init__(self, kind: _Kind, parts: Any, nullable: bool) -> None:
        self._kind = kind
        self._parts = parts
        self._derivatives: dict[str, Language] = {}
        self.nullable = nullable

    def __and__(self, other: Language) -> Language:
        return _junction(_Kind.INTERSECTION, (self, other), ANY_WORD, NO_WORD)

    def __or__(self, other: Language) -> Language:
        return either((self, other))

    def __invert__(self) -> Language:
        if self._kind is _Kind.COMPLEMENT:
            operand: Language = self._parts
            return operand
        return _interned(_Kind.COMPLEMENT, self, not self.nullable)

    def __bool__(self) -> bool:
        """False only where it is plainly empty."""
        return self is not NO_WORD

    def after(self, text: str) -> Language:
        """The words that may follow the text."""
        state = self
        try:
            for character in text:
                if state is ANY_WORD or state is NO_WORD:
                    break
                state = state._derivative(character)
        except RecursionError:
            raise UndecidedError(TOO_COMPLEX) from None
        return state

    def first_sets(self) -> frozenset[Characters]:
        """Characters that these sets do not tell apart have the same derivative."""
        found = set()
        seen = set()
        pending = [self]
        while pending:
            current = pending.pop()
            if current in seen:
                continue
            seen.add(current)
            parts = current._parts
            match current._kind:
                case _Kind.CHARACTER:
                    found.add(parts)
                case _Kind.SEQUENCE if parts:
                    pending += parts if parts[0].nullable else parts[:1]
                case _Kind.REPETITION:
                    pending.append(parts[0])
                case _Kind.COMPLEMENT:
                    pending.append(parts)
                case _:
                    pending += parts
        return frozenset(found)

    def _derivative(self, character: str) -> Language:
        known = self._derivatives.get(character)
        if known is None:
            known = self._derivatives[character] = self._derive(character)
        return known

    def _derive(self, character: str) -> Language:
        parts = self._parts
        match self._kind:
            case _Kind.CHARACTER:
                return EMPTY_WORD if has(parts, ord(character)) else NO_WORD
            case _Kind.SEQUENCE if parts:
                head, tail = parts
                through_head = sequence(head._derivative(character), tail)
                return through_head | tail._derivative(character) if head.nullable else through_head
            case _Kind.REPETITION:
                body, least, most = parts
                rest = repeated(body, max(0, least - 1), None if most is None else most - 1)
                return sequence(body._derivative(character), rest)
            case _Kind.COMPLEMENT:
                operand: Language = parts
                return ~operand._derivative(character)
            case _Kind.INTERSECTION:
                derivatives = [part._derivative(character) for part in parts]
                return _junction(_Kind.INTERSECTION, derivatives, ANY_WORD, NO_WORD)
            case _:
                return either([part._derivative(character) for part in parts])


def one_of(characters: Characters) -> Language:
    return _interned(_Kind.CHARACTER, characters, False) if characters else NO_WORD


def either(options: Iterable[Language]) -> Language:
    return _junction(_Kind.UNION, options, NO_WORD, ANY_WORD)


def sequence(*parts: Language) -> Language:
    tail = EMPTY_WORD
    for head in reversed(parts):
        if head is NO_WORD:
            return NO_WORD
        if tail is EMPTY_WORD:
            tail = head
        elif head is not EMPTY_WORD:
            tail = _interned(_Kind.SEQUENCE, (head, tail), head.nullable and tail.nullable)
    return tail


def repeated(body: Language, least: int = 0, most: int | None = None) -> Language:
    if most == 0:
        return EMPTY_WORD
    if body.nullable:
        least = 0
    return _interned(_Kind.REPETITION, (body, least, most), least == 0)


def _junction(
    kind: _Kind, given: Iterable[Language], neutral: Language, absorbing: Language
) -> Language:
    operands: set[Language] = set()
    for operand in given:
        operands.update(operand._parts if operand._kind is kind else (operand,))
    operands.discard(neutral)
    if absorbing in operands or any(
        operand._kind is _Kind.COMPLEMENT and operand._parts in operands for operand in operands
    ):
        return absorbing
    if len(operands) < 2:
        return operands.pop() if operands else neutral
    if len(operands) > _MOST_OPERANDS:
        raise UndecidedError(TOO_COMPLEX)
    nullable = (any if kind is _Kind.UNION else all)(operand.nullable for operand in operands)
    return _interned(kind, frozenset(operands), nullable)


_table: WeakValueDictionary[tuple[_Kind, Any], Language] = WeakValueDictionary()


def _interned(kind: _Kind, parts: Any, nullable: bool) -> Language:
    language = _table.get((kind, parts))
    if language is None:
        language = _table[kind, parts] = Language(kind, parts, nullable)
    return language


NO_WORD = _interned(_Kind.UNION, frozenset(), False)
ANY_WORD = ~NO_WORD
EMPTY_WORD = _interned(_Kind.SEQUENCE, (), True)
