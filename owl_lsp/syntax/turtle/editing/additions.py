"""Where a further axiom or a prefix goes in a Turtle text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity, signature
from owl_lsp.syntax.rdf.descriptions import Description, describe
from owl_lsp.syntax.rdf.graph import Blank, Triple
from owl_lsp.syntax.text.lexicon import LINE_END, indentation, line_start, starts_line
from owl_lsp.syntax.turtle.blocks import Block, ParsedTurtle
from owl_lsp.syntax.turtle.editing.splices import Splice
from owl_lsp.syntax.turtle.editing.statements import REST_OF_LINE, statement_after
from owl_lsp.syntax.turtle.editing.writer import Writer, spelled
from owl_lsp.syntax.turtle.tokens import DIRECTIVES, start_of, text_of, token_at


def axiom_addition(parsed: ParsedTurtle, axiom: Axiom) -> Splice:
    """After the first statement that uses one of the axiom's names, or else after the last."""
    return _after_use(parsed, describe(axiom, (), parsed.graph), signature(axiom))


def _after_use(
    parsed: ParsedTurtle, descriptions: Sequence[Description], entities: Sequence[Entity]
) -> Splice:
    graph = parsed.graph
    uses = [
        graph.locations[triple]
        for entity in entities
        for find in (graph.about, graph.with_predicate, graph.referring_to)
        for triple in find(entity.iri)
    ]
    sound = [block for block in uses if not block.is_broken]
    last = next((b for b in reversed(parsed.blocks) if b.triples and not b.is_broken), None)
    block = min(sound, key=parsed.start, default=last) or parsed.blocks[-1]
    writer = Writer(parsed, block)
    text = writer.line_end.join(map(writer.statement, descriptions))
    if block.triples:
        return statement_after(parsed, block, text, writer.line_end)
    end = len(parsed.text)
    lead = "" if line_start(parsed.text, end) == end else writer.line_end
    return Splice(end, end, lead + text + writer.line_end, 0)


def description_addition(
    parsed: ParsedTurtle, description: Description, declaration: Triple | None
) -> Splice:
    """After the statement that has a declaration, and the owl:Axiom nodes that trail it."""
    text, blocks = parsed.text, parsed.blocks
    model = parsed.graph.locations[declaration] if declaration else None
    if model is None or model.is_broken:
        return _after_use(parsed, [description], [])
    index = parsed.index_at(parsed.start(model))
    while _is_anonymous(parsed, blocks[index + 1]) and blocks[index + 1].scope is model.scope:
        index += 1
    writer, first = Writer(parsed, model), parsed.start(model) + parsed.tree_of(model).start
    margin = indentation(text, first)
    statement = writer.statement(description, margin)
    gap = text[parsed.start(model) : first]
    # Protégé heads each entity with its IRI.
    if heading := re.search(r"^[ \t]*(#+ +)\S+:\S+\s*\Z", gap, re.MULTILINE):
        statement = f"{heading[1]}{description.subject}{writer.line_end}{margin}{statement}"
        empty = len(LINE_END.findall(gap[len(gap[: heading.start()].rstrip()) : heading.start()]))
        statement = writer.line_end * max(min(empty, 3) - 2, 0) + statement
    return statement_after(parsed, blocks[index], statement, writer.line_end)


def _is_anonymous(parsed: ParsedTurtle, block: Block) -> bool:
    """Whether the statement is about a blank node, and no comment sets it apart."""
    if not block.triples or block.is_broken:
        return False
    tree = parsed.tree_of(block)
    return isinstance(tree.subject.node, Blank) and "#" not in parsed.text_of(block)[: tree.start]


def prefix_addition(parsed: ParsedTurtle, name: str, iri: str) -> Splice:
    """After the directives with which the file begins, and written like them."""
    text, end, keyword = parsed.text, None, "@prefix"
    for block in parsed.blocks:
        word = text_of(token_at(text, parsed.start(block)))
        if word.lower() not in DIRECTIVES or block.is_broken:
            break
        if word.lower().endswith("prefix"):
            end, keyword = parsed.start(block) + block.length, word
    directive = f"{keyword} {name}: {spelled(iri, {})}" + " ." * keyword.startswith("@")
    found = LINE_END.search(text)
    line_end = found[0] if found else "\n"
    if end is None:
        start = start_of(token_at(text, 0))
        start = line_start(text, start) if starts_line(text, start) else 0
        return Splice(start, start, directive + line_end, 0)
    rest = REST_OF_LINE.match(text, end)
    end = rest.end() if rest else end
    return Splice(end, end, line_end + directive, 0)
