import pytest

from owl_lsp.ide.diagnostics.text_diagnostics import text_diagnostics
from owl_lsp.syntax.source import Span, TextEdit
from tests.support.cli import EXAMPLES
from tests.support.ide import Fixture, cursor


@pytest.mark.parametrize("name", ["garden.omn", "cycles.ofn"])
def test_an_example_is_checked_after_every_key(name):
    text = (EXAMPLES / name).read_text(encoding="utf-8")
    fixture, with_errors = Fixture(""), 0
    for length, key in enumerate(text):
        _, end = cursor(text[:length] + "$0")
        fixture.workspace.change(fixture.uri, TextEdit(Span(end, end), key))
        with_errors += any(each.code == "syntax" for each in text_diagnostics(fixture.project))
        assert fixture.reports()[-1].complete
    assert 0 < with_errors < len(text)
    fresh = Fixture(text)
    assert fixture.reports()[-1].entities == fresh.reports()[-1].entities != {}
