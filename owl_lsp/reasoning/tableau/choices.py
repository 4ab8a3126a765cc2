"""Branch points and backjumping."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from owl_lsp.reasoning.dependencies import Dependency, all_of
from owl_lsp.reasoning.tableau.graph import Clash, Graph, Snapshot


class Option:
    """One alternative at a branch point."""

    __slots__ = ("rule_out", "take")

    def __init__(
        self,
        take: Callable[[Dependency], None],
        rule_out: Callable[[Dependency], None] | None = None,
    ) -> None:
        self.take = take
        self.rule_out = rule_out
        """States the opposite once the option has failed, so that it is not tried again."""


class _Choice:
    __slots__ = ("failures", "options", "snapshot", "why")

    def __init__(self, snapshot: Snapshot, options: Sequence[Option], why: Dependency) -> None:
        self.snapshot = snapshot
        self.options = options
        self.why = why
        self.failures: list[Dependency] = []


class Choices:
    """The open branch points. The one at position n owns bit n of a dependency's mask."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._open: list[_Choice] = []

    @property
    def depth(self) -> int:
        return len(self._open)

    def choose(self, options: Sequence[Option], why: Dependency) -> None:
        """Takes the first option. `why` is the reason that one of them must hold."""
        if not options:
            raise Clash(why)
        if len(options) == 1:
            options[0].take(why)
        else:
            self._open.append(_Choice(self._graph.snapshot(), options, why))
            options[0].take((why[0] | 1 << (self.depth - 1), why, None))

    def retry(self, clash: Dependency) -> None:
        """Goes back to the latest choice that the clash rests on, and takes its next option."""
        level = clash[0].bit_length() - 1
        self.truncate(level + 1)
        choice, bit = self._open[level], 1 << level
        self._graph.restore(choice.snapshot)
        choice.failures.append((clash[0] ^ bit, clash, None))
        tried = len(choice.failures)
        if tried == len(choice.options) - 1:
            self._open.pop()
            why = all_of([choice.why, *choice.failures])
        else:
            why = (choice.why[0] | bit, choice.why, None)
        choice.options[tried].take(why)
        for option, failure in zip(choice.options, choice.failures, strict=False):
            if option.rule_out is not None:
                option.rule_out(failure)

    def truncate(self, depth: int) -> None:
        del self._open[depth:]
