"""The answer to "why is this not inferred?", as plain data that can be pickled."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from owl_lsp.ide.presentation.markup import Line, Markup, Run, item, link_to, paragraph
from owl_lsp.ide.presentation.views import Action, AxiomView, Explanation
from owl_lsp.syntax.source import Location

_MARKS = {True: "met: ", False: "not met: ", None: "undecided: "}


class ConditionView(NamedTuple):
    """One condition of a definition. Those of a condition's own definition are one deeper."""

    text: str
    is_met: bool | None
    depth: int = 0


class Statement(NamedTuple):
    """One line of a counterexample. It is about a neighbour of the last line that is less deep."""

    text: str
    depth: int = 0


class WhyNot(NamedTuple):
    """Why an axiom is not entailed. Any part may be empty, and every part is checked."""

    contrary: Explanation | None = None
    """Why the opposite is entailed, which its heading states. Nothing else is given then."""
    introduction: str = ""
    """A sentence that leads to the conditions, without its last colon."""
    definition: Location | None = None
    conditions: tuple[ConditionView, ...] = ()
    causes: tuple[str, ...] = ()
    """The usual misunderstandings that apply, in a few sentences each."""
    counterexample: tuple[Statement, ...] = ()
    additions: tuple[AxiomView, ...] = ()
    """Axioms that together make it hold, where no single one was found that does."""
    fixes: tuple[Action, ...] = ()
    """Edits that each make it hold, and that make nothing unsatisfiable."""

    @property
    def markup(self) -> Markup:
        return self.citing(link_to)

    def citing(self, cite: Callable[[Location], Run]) -> Markup:
        """All but the fixes. `cite` writes the place of an axiom."""
        lines: list[Line] = []
        if self.contrary:
            lines += paragraph(self.contrary.heading), *self.contrary.citing(cite).lines
        if self.introduction:
            place = (" (", cite(self.definition), ")") if self.definition else ()
            lines.append(paragraph(self.introduction, *place, ":" if self.conditions else "."))
        for text, is_met, depth in self.conditions:
            lines.append(item(depth, Run(_MARKS[is_met], strong=not is_met), text))
        lines += map(paragraph, self.causes)
        if self.counterexample:
            lines.append(paragraph("The axioms allow this counterexample:"))
            lines += (item(depth, text) for text, depth in self.counterexample)
        if self.additions:
            lines.append(paragraph("Adding all of these would entail it:"))
            lines += (each.line(cite) for each in self.additions)
        return Markup(tuple(lines))
