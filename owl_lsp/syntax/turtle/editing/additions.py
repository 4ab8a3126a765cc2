"""Where a further axiom or a prefix goes in a Turtle text."""

from __future__ import annotations

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import signature
from owl_lsp.syntax.rdf.descriptions import describe
from owl_lsp.syntax.text.lexicon import LINE_END, line_start, starts_line
from owl_lsp.syntax.turtle.blocks import ParsedTurtle
from owl_lsp.syntax.turtle.editing.splices import Splice
from owl_lsp.syntax.turtle.editing.statements import REST_OF_LINE, statement_after
from owl_lsp.syntax.turtle.editing.writer import Writer, spelled
from owl_lsp.syntax.turtle.tokens import DIRECTIVES, start_of, text_of, token_at


def axiom_addition(parsed: ParsedTurtle, axiom: Axiom) -> Splice:
    """After the first statement that uses one of the axiom's names, or else after the last."""
    graph = parsed.graph
    uses = [
        graph.locations[triple]
        for entity in signature(axiom)
        for find in (graph.about, graph.with_predicate, graph.referring_to)
        for triple in find(entity.iri)
    ]
    sound = [block for block in uses if not block.is_broken]
    last = next((b for b in reversed(parsed.blocks) if b.triples and not b.is_broken), None)
    block = min(sound, key=parsed.start, default=last) or parsed.blocks[-1]
    writer = Writer(parsed, block)
    text = writer.line_end.join(map(writer.statement, describe(axiom, (), graph)))
    if block.triples:
        return statement_after(parsed, block, text, writer.line_end)
    end = len(parsed.text)
    lead = "" if line_start(parsed.text, end) == end else writer.line_end
    return Splice(end, end, lead + text + writer.line_end, 0)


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
