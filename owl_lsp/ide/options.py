"""How much an analysis does, and with what."""

from __future__ import annotations

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.reasoning.fallback import EngineName


class Options(NamedTuple):
    """The settings of an analysis. What is None or empty is left to owl-lsp.toml."""

    engine: EngineName | None = None
    java: str | None = None
    languages: tuple[str, ...] = ()
    exact_roots: bool = False
    limit: int | None = 200
    """How many diagnostics of one code are listed. One more counts the rest."""
    explain_derived: bool = True
    """Whether derived entities get a justification, as roots always do."""
    notes_guards: bool = True
    """Whether a domain or range in a fault says how many other uses obey it."""
    places_parts: bool = True
    """Whether an explanation points at the guilty part of each axiom, and not at all of it."""
    expects_edits: bool = True
    """Whether the models that make an edit quick are kept. They take much of the memory."""
    follows_edits: bool = False
    """Whether the baselines are chosen as in an editor, from clean states and git's HEAD."""
    more_time: str = "To allow more time, set timeout in owl-lsp.toml"
    """The advice that follows whatever the time limit left undecided."""
