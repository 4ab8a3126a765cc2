"""The subclasses, superclasses, equivalents and instances of a class expression."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.ide.inferences.taxonomies import Taxonomies
from owl_lsp.ide.inferences.views import Ask, QueryAnswer, QueryView
from owl_lsp.ide.inferences.wording import by_name, place_of, why_incomplete
from owl_lsp.ide.presentation.words import counted
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Class, ClassExpression, Entity, NamedIndividual
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy

_QUERY = Class("urn:owl-lsp:fresh:query")
_NOT_DL = "It is undecided: with this expression, the ontology would be outside OWL 2 DL."


def answer_query(
    context: Context,
    taxonomies: Taxonomies,
    expression: ClassExpression,
    ask: Ask,
    budget: Budget,
    *,
    direct: bool,
    limit: int | None,
) -> QueryView:
    """A class that is defined by the expression is classified, and its neighbours are read off.

    Equivalent classes are neither subclasses nor superclasses. owl:Thing and owl:Nothing are no
    answers, and an unsatisfiable class answers only what is equivalent to an unsatisfiable one.
    """
    kind = NamedIndividual if ask is Ask.INSTANCES else Class
    candidates: list[Entity] = [each for each in taxonomies.entities if type(each) is kind]
    definition = ax.EquivalentClasses((_QUERY, expression))
    taxonomy = taxonomies.extended(definition, [_QUERY], budget)
    if taxonomy is not None:
        is_upwards = ask in (Ask.SUPERCLASSES, Ask.EQUIVALENTS)
        if not is_upwards or taxonomy.is_unsatisfiable(_QUERY):
            taxonomy = taxonomies.extended(definition, [_QUERY, *candidates], budget)
    if taxonomy is None:
        return QueryView((), 0, complete=False, reason=_NOT_DL)
    if taxonomy.consistent is False:
        return QueryView((), 0, consistent=False, reason=why_incomplete(taxonomy, context))
    found = set(_answers(taxonomy, candidates, ask, direct)) - {THING, _QUERY, expression}
    ordered = by_name(found, context.naming, budget)
    answers = (
        QueryAnswer(
            each,
            context.naming.name(each),
            place_of(each, context),
            _axiom(each, expression, ask),
        )
        for each in ordered[:limit]
    )
    reason = _remark(taxonomy, context, ask)
    return QueryView(tuple(answers), len(ordered), taxonomy.consistent, taxonomy.complete, reason)


def _answers(
    taxonomy: Taxonomy, candidates: list[Entity], ask: Ask, direct: bool
) -> Iterable[Entity]:
    subsumers = taxonomy.subsumers
    if taxonomy.is_unsatisfiable(_QUERY):
        if ask is Ask.EQUIVALENTS:
            return filter(taxonomy.is_unsatisfiable, candidates)
        if ask is not Ask.SUPERCLASSES:
            return ()
        satisfiable = {each for each in candidates if not taxonomy.is_unsatisfiable(each)}
        return satisfiable.difference(*map(taxonomy.parents, satisfiable if direct else ()))
    equal = {_QUERY, *taxonomy.equivalents(_QUERY)}
    if ask is Ask.EQUIVALENTS:
        return equal
    if ask is Ask.SUPERCLASSES:
        return taxonomy.parents(_QUERY) if direct else set(subsumers[_QUERY]) - equal
    below = (each for each in candidates if each not in equal and _QUERY in subsumers[each])
    return (each for each in below if not direct or _QUERY in taxonomy.parents(each))


def _axiom(answer: Entity, expression: ClassExpression, ask: Ask) -> ax.LogicalAxiom:
    if isinstance(answer, NamedIndividual):
        return ax.ClassAssertion(expression, answer)
    assert isinstance(answer, Class)
    if ask is Ask.EQUIVALENTS:
        return ax.EquivalentClasses((answer, expression))
    sub, sup = (answer, expression) if ask is Ask.SUBCLASSES else (expression, answer)
    return ax.SubClassOf(sub, sup)


def _remark(taxonomy: Taxonomy, context: Context, ask: Ask) -> str:
    if not taxonomy.complete:
        name = context.naming.name(_QUERY)
        return why_incomplete(taxonomy, context).replace(f"above {name}", "above the expression")
    if taxonomy.is_unsatisfiable(_QUERY):
        return "The expression is unsatisfiable."
    if ask is not Ask.SUBCLASSES:
        return ""
    if count := sum(map(taxonomy.is_unsatisfiable, taxonomy.subsumers)):
        return f"Not listed: {counted(count, 'unsatisfiable class')}, below every expression."
    return ""
