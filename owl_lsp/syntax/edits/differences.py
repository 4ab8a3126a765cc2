"""The differences between two sequences of tokens."""

from __future__ import annotations

from difflib import SequenceMatcher
from itertools import accumulate

Difference = tuple[int, int, int, int]
"""`(i, j, k, m)` says that `old[i:j]` becomes `new[k:m]`."""

_MOST_PAIRS = 250_000
"""A longer stretch of differing tokens is replaced whole, since comparing them is quadratic."""
_FARTHEST_SHIFT = 50


def differences(old: list[str], new: list[str]) -> list[Difference]:
    found: list[Difference] = []
    for i, j, k, m in _unshifted(old, new):
        shift = _shift(old, i, j, found[-1][1] + 1 if found else 0) if k == m else 0
        found.append((i - shift, j - shift, k - shift, m - shift))
    return found


def _unshifted(old: list[str], new: list[str]) -> list[Difference]:
    head, shorter = 0, min(len(old), len(new))
    while head < shorter and old[head] == new[head]:
        head += 1
    tail = 0
    while tail < shorter - head and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    if len(old) * len(new) > _MOST_PAIRS:
        return [(head, head + len(old), head, head + len(new))]
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return [(i + head, j + head, k + head, m + head) for tag, i, j, k, m in steps if tag != "equal"]


def _shift(old: list[str], i: int, j: int, floor: int) -> int:
    """How far left a deletion moves to take `and (p some A)` and not `p some A) and (`."""
    if old[j - 1] == "," and _is_balanced(old[i:j]):
        return 0  # A member of a list takes the comma of its own line.
    best = 0
    for shift in range(1, min(i - floor, _FARTHEST_SHIFT) + 1):
        if old[i - shift] != old[j - shift]:
            break
        if _is_balanced(old[i - shift : j - shift]):
            best = shift
    return best


def _is_balanced(words: list[str]) -> bool:
    depths = list(accumulate(word.endswith("(") - (word == ")") for word in words))
    return min(depths) >= 0 and depths[-1] == 0
