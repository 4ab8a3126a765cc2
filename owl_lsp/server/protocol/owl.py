"""The structures of the `owl/` messages, as docs/protocol.md describes them.

A test holds them equal to those in vscode-client/src/protocol.ts.
"""

from typing import Literal, NotRequired, TypedDict

from owl_lsp.server.protocol.lsp import Location, Position, WorkspaceEdit
from owl_lsp.server.protocol.params import HasUri

Kind = Literal["class", "object-property", "data-property"]
Scope = Literal["roots", "everything"]
State = Literal["working", "done", "partial"]
Verdict = Literal["working", "coherent", "incoherent", "inconsistent", "undecided"]
Ask = Literal["subclasses", "superclasses", "equivalents", "instances"]
RootStatus = Literal["root", "partially-derived", "derived"]


class Summary(TypedDict):
    """The verdict on an ontology. `text` is ready for a status bar."""

    verdict: Verdict
    roots: int
    derived: int
    text: str
    qualified: NotRequired[bool]
    estimate: NotRequired[bool]
    partlyRead: NotRequired[bool]


class Status(HasUri):
    """How far the check of one version of an open document has come."""

    version: int
    state: State
    summary: NotRequired[Summary]


class AboutEntity(HasUri):
    """An ontology, or one entity in it. `kind` tells puns apart."""

    iri: NotRequired[str]
    kind: NotRequired[Kind]


class Question(AboutEntity):
    """What to explain. Without `iri` and `axiom`, it is the inconsistency."""

    axiom: NotRequired[str]


class Subject(AboutEntity):
    """What to repair. It has an `iri` or a `scope`."""

    scope: NotRequired[Scope]


class Segment(TypedDict):
    """A stretch of an axiom's text. It is struck out if it plays no role."""

    text: str
    struck: bool


class Axiom(TypedDict):
    """An axiom with its place. Its `id` is the same after an edit."""

    id: str
    text: str
    segments: list[Segment]
    location: Location | None
    guilty: Location | None
    depth: int
    isNew: bool
    note: str


class GraphParams(HasUri):
    """A request for the unsatisfiable entities, up to a limit."""

    limit: NotRequired[int]


class Edge(TypedDict):
    """A parent in the dependency graph, with the axioms that lead to it."""

    id: str
    axioms: list[str]


class GraphNode(TypedDict):
    """An unsatisfiable entity."""

    id: str
    iri: str
    kind: Kind
    name: str
    location: Location | None
    status: RootStatus
    dependants: int
    roots: list[str]
    parents: list[Edge]
    fault: int
    faultTitle: str


class Graph(TypedDict):
    """The dependency graph, roots first. `total` may exceed the number of nodes."""

    total: int
    nodes: list[GraphNode]


class ExplainParams(Question):
    """A request for justifications. With a `token` they are streamed."""

    token: NotRequired[int | str]
    limit: NotRequired[int]
    precise: NotRequired[bool]
    before: NotRequired[bool]
    proof: NotRequired[bool]


class ProofStep(TypedDict):
    """A statement of a proof. Its premises are positions of later steps."""

    sentence: str
    reason: str
    axiom: Axiom
    premises: list[int]
    stated: bool
    open: bool


class Justification(TypedDict):
    """A minimal set of axioms that has the entailment."""

    clash: str
    lemmas: list[str]
    axioms: list[Axiom]
    proof: NotRequired[list[ProofStep]]


class StreamedJustification(TypedDict):
    """A justification that is sent ahead of the response."""

    token: int | str
    justification: Justification


class Contrary(Justification):
    """Why the opposite of an axiom holds, which the heading states."""

    heading: str


class Statement(TypedDict):
    """A line of a nested list."""

    text: str
    depth: int


class Condition(Statement):
    """A condition of a definition. `met` is None if that stayed undecided."""

    met: bool | None


class Fix(TypedDict):
    """A checked edit."""

    title: str
    edit: WorkspaceEdit


class WhyNot(TypedDict):
    """Why an axiom does not follow. Any part may be empty."""

    contrary: Contrary | None
    introduction: str
    definition: Location | None
    conditions: list[Condition]
    causes: list[str]
    counterexample: list[Statement]
    additions: list[Axiom]
    fixes: list[Fix]


class Outcome(TypedDict):
    """How a search for justifications ended. It repeats none that was streamed."""

    heading: str
    entailed: bool | None
    complete: bool
    reason: str
    justifications: list[Justification]
    order: list[int]
    suggestions: list[Axiom]
    whyNot: WhyNot | None


class Row(TypedDict):
    """An axiom that takes part in a fault. A lower rank marks a likelier mistake."""

    axiom: Axiom
    frequency: int
    impact: int
    usage: int
    rank: float
    reason: str
    confidence: float | None
    editable: bool
    lost: list[str]


class RepairTable(TypedDict):
    """The axioms that take part in a subject's faults, the likeliest mistake first."""

    rows: list[Row]


class Answer(TypedDict):
    """Whether the axiom of a question should hold. Without `holds`, the user does not know."""

    id: str
    holds: NotRequired[bool]


class PlanParams(Subject):
    """A request for a repair, with the ids of axioms to keep and to remove."""

    keep: NotRequired[list[str]]
    remove: NotRequired[list[str]]
    answers: NotRequired[list[Answer]]


class Change(TypedDict):
    """One axiom of a plan, with what replaces it."""

    title: str
    old: Axiom
    new: list[Axiom]
    lost: list[str]


