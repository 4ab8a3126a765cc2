"""Keeps closures and the files in them in step, as files are added, removed and changed."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from owl_lsp.syntax.source import Delta
from owl_lsp.workspace.files import File
from owl_lsp.workspace.imports_closure import ImportsClosure, names_in

# Declarations hardly depend on other declarations, so real files settle in two rounds.
_MOST_ROUNDS = 8


def leave(closure: ImportsClosure, files: Iterable[File]) -> None:
    for file in files:
        file.names.closures.remove(closure)
        if closure in file.stated_in:
            file.stated_in.remove(closure)
            closure.apply(Delta((), list(file.source.axioms)), from_mappings=file.is_mapping)


def join(closure: ImportsClosure, files: Collection[File]) -> None:
    """Every declaration goes in before an RDF file is mapped, so that it is mapped only once."""
    waiting = []
    for file in files:
        file.names.closures.append(closure)
        declarations = file.declarations_before_context()
        if declarations is None:
            _state(closure, file)
        else:
            waiting.append((file, declarations))
            closure.apply(Delta(declarations, ()), from_mappings=False)
    for file, declarations in waiting:
        file.update_context(None)
        _state(closure, file)
        closure.apply(Delta((), declarations), from_mappings=False)


def publish(file: File, delta: Delta) -> None:
    for closure in file.stated_in:
        closure.apply(delta, from_mappings=file.is_mapping)
    for closure in file.names.closures:
        closure.version += 1


def settle(files: Iterable[File], cause: Delta | None = None) -> None:
    """Reinterprets what depends on the names that `cause` touched, or else on any name."""
    ordered = sorted((f for f in files if f.names.closures), key=lambda file: file.is_mapping)
    if cause is not None and not any(file.names.was_asked for file in ordered):
        return
    suspects = None if cause is None else names_in(cause)
    for _ in range(_MOST_ROUNDS):
        touched: set[str] = set()
        for file in ordered:
            if delta := file.update_context(suspects):
                publish(file, delta)
                if not file.is_mapping:
                    touched |= names_in(delta)
        if not touched:
            return
        suspects = touched


def _state(closure: ImportsClosure, file: File) -> None:
    file.stated_in.append(closure)
    closure.apply(Delta(list(file.source.axioms), ()), from_mappings=file.is_mapping)
