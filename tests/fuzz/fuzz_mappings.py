"""Fuzzes the readers of mapping files, settings and headers. It needs `pip install atheris`.

Run it from the repository's root: python -m tests.fuzz.fuzz_mappings -max_total_time=600
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["owl_lsp.syntax.mappings", "owl_lsp.workspace"]):
    from owl_lsp.model.axioms import Change
    from owl_lsp.syntax.formats import sniff
    from owl_lsp.syntax.mappings.alignment import Alignment
    from owl_lsp.syntax.mappings.sssom import SssomTable
    from owl_lsp.syntax.source import UnreadableError
    from owl_lsp.workspace.config.parsing import parse_config
    from owl_lsp.workspace.vfs.reading import decode
    from tests.syntax.mappings.test_mappings import alignment, apply_edits, cell, read, table

SEEDS = (
    table('a:Cow|"a ""cow"""|skos:exactMatch|b:Cattle||0.5', "a:owns||rdfs:subPropertyOf|b:of"),
    alignment(cell("Cow", "=", "Cattle"), cell("owns", "&lt;", "of")),
    'languages = [\'en\']\nrepair = {keep = """a"""}\n[[network]]\nontologies = ["a"] # b\n',
    "@prefix e: <http://e/> .\ne:o a owl:Ontology ; owl:versionIRI <http://e/v> .",
)


def check(data):
    try:
        text = decode(data, "input").text
    except UnreadableError:
        return
    sniff(text)
    parse_config("file:///owl-lsp.toml", text)
    for reader in (SssomTable, Alignment):
        source = read(reader, text)
        for axiom in list(source.axioms)[:1]:
            edits = [edit for each in source.edits_for([Change(axiom)]) for edit in each.edits]
            assert axiom in source.replace_text(apply_edits(text, edits)).removed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS):
            Path(corpus, str(number)).write_text(seed, encoding="utf-8")
        atheris.Setup([*sys.argv, corpus], check)
        atheris.Fuzz()
