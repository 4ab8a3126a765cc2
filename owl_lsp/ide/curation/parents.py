"""The stated parents of a term."""

from __future__ import annotations

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.workspace.project import Project


def below(entity: ex.Entity, parent: ex.Entity) -> ax.LogicalAxiom | None:
    """The axiom that makes the one a child, or an instance, of the other."""
    match entity, parent:
        case ex.Class(), ex.Class():
            return ax.SubClassOf(entity, parent)
        case ex.ObjectProperty(), ex.ObjectProperty():
            return ax.SubObjectPropertyOf(entity, parent)
        case ex.DataProperty(), ex.DataProperty():
            return ax.SubDataPropertyOf(entity, parent)
        case ex.NamedIndividual(), ex.Class():
            return ax.ClassAssertion(parent, entity)
    return None


def stated_parents(project: Project, entity: ex.Entity) -> list[ex.Entity]:
    """For a class without any, the named operands of its definition."""
    using = project.axioms_using(entity)
    found = {
        part
        for axiom in using
        for part in axiom.parts
        if isinstance(part, ex.Entity) and part is not entity and axiom is below(entity, part)
    }
    definitions = (a for a in using if isinstance(a, ax.EquivalentClasses) and entity in a.parts)
    genera = {
        operand
        for axiom in definitions
        for part in axiom.parts
        if isinstance(part, ex.ObjectIntersectionOf)
        for operand in part.operands
        if isinstance(operand, ex.Class)
    }
    return sorted(found or genera, key=lambda each: each.iri)
