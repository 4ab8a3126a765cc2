"""The baselines of a project that is being edited."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.baseline import LAST_CLEAN_STATE, Baseline
from owl_lsp.workspace.project import Project


class EditHistory:
    """Chooses the baseline: the last clean state, else git's HEAD, else the text as opened.

    Every change to the project must be passed to `follow`. A clean state does not count if it
    was only passed through while a statement was typed, cut and pasted, or deleted and restored.
    """

    def __init__(self, project: Project) -> None:
        self._project = project
        self._opened = self._present_state()
        self._head: Baseline | None = None
        self._head_stamp: object = None
        self._is_head_read = False
        self._clean: Baseline | None = None
        self._candidate: Baseline | None = None
        """The present state, if it is clean. The next change decides whether it counts."""
        self._before_removal: Baseline | None = None
        """The baseline that was left by removing `_restorable`, and holds again if one returns."""
        self._restorable: frozenset[LogicalAxiom] = frozenset()
        self._missing = [(each.importer, each.iri) for each in project.unresolved_imports]
        self._was_faulty = False
        """Whether a fault was seen since the last clean state that counted."""
        self._syntax_errors = self._count_syntax_errors()

    @property
    def baseline(self) -> Baseline:
        return self._candidate or self._settled

    @property
    def needs_head(self) -> bool:
        """Whether `read_head` could change the baseline."""
        return not (self._is_head_read or self._clean or self._candidate)

    def committed(self) -> Baseline:
        """HEAD, or else the text as opened. Only a move of HEAD replaces it."""
        self.read_head()
        return self._head or self._opened

    def follow(self, added: Sequence[LogicalAxiom], removed: Sequence[LogicalAxiom]) -> None:
        candidate, settled, self._candidate = self._candidate, self._settled, None
        if candidate and not (self._clean and _is_retyped(settled.new, removed)):
            if self._was_faulty:
                self._before_removal, self._restorable = settled, frozenset(settled.removed)
            self._clean, self._was_faulty = candidate, False
        followed = {self._opened, self._head, self._clean, self._before_removal}
        for baseline in filter(None, followed):
            baseline.follow(added, removed)
        if self._before_removal and not self._restorable.isdisjoint(added):
            earlier, self._before_removal = self._before_removal, None
            self._clean = earlier if earlier.is_clean else None

    def note_clean(self) -> None:
        """The present axioms have no fault. That says little if a statement is half typed."""
        baseline = self.baseline
        if baseline.is_clean and not (baseline.new or baseline.removed):
            self._was_faulty &= self._candidate is not None
        elif (errors := self._count_syntax_errors()) <= self._syntax_errors:
            self._syntax_errors, self._candidate = errors, self._present_state()
            self._candidate.is_clean = True

    def note_fault(self) -> None:
        self._candidate, self._was_faulty = None, True

    def read_head(self) -> None:
        """Where git cannot tell, or the project has nothing committed, there is no HEAD."""
        if self._is_head_read:
            return
        from owl_lsp.workspace.revision import baseline_at
        from owl_lsp.workspace.vfs.git import GitError

        self._is_head_read, self._head, self._head_stamp = True, None, self._stamp()
        with suppress(GitError, UnreadableError):
            head = baseline_at(self._project, "HEAD")
            if len(head.new) < len(self._project.logical_axioms) or head.removed:
                self._head = head

    def has_gained_import(self) -> bool:
        """Whether an import that was missing has come, so that no earlier state is comparable."""
        project, before = self._project, self._missing
        self._missing = [(each.importer, each.iri) for each in project.unresolved_imports]
        return any(
            each not in self._missing and project.imported_uri(*each) is not None for each in before
        )

    def notice_commit(self) -> bool:
        """Tells whether HEAD has moved since it was read, in which case it will be read again."""
        if not self._is_head_read or self._stamp() == self._head_stamp:
            return False
        self._is_head_read = False
        return True

    @property
    def _settled(self) -> Baseline:
        return self._clean or self._head or self._opened

    def _present_state(self) -> Baseline:
        return Baseline(LAST_CLEAN_STATE, self._project.logical_axioms)

    def _stamp(self) -> object:
        from owl_lsp.workspace.revision import repository_of

        repository = repository_of(self._project)
        return repository and repository.head_stamp()

    def _count_syntax_errors(self) -> int:
        sources = self._project.sources.values()
        return sum(problem.code == "syntax" for source in sources for problem in source.problems)


def _is_retyped(new: Collection[LogicalAxiom], removed: Sequence[LogicalAxiom]) -> bool:
    """Whether a change takes back all that is new, as each key does while a name is typed."""
    return len(new) <= len(removed) and set(removed).issuperset(new)
