import tomllib

import pytest

from owl_lsp.workspace.config.appending import appended

AWKWARD = "'a \"b\"' \\ \x7f\n é # ]"


def is_subsequence(old, new):
    rest = iter(new)
    return all(character in rest for character in old)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "text",
    [
        "",
        "# no line end",
        "[repair]\nkeep = []\n",
        "[tests] # ours\nother = 1\n\n[repair]\n",
        "[tests]",
        "[ tests ]\nentailed = []\n",
        '[tests]\nentailed = ["a"] # ]\n',
        '[tests]\nentailed = [\n  "a" # one, two\n]\n',
        '[tests]\nentailed = [\n  "a",\n  # "b",\n]\n',
        "tests.other = 1\n[repair]\n",
        "tests = {}\n",
        "tests = { other = 1 }\n",
        "tests = { entailed = ['a'] }\n",
    ],
)
def test_the_values_are_added_and_no_character_is_lost(text, newline):
    text = text.replace("\n", newline)
    new = appended(text, "tests", "entailed", ["x", AWKWARD])
    old_values = tomllib.loads(text).get("tests", {}).get("entailed", [])
    assert tomllib.loads(new)["tests"]["entailed"] == [*old_values, "x", AWKWARD]
    assert is_subsequence(text, new)
    assert "\r\n" not in text or "\n" not in new.replace("\r\n", "")


@pytest.mark.parametrize("text", ["tests = 1", "[tests]\nentailed = 'a'", "[tests", "[tests.x]"])
def test_a_file_that_cannot_take_them_is_refused(text):
    with pytest.raises(ValueError):
        appended(text, "tests", "entailed", ["x"])
