"""`owl-lsp classify`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from owl_lsp.cli.inferences import open_for_inferences, status_of, tell_why
from owl_lsp.cli.output.terminal import Style, Terminal
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.classify import ClassifyResult
from owl_lsp.ide.inferences.wording import by_name, why_incomplete
from owl_lsp.ide.presentation.words import counted
from owl_lsp.model.expressions import Class, DataProperty, Entity, NamedIndividual, ObjectProperty
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy

if TYPE_CHECKING:
    from owl_lsp.ide.batch.output_file import OutputFile
    from owl_lsp.ide.inferences.hierarchy import Hierarchy

_HEADINGS: dict[type[Entity], str] = {
    Class: "Classes",
    ObjectProperty: "Object properties",
    DataProperty: "Data properties",
}


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    job, output = open_for_inferences(arguments, terminal), None
    if arguments.output is not None:
        from owl_lsp.ide.batch.output_file import OutputFile

        output = OutputFile(job, arguments.output)
    taxonomy = job.analysis.inferences.taxonomy(job.budget)
    if output is not None:
        _write(output, taxonomy, arguments.output, terminal)
    if arguments.format == "json":
        terminal.print_json(ClassifyResult.of(job, taxonomy))
    else:
        if output is None and taxonomy.consistent is not False:
            terminal.print(_text(job, taxonomy, terminal))
        tell_why(why_incomplete(taxonomy, job.analysis.context), taxonomy.consistent, job, terminal)
    return status_of(taxonomy.consistent, taxonomy.complete)


def _write(output: OutputFile, taxonomy: Taxonomy, name: str, terminal: Terminal) -> None:
    if not (taxonomy.consistent and taxonomy.complete):
        terminal.tell(f"{name} was not written, since there is no complete hierarchy")
        return
    terminal.tell(f"wrote {name}, with {counted(output.write(taxonomy), 'inferred axiom')}")
    if output.is_converted:
        terminal.tell("warning: another format keeps no comments and no ontology annotations")
    classes = (each for each in taxonomy.subsumers if isinstance(each, Class))
    if count := sum(map(taxonomy.is_unsatisfiable, classes)):
        terminal.tell(
            f"warning: it has {counted(count, 'unsatisfiable class')}: see `owl-lsp check`"
        )


def _text(job: Job, taxonomy: Taxonomy, terminal: Terminal) -> Iterator[str]:
    budget, naming = job.budget, job.analysis.context.naming
    hierarchy = job.analysis.inferences.hierarchy(budget, inferred=True)
    for kind, heading in _HEADINGS.items():
        if hierarchy.children(kind, budget):
            yield terminal.paint(heading, Style.BOLD)
            yield from _tree(hierarchy, kind, job, terminal)
    individuals = [each for each in taxonomy.subsumers if isinstance(each, NamedIndividual)]
    if individuals:
        yield terminal.paint("Individuals", Style.BOLD)
    for individual in by_name(individuals, naming, budget):
        types = ", ".join(
            naming.name(each) + " (inferred)" * (not hierarchy.is_stated(individual, each))
            for each in by_name(taxonomy.parents(individual), naming, budget)
        )
        remark = " (undecided)" * (individual in taxonomy.undecided)
        yield terminal.paint(f"- {naming.name(individual)}{remark}{': ' * bool(types)}{types}")


def _tree(hierarchy: Hierarchy, kind: type[Entity], job: Job, terminal: Terminal) -> Iterator[str]:
    """What is below an entity with several parents is shown once, or the tree could be huge."""
    expanded: set[Entity] = set()
    stack: list[tuple[Entity, Entity | type[Entity], int]] = [
        (each, kind, 0) for each in reversed(hierarchy.children(kind, job.budget))
    ]
    while stack:
        entity, parent, depth = stack.pop()
        node = hierarchy.node(entity, parent, job.budget)
        remarks = {
            "inferred": node.is_inferred,
            "unsatisfiable": node.is_unsatisfiable,
            "undecided": node.is_undecided,
            "see above": entity in expanded and node.child_count,
        }
        remark = ", ".join(word for word, applies in remarks.items() if applies)
        # The dash keeps a label from starting a line, where it could pose as a workflow command.
        line = terminal.paint(f"{'  ' * depth}- {' = '.join((node.name, *node.equivalents))}")
        style = Style.RED if node.is_unsatisfiable else Style.CYAN
        yield f"{line} {terminal.paint(f'({remark})', style)}" if remark else line
        if entity not in expanded:
            expanded.add(entity)
            stack += (
                (e, entity, depth + 1) for e in reversed(hierarchy.children(entity, job.budget))
            )
