"""A project's reasoner, names and places, kept in step with its text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.names import names_in
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.backlog import Backlog
from owl_lsp.ide.diagnostics.findings import Anchor, Finding, Test, undecided
from owl_lsp.ide.diagnostics.policy import Policy
from owl_lsp.ide.options import Options
from owl_lsp.ide.presentation.justifications import Verbalizations, WordedExplanation, axiom_views
from owl_lsp.ide.presentation.markup import Run
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.places import Places
from owl_lsp.ide.presentation.views import AxiomView, Explanation
from owl_lsp.lints.entailments import EntailmentLints
from owl_lsp.lints.quality import QualityChecks
from owl_lsp.model.axioms import AnnotationAssertion, Assertion, Axiom, LogicalAxiom
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.answers import ClassOrProperty
from owl_lsp.reasoning.fallback import EngineName
from owl_lsp.reasoning.profile.profile import Profile
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Delta, Location
from owl_lsp.workspace.baseline import Baseline
from owl_lsp.workspace.history import EditHistory
from owl_lsp.workspace.indexes import logical_among
from owl_lsp.workspace.project import Project

if TYPE_CHECKING:
    from owl_lsp.explain.justifications.inconsistency import Cause
    from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy

_SMALL_EDIT = 8
_MOST_NAMED = 12
_ENGINES: dict[str | None, EngineName] = {"native": "native", "hermit": "hermit"}


class Context:
    """What all features that reason share for one project.

    After `sync`, the reasoner, the baselines, the names and the places agree with the present text.
    """

    def __init__(self, project: Project, options: Options) -> None:
        self.project = project
        self.options = options
        self.revision = 0
        """Rises whenever the answers of reasoning may have changed."""
        self.just_named: Sequence[ClassOrProperty] = ()
        """What the axioms of the latest edit name, if they are few."""
        self.causes: Sequence[Cause] = ()
        """Of an inconsistency in this revision, once all are found."""
        self.guard_notes: Mapping[LogicalAxiom, str] = {}
        """How well the domains and ranges in the latest faults are obeyed elsewhere."""
        self.history: EditHistory | None = None
        """Only where the options follow edits."""
        self._given_baseline: Baseline | None = None
        self.tests: dict[Test, Location] = {}
        self.naming = Naming(project)
        self.places = Places(project)
        self.policy = Policy(project.config)
        self._profile: Profile | None = None
        self._profile_backlog: Backlog[Axiom] = Backlog()
        self._lint_backlog: Backlog[LogicalAxiom] = Backlog()
        self._seen: dict[str, object] = {}
        self._is_loaded = False
        self._without_abox: Reasoner | None = None
        self._lints: EntailmentLints | None = None
        self._quality: QualityChecks | None = None
        self._quality_backlog: Backlog[Axiom] = Backlog()
        self._told_hierarchy: ToldHierarchy | None = None
        self._start_reasoner(())

    def sync(self) -> None:
        """Takes in the project's changes, in time that depends on them alone."""
        project, options = self.project, self.options
        self.policy = Policy(project.config)
        if self._changed("options", (options, project.config, self.policy.accepted)):
            self.revision += 1
            self._seen.pop("names", None)
        strategy = self._engine, options.java
        if self._seen.setdefault("strategy", strategy) != strategy:
            self._seen["strategy"] = strategy
            self._start_reasoner([*self.reasoner.axioms, *self.reasoner.ignored_axioms])
        if self._changed("version", project.version):
            self._take(project.take_changes())
            self._is_loaded = True
            self.places = Places(project)
            self.tests = {Test.of(test): test.location for test in project.tests()}
            self.revision += self._changed("tests", list(self.tests))
        if options.follows_edits and (self.history is None or self.history.has_gained_import()):
            self.revision += self.history is not None
            self.history = EditHistory(project)
        if self._changed("names", [dict(each.prefixes) for each in project.sources.values()]):
            self.naming = Naming(project, options.languages)

    def set_baseline(self, baseline: Baseline) -> None:
        """The baseline must have been made from the present text."""
        self.sync()
        self._given_baseline = baseline
        self.revision += 1

    @property
    def baseline(self) -> Baseline | None:
        """What faults are blamed against: the last clean state, or else a git revision."""
        return self._given_baseline or (self.history.baseline if self.history else None)

    @property
    def diff_baseline(self) -> Baseline | None:
        """What changes are reviewed against: a git revision, or else the text as it was opened.

        The first call, and the first after a commit, reads from git.
        """
        self.settle_baseline()
        return self._given_baseline or (self.history.committed() if self.history else None)

    def settle_baseline(self) -> None:
        """Reads git's HEAD if no clean state is known. Call it only where a delay does no harm."""
        if self.history and self.history.needs_head:
            before = self.baseline
            self.history.read_head()
            self.revision += self.baseline is not before

    def is_new(self, axiom: LogicalAxiom) -> bool:
        return self.baseline is not None and axiom in self.baseline.new

    @property
    def without_abox(self) -> Reasoner:
        """It shows the unsatisfiable classes that an inconsistency hides."""
        if self._without_abox is None:
            from owl_lsp.explain.justifications.inconsistency import without_abox

            self._without_abox = without_abox(self.reasoner)
        return self._without_abox

    def drop_without_abox(self) -> None:
        self._without_abox = None

    @property
    def profile(self) -> Profile:
        if self._profile is None:
            self._profile = Profile()
            self._profile.update(self.project.axioms)
        self._profile.update(*self._profile_backlog.take())
        return self._profile

    @property
    def lints(self) -> EntailmentLints:
        changes = self._lint_backlog.take()
        if self._lints is None:
            self._lints = EntailmentLints(self.reasoner)
        else:
            self._lints.update(*changes)
        return self._lints

    def quality_checks(self, *, is_full: bool) -> QualityChecks:
        changes, project = self._quality_backlog.take(), self.project
        if self._quality is None or self._quality.is_full != is_full:
            self._quality = QualityChecks(lambda: project.logical_axioms, is_full=is_full)
            changes = list(project.axioms), []
        self._quality.update(*changes)
        return self._quality

    @property
    def told_hierarchy(self) -> ToldHierarchy:
        if self._told_hierarchy is None:
            from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy

            self._told_hierarchy = ToldHierarchy(self.project.axioms_using)
        return self._told_hierarchy

    def prepare_for_edits(self, budget: Budget) -> None:
        """Loads and indexes what the first explanation and the first fix would wait for."""
        import_module("owl_lsp.explain.verbalization.justification")
        import_module("owl_lsp.ide.repairs.repairs")
        for source in self.project.sources.values():
            source.prepare_for_edits()
        self.project.label("")
        self.project.axioms_using(THING)
        self.reasoner.prepare_for_edits(budget)

    def views(self, axioms: Iterable[LogicalAxiom]) -> tuple[AxiomView, ...]:
        return tuple(map(self.completed, axiom_views(axioms, self.naming, self.places)))

    def placed(self, worded: WordedExplanation, places: Places) -> Explanation:
        explanation = worded.placed(places, self.is_new)
        return explanation._replace(steps=tuple(map(self.completed, explanation.steps)))

    def completed(self, view: AxiomView) -> AxiomView:
        """With what is known of the axiom, and as OBO lines if that is how it is stated."""
        axiom, is_new = view.axiom, self.is_new(view.axiom)
        source = self.project.sources.get(view.location.uri) if view.location else None
        if source and source.format is Format.OBO:
            view = view._replace(runs=(Run(source.axiom_text(axiom)),))
        note = self.guard_notes.get(axiom, "")
        return view._replace(is_new=is_new, note=note) if is_new or note else view

    def undecided(self, question: Sentence, reason: str, *anchors: Anchor) -> Finding:
        return undecided(question, reason, self.options.more_time, *anchors)

    @property
    def _engine(self) -> EngineName:
        return self.options.engine or _ENGINES.get(self.project.config.engine, "auto")

    def _start_reasoner(self, axioms: Iterable[LogicalAxiom]) -> None:
        self.reasoner = Reasoner(
            axioms, self._engine, self.options.java, expects_edits=self.options.expects_edits
        )
        self.verbalizations = Verbalizations(
            self.reasoner.strategy, lambda entity: self.naming.short_name(entity)
        )
        self._without_abox = self._lints = None

    def _take(self, delta: Delta) -> None:
        added, removed = logical_among(delta.added), logical_among(delta.removed)
        if any(AnnotationAssertion in map(type, each) for each in delta):
            self._seen.pop("names", None)
        if self._profile is not None:
            self._profile_backlog.note(*delta)
        if self._quality is not None:
            self._quality_backlog.note(*delta)
        if not (added or removed):
            return
        if self._given_baseline:
            self._given_baseline.follow(added, removed)
        if self.history:
            self.history.follow(added, removed)
        ignored_axioms = self.reasoner.ignored_axioms
        self.reasoner.update(added, removed)
        if self._lints is not None:
            self._lint_backlog.note(added, removed)
        if self._told_hierarchy is not None:
            self._told_hierarchy.forget([*added, *removed])
        if self._without_abox is not None and ignored_axioms == self.reasoner.ignored_axioms:
            general = (a for a in added if not isinstance(a, Assertion) and a not in ignored_axioms)
            self._without_abox.update(general, removed)
        else:
            self._without_abox = None
        is_small = self._is_loaded and len(added) <= _SMALL_EDIT
        names = {name: None for axiom in added if is_small for name in names_in(axiom)}
        self.just_named = [each for each in names if isinstance(each, ClassOrProperty)][
            :_MOST_NAMED
        ]
        self.causes = ()
        self.revision += 1

    def _changed(self, what: str, value: object) -> bool:
        is_new = what not in self._seen or self._seen[what] != value
        self._seen[what] = value
        return is_new
