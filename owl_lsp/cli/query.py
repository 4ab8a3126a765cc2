"""`owl-lsp query`."""

from __future__ import annotations

from argparse import Namespace

from owl_lsp.cli.inferences import open_for_inferences, status_of, tell_why
from owl_lsp.cli.output.excerpts import Excerpts
from owl_lsp.cli.output.terminal import Style, Terminal
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.inferences import explanation_of, query
from owl_lsp.ide.batch.results.query import UNEXPLAINED, QueryResult
from owl_lsp.ide.presentation.words import counted

_NOUNS = {
    "subclasses": "subclass",
    "superclasses": "superclass",
    "equivalents": "equivalent class",
    "instances": "instance",
}


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    job = open_for_inferences(arguments, terminal)
    view = query(job, arguments.expression, arguments.ask, direct=arguments.direct)
    if arguments.format == "json":
        result = QueryResult.of(job, view, explain=arguments.explain)
        terminal.print_json(result)
        return status_of(result.consistent, result.complete)
    excerpts = Excerpts(job, terminal)
    for answer in view.answers:
        iri = terminal.paint(f"<{answer.entity.iri}>", Style.BLUE)
        terminal.print([f"- {terminal.paint(answer.name)}  {iri}"])
        if arguments.explain and (explanation := explanation_of(job, answer.axiom)):
            terminal.print(excerpts.axioms(explanation.steps))
        elif arguments.explain:
            view = view._replace(complete=False, reason=view.reason or UNEXPLAINED)
    if view.consistent is not False:
        is_direct = arguments.direct and arguments.ask != "equivalents"
        noun = "direct " * is_direct + _NOUNS[arguments.ask]
        terminal.print([f"{counted(view.total, noun)}{'' if view.complete else ' found'}."])
    tell_why(view.reason, view.consistent, job, terminal)
    return status_of(view.consistent, view.complete)
