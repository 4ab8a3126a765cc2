import pytest

from owl_lsp.ide.presentation.markup import (
    Markup,
    Run,
    escape_markdown,
    item,
    link_to,
    paragraph,
    printable,
)
from owl_lsp.syntax.source import Location, Position, Span


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("[x](command:run)", r"\[x\](command:run)"),
        ("<img src=x> &lt;", r"\<img src=x\> \&lt;"),
        ("https://example.org", r"https\://example.org"),
        ("www.example.org", r"www\.example.org"),
        ("me@example.org #12", "me@\u2060example.org #\u206012"),
        ("a|b *c* _d_ `e` $f$", r"a\|b \*c\* \_d\_ \`e\` \$f\$"),
        ("CL_0000540", "CL_0000540"),
        ("one\n# two", "one # two"),
    ],
)
def test_text_stays_text_in_markdown(text, escaped):
    assert escape_markdown(text) == escaped


def test_control_characters_and_changes_of_direction_are_spelled_out():
    assert printable("a\x1b[2J\u202eb\x9b\r\n日本") == "a\\u001b[2J\\u202eb\\u009b 日本"


def test_neighbouring_runs_form_no_address_and_no_line_starts_a_block():
    lines = (paragraph("http:", "//x"), paragraph("# big"), paragraph("1. first"))
    assert Markup(lines).to_markdown() == "http\\://x\n\n\\# big\n\n1\\. first"


def test_lists_marks_and_links():
    at = Location("file:///a%20(b)/zoo.omn", Span(Position(4, 2), Position(4, 3)))
    markup = Markup(
        (
            paragraph(Run("Title", strong=True)),
            item(0, Run("A and ", struck=True), "B ", link_to(at)),
            item(3, Run("x`y", code=True)),
        )
    )
    assert markup.to_markdown() == (
        "**Title**\n\n- ~~A and~~ B [zoo.omn:5](file:///a%20%28b%29/zoo.omn#L5,3)\n  - `` x`y ``"
    )
    assert markup.to_plain() == "Title\n\n  ~~A and~~ B zoo.omn:5\n    x`y"
