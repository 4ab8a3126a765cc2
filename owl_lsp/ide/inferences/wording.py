"""The order, the places and the sentences that the hierarchy, queries and the diff share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import with_advice
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.words import KIND_NAMES, counted, some_of
from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy
from owl_lsp.syntax.source import Location

INCONSISTENT = "The ontology is inconsistent, so it entails everything."


def by_name(entities: Iterable[Entity], naming: Naming, budget: Budget) -> list[Entity]:
    keys = {}
    for number, entity in enumerate(entities):
        if not number & 255:
            budget.check_cancelled()
        keys[entity] = naming.name(entity).strip("'").casefold(), entity.iri
    return sorted(keys, key=keys.__getitem__)


def place_of(entity: Entity, context: Context) -> Location | None:
    """Where the editor should take users. A command shows no such place, and gets none.

    To find the first use of an undeclared entity takes a search of the whole text, which is
    too slow for a list. Such an entity is placed at one of its axioms.
    """
    project = context.project
    if not context.options.expects_edits:
        return None
    if entity in project.declared:
        return context.places.definition(entity)
    axioms = project.axioms_using(entity)
    own = next((each for each in axioms if each.fields[0] is entity), None)
    return context.places.of(own or axioms[0]) if axioms else None


def why_incomplete(taxonomy: Taxonomy, context: Context) -> str:
    """Empty for a taxonomy that has all there is to know."""
    if taxonomy.consistent is False:
        return INCONSISTENT
    if taxonomy.complete:
        return ""
    reason = with_advice(next(iter(taxonomy.undecided.values())), context.options.more_time)
    if taxonomy.consistent is None:
        return f"It is undecided whether the ontology is consistent: {reason}."
    names = context.naming.sentence(some_of(list(taxonomy.undecided)))
    return f"It is undecided what else is above {names}: {reason}."


def how_many(entities: Collection[Entity], naming: Naming) -> str:
    """The name of a single one, or else as in "3 classes and 1 individual"."""
    if len(entities) == 1:
        return naming.name(next(iter(entities)))
    counts = Counter(KIND_NAMES[type(each)] for each in entities)
    return " and ".join(counted(counts[kind], kind) for kind in sorted(counts))
