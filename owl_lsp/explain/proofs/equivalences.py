"""Rewritings of a class expression that hold in every ontology, and so need no premise."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

Expression = ex.ClassExpression


def consequences(expression: Expression) -> Sequence[Expression]:
    """What a member of the expression is as well, in simpler or in more uniform terms."""
    match expression:
        case ex.Class():
            return ()
        case ex.ObjectComplementOf(operand):
            return [opposite] if (opposite := negation(operand)) is not expression else ()
        case ex.ObjectMaxCardinality(0, role, filler):
            return [ex.ObjectAllValuesFrom(role, negation(filler))]
        case ex.DataHasValue(attribute, _) | ex.DataSomeValuesFrom(attribute, _):
            return [ex.DataSomeValuesFrom(attribute, TOP_DATATYPE)]
        case ex.DataMinCardinality(number, attribute, _) if number:
            return [ex.DataSomeValuesFrom(attribute, TOP_DATATYPE)]
        case ex.ObjectUnionOf((only,)):
            return [only]
    return conditions(expression) or ()


def conditions(expression: Expression) -> Sequence[Expression] | None:
    """Expressions whose intersection it is; None if it has no such parts."""
    match expression:
        case ex.ObjectIntersectionOf(operands):
            return sorted(operands, key=sort_key)
        case ex.ObjectHasValue(role, individual):
            return [ex.ObjectSomeValuesFrom(role, ex.ObjectOneOf((individual,)))]
        case ex.ObjectExactCardinality(fields=fields):
            return [ex.ObjectMinCardinality(*fields), ex.ObjectMaxCardinality(*fields)]
        case ex.DataExactCardinality(fields=fields):
            return [ex.DataMinCardinality(*fields), ex.DataMaxCardinality(*fields)]
        case ex.ObjectMinCardinality(0, _, _) | ex.DataMinCardinality(0, _, _):
            return [THING]
        case ex.DataMinCardinality(1, attribute, values):
            return [ex.DataSomeValuesFrom(attribute, values)]
    return None


def cases(expression: Expression) -> Sequence[Expression]:
    """Expressions whose union it is; none if it has no such parts."""
    if isinstance(expression, ex.ObjectUnionOf):
        return sorted(expression.operands, key=sort_key)
    if isinstance(expression, ex.ObjectOneOf) and expression.individuals[1:]:
        return [ex.ObjectOneOf((each,)) for each in sorted(expression.individuals, key=sort_key)]
    return ()


def negation(expression: Expression) -> Expression:
    """The complement, with the `not` as far inside as it can go."""
    match expression:
        case ex.Class() if expression is THING or expression is NOTHING:
            return NOTHING if expression is THING else THING
        case ex.ObjectComplementOf(operand):
            return operand
        case ex.ObjectIntersectionOf(operands):
            return ex.ObjectUnionOf(tuple(map(negation, operands)))
        case ex.ObjectUnionOf(operands):
            return ex.ObjectIntersectionOf(tuple(map(negation, operands)))
        case ex.ObjectSomeValuesFrom(role, filler):
            return ex.ObjectAllValuesFrom(role, negation(filler))
        case ex.ObjectAllValuesFrom(role, filler):
            return ex.ObjectSomeValuesFrom(role, negation(filler))
        case ex.ObjectMinCardinality(number, role, filler) if number:
            return ex.ObjectMaxCardinality(number - 1, role, filler)
        case ex.ObjectMaxCardinality(number, role, filler):
            return ex.ObjectMinCardinality(number + 1, role, filler)
        case ex.DataAllValuesFrom(attribute, values):
            return ex.DataSomeValuesFrom(attribute, ex.DataComplementOf(values))
    return ex.ObjectComplementOf(expression)


def about_data(expression: Expression) -> ex.DataProperty | None:
    """The property of a data restriction, or of its complement."""
    if isinstance(expression, ex.ObjectComplementOf):
        expression = expression.operand
    return next((f for f in expression.fields if isinstance(f, ex.DataProperty)), None)
