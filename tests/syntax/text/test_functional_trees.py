from random import Random

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.functional.reader import node_of
from owl_lsp.syntax.text.document import Document
from tests.syntax.random_axioms import RandomAxioms


def test_trees_are_the_same_without_the_grammar():
    text = RandomAxioms(Random(8)).text(Format.FUNCTIONAL, 400).replace("(:", "( # note )\n:")
    parsed = Document("", text).parsed
    statements = [(block.text, each) for block in parsed.blocks for each in block.reading.stated]
    assert len(statements) > 300
    for written, (_, start, end, _) in statements:
        quick = node_of(written, start, end, parsed.scope)
        assert quick == node_of(written, start, end, parsed.scope, use_fast_path=False)
