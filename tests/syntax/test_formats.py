"""The table of cases is shared with the extension, whose guess must agree with the detector."""

import json
from pathlib import Path

import pytest

from owl_lsp.syntax.formats import Format, detect, is_ontology

CASES = json.loads(Path(__file__).with_name("formats.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["format"])
def test_the_start_of_a_file_tells_its_format(case):
    assert detect(case["text"], case["name"]) is Format(case["format"])
    assert is_ontology(case["text"], case["name"]) == case["ontology"]


def test_the_content_beats_the_language_and_that_beats_the_name():
    assert detect("", "a.ofn", "owl-manchester") is Format.MANCHESTER
    assert detect("", "a.omn", "plaintext") is Format.MANCHESTER
    assert detect("Prefix(:=<a>)", "a.omn", "owl-manchester") is Format.FUNCTIONAL
