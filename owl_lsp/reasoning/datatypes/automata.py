"""Counts and lists the words of a language, on its deterministic automaton."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import count, pairwise
from typing import NamedTuple

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.reasoning.datatypes.characters import XML_CHARACTERS, Characters, has
from owl_lsp.reasoning.datatypes.languages import TOO_COMPLEX, Language
from owl_lsp.reasoning.datatypes.patterns import language_tags

END_OF_TAG = "\0"
"""No string holds this character."""

LONGEST_LISTED = 100_000

_MOST_TRANSITIONS = 30_000
_MOST_STEPS = 1_000_000


@lru_cache(maxsize=4096)
def count_words(language: Language, shortest: int, longest: int | None, limit: int) -> int:
    """How many words have a length within the bounds, or `limit` if there are more."""
    automaton = _automaton(language)
    if longest is None:
        if automaton.infinite:
            return limit
        longest = len(automaton.moves)
    if longest < shortest:
        return 0
    # Path counts are capped at the limit, so they repeat sooner or later.
    paths = {0: 1}
    seen: dict[frozenset[tuple[int, int]], int] = {}
    accepted: list[int] = []
    total = steps = 0
    while paths and len(accepted) <= longest and total < limit:
        length = len(accepted)
        start = seen.setdefault(frozenset(paths.items()), length)
        if start < length:
            cycle = accepted[start:]
            total += _periodic_sum(cycle, longest + 1 - start)
            total -= _periodic_sum(cycle, max(shortest, length) - start)
            break
        accepted.append(sum(paths[state] for state in automaton.accepting.intersection(paths)))
        total += accepted[-1] if length >= shortest else 0
        steps += len(paths) + 4
        if steps > _MOST_STEPS:
            raise UndecidedError(TOO_COMPLEX)
        paths = _extended(automaton, paths, limit)
    return min(total, limit)


def words(language: Language, shortest: int, longest: int | None) -> Iterator[str]:
    """The words with a length within the bounds, shortest first."""
    automaton = _automaton(language)
    finishing = [automaton.accepting]
    for length in count():
        if not finishing[-1] or (longest is not None and length > longest):
            return
        if length > LONGEST_LISTED or length * len(automaton.moves) > 10 * _MOST_STEPS:
            raise UndecidedError("a datatype's values are too long to list")
        if length >= shortest and 0 in finishing[-1]:
            yield from _words_of_one_length(automaton, finishing)
        sources = automaton.sources
        finishing.append(frozenset(each for state in finishing[-1] for each in sources[state]))


@lru_cache(maxsize=256)
def tags(language: Language) -> dict[Language, str]:
    """Each language of texts that can follow a language tag, with one such tag."""
    start = (language_tags(), language)
    spelling = {start: ""}
    states = [start]
    texts: dict[Language, str] = {}
    for state in states:
        valid, rest = state
        if valid.nullable:
            texts.setdefault(rest.after(END_OF_TAG), spelling[state])
        for letters in _alphabet(valid.first_sets() | rest.first_sets()):
            letter = chr(letters[0].start)
            following = (valid.after(letter), rest.after(letter))
            if following[0] and following[1] and following not in spelling:
                spelling[following] = spelling[state] + letter
                states.append(following)
        if len(states) > _MOST_TRANSITIONS // 10:
            raise UndecidedError("a datatype's language ranges are too complex")
    return texts


class _Move(NamedTuple):
    letters: list[range]
    width: int
    target: int


class _Automaton(NamedTuple):
    """State 0 is the start. Every move leads to a state from which some word is accepted."""

    moves: list[list[_Move]]
    sources: list[set[int]]
    accepting: frozenset[int]
    infinite: bool


def _automaton(language: Language) -> _Automaton:
    automaton = _automaton_if_small(language)
    if automaton is None:
        raise UndecidedError(TOO_COMPLEX)
    return automaton


@lru_cache(maxsize=256)
def _automaton_if_small(language: Language) -> _Automaton | None:
    numbers = {language: 0}
    states = [language]
    moves: list[list[_Move]] = []
    transitions = 0
    for state in states:
        moves.append([])
        for letters in _alphabet(state.first_sets()):
            following = state.after(chr(letters[0].start))
            target = numbers.setdefault(following, len(states))
            if target == len(states):
                states.append(following)
            moves[-1].append(_Move(letters, sum(map(len, letters)), target))
        transitions += len(moves[-1])
        if transitions > _MOST_TRANSITIONS:
            return None
    return _trimmed(moves, frozenset(numbers[state] for state in states if state.nullable))


@lru_cache(maxsize=1024)
def _alphabet(sets: frozenset[Characters]) -> list[list[range]]:
    """The characters, in classes that none of the sets divides."""
    classes: dict[tuple[bool, ...], list[range]] = {}
    for start, stop in pairwise(sorted(set(XML_CHARACTERS).union(*sets))):
        if has(XML_CHARACTERS, start):
            membership = tuple(has(characters, start) for characters in sets)
            classes.setdefault(membership, []).append(range(start, stop))
    return list(classes.values())


def _trimmed(moves: list[list[_Move]], accepting: frozenset[int]) -> _Automaton:
    sources: list[set[int]] = [set() for _ in moves]
    for state, outgoing in enumerate(moves):
        for move in outgoing:
            sources[move.target].add(state)
    useful = set(accepting)
    pending = list(accepting)
    while pending:
        found = sources[pending.pop()] - useful
        useful |= found
        pending += found
    moves = [[move for move in outgoing if move.target in useful] for outgoing in moves]
    # Peeling off the states that lead nowhere leaves some exactly when there is a cycle.
    targets = {state: {move.target for move in moves[state]} for state in useful}
    peeled = [state for state in useful if not targets[state]]
    for state in peeled:
        for source in sources[state]:
            targets[source].remove(state)
            if not targets[source]:
                peeled.append(source)
    return _Automaton(moves, sources, accepting, len(peeled) < len(useful))


def _extended(automaton: _Automaton, paths: dict[int, int], limit: int) -> dict[int, int]:
    longer: dict[int, int] = {}
    for state, number in paths.items():
        for _, width, target in automaton.moves[state]:
            longer[target] = min(limit, longer.get(target, 0) + number * width)
    return longer


def _periodic_sum(cycle: list[int], terms: int) -> int:
    rounds, rest = divmod(terms, len(cycle))
    return rounds * sum(cycle) + sum(cycle[:rest])


def _words_of_one_length(automaton: _Automaton, finishing: list[frozenset[int]]) -> Iterator[str]:
    """`finishing[n]` has the states that accept a word of n characters, up to the length wanted."""

    def choices(state: int, left: int) -> Iterator[tuple[str, int]]:
        for letters, _, target in automaton.moves[state]:
            if target in finishing[left - 1]:
                yield from ((chr(code), target) for span in letters for code in span)

    length = len(finishing) - 1
    word = [""] * (length + 1)
    stack: list[Iterator[tuple[str, int]]] = [iter([("", 0)])]
    while stack:
        depth = len(stack) - 1
        choice = next(stack[-1], None)
        if choice is None:
            stack.pop()
            continue
        word[depth], state = choice
        if depth == length:
            yield "".join(word)
        else:
            stack.append(choices(state, length - depth))