class Plan(TypedDict):
    """A checked repair. Nothing has changed until the editor applies `edit`."""

    repairs: bool | None
    optimal: bool
    summary: str
    changes: list[Change]
    lost: list[str]
    blockedBy: list[Axiom]
    upstreamReport: str
    diff: str
    edit: WorkspaceEdit


class YesOrNo(TypedDict):
    """A question whose answer narrows down which axioms are the mistakes."""

    id: str
    text: str
    statement: str
    location: Location | None


class NextQuestion(TypedDict):
    """What to ask next. None means that the plan is settled, unless there is a `reason`."""

    question: YesOrNo | None
    reason: str


class SaveAnswersParams(HasUri):
    """A request to state answers as tests in owl-lsp.toml."""

    answers: list[Answer]


class SavedAnswers(TypedDict):
    """The edit that adds the tests, and creates the file if there is none."""

    edit: WorkspaceEdit


class ConvertParams(HasUri):
    """A request for a file in functional or Manchester syntax."""

    syntax: NotRequired[Literal["functional", "manchester"]]


class Converted(TypedDict):
    """The text of a file in another syntax."""

    text: str
    languageId: str


class FetchedImport(TypedDict):
    """One download. Its `error` is None if it succeeded."""

    iri: str
    error: str | None


class FetchedImports(TypedDict):
    """The downloads of an ontology's unresolved imports."""

    imports: list[FetchedImport]


class Completeness(TypedDict):
    """Whether a list has every answer. If not, `reason` says why."""

    complete: bool
    reason: str


class DiffEntry(TypedDict):
    """A direct entailment that was gained or lost. `id` is what `owl/explain` takes."""

    id: str
    text: str
    location: Location | None
    stated: bool
    followers: int


class Cause(TypedDict):
    """A changed axiom with what it gains and loses. A rewritten axiom is one cause."""

    id: str
    added: Axiom | None
    removed: Axiom | None
    title: str
    effect: str
    gained: list[DiffEntry]
    lost: list[DiffEntry]
    unlisted: int


class Diff(Completeness):
    """The inferences that have changed since a baseline, the biggest cause first."""

    since: str
    causes: list[Cause]
    total: int


class ChangesArgument(HasUri):
    """What `owl-lsp.showChanges` is about: an ontology, or one cause in it."""

    cause: NotRequired[str]


class HierarchyParams(AboutEntity):
    """A request for one page of an entity's children, or of the top."""

    inferred: NotRequired[bool]
    offset: NotRequired[int]
    limit: NotRequired[int]


class HierarchyNode(TypedDict):
    """A class or a property as it stands below one parent."""

    iri: str
    kind: Kind
    name: str
    location: Location | None
    children: int
    inferred: bool
    unsatisfiable: bool
    undecided: bool
    equivalents: list[str]


class Level(Completeness):
    """One page of children, sorted by name. `total` counts those of all pages."""

    nodes: list[HierarchyNode]
    total: int


class PathParams(AboutEntity):
    """A request for the way down to an entity, or to the one at a position."""

    position: NotRequired[Position]
    inferred: NotRequired[bool]


class Path(TypedDict):
    """The nodes from the top down to an entity. It is empty if there is no such entity."""

    nodes: list[HierarchyNode]


class SearchParams(HasUri):
    """A search for classes and properties by name or label."""

    text: str


class Match(TypedDict):
    """A class or a property that a search has found."""

    iri: str
    kind: Kind
    name: str


class Matches(TypedDict):
    """What a search has found, the best first."""

    matches: list[Match]


class QueryParams(HasUri):
    """A class expression, and what to find out about it."""

    expression: str
    ask: NotRequired[Ask]
    direct: NotRequired[bool]
    limit: NotRequired[int]


class QueryAnswer(TypedDict):
    """An entity that answers a query. `id` is what `owl/explain` takes."""

    id: str
    iri: str
    name: str
    location: Location | None


class QueryResult(Completeness):
    """The answers, sorted by name. `total` may exceed their number."""

    answers: list[QueryAnswer]
    total: int


class CompleteQueryParams(HasUri):
    """A class expression, split at the cursor."""

    before: str
    after: str


class QueryCompletion(TypedDict):
    """Something to type in a query. `before` and `after` are the new text."""

    label: str
    detail: str
    before: str
    after: str


class QueryCompletions(TypedDict):
    """What can be typed at the cursor of a query, the best first."""

    items: list[QueryCompletion]


class AtTerm(HasUri):
    """A position on the name of a term, or in its description."""

    position: Position


class Term(TypedDict):
    """The name of the term at a position, if there is one."""

    name: str | None


class NewTermParams(AtTerm):
    """A term to add. Without a label, it is the unknown one at the position."""

    label: NotRequired[str]
    relation: NotRequired[Literal["child", "sibling"]]
    owner: NotRequired[str]


class IdRange(TypedDict):
    """The numbers, both included, that the project has allocated to one curator."""

    owner: str
    first: int
    last: int


class NewTerm(TypedDict):
    """Either the edit with a place for the cursor, or the ranges to choose an owner from."""

    edit: NotRequired[WorkspaceEdit]
    cursor: NotRequired[Location]
    ranges: NotRequired[list[IdRange]]


class ObsoleteParams(AtTerm):
    """A term to make obsolete, with the IRI of the one that replaces it."""

    replacement: NotRequired[str]


class Obsoletion(TypedDict):
    """The edit that makes a term obsolete. The notes say what it does and leaves undone."""

    title: str
    notes: list[str]
    diff: str
    edit: WorkspaceEdit
