"""Programs and files that were written for an earlier release still work.

A later release may add fields, options and list entries, and may word things otherwise.
"""

import json

import pytest

from tests.compatibility.observe import HERE, OBSERVERS, lay_out, observe

RELEASES = sorted(path.parent.name for path in HERE.glob("*/recorded.json"))
FREE = {"message", "summary", "explains", "clash", "heading", "title", "reason", "lemmas", "lost"}
FREE |= {"suggestions", "smallest_repair", "rank", "impact", "usage", "diff"}
"""Wording, and results of heuristics. Only the type of such a value has to stay."""
ORDERED = {"tokenTypes", "tokenModifiers"}


def differences(old, new, path=""):
    """The ways in which `new` takes back something of `old`."""
    name = path.rpartition("/")[2]
    if _json_type(old) is not _json_type(new):
        yield f"{path}: {old!r} became {new!r}"
    elif name in FREE and not isinstance(old, dict):
        return
    elif isinstance(old, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{path}: {key} is gone"
            elif not (name == "message" or (key == "text" and name in ("owl/convert", "summary"))):
                yield from differences(value, new[key], f"{path}/{key}")
    elif isinstance(old, list) and name not in ORDERED:
        for each in old:
            tries = [list(differences(each, other, f"{path}[]")) for other in new]
            yield from min(tries, key=len, default=[f"{path}: {each!r} is gone"])
    elif old != (new[: len(old)] if name in ORDERED else new):
        yield f"{path}: {old!r} became {new!r}"


def _json_type(value):
    return float if type(value) is int else type(value)


@pytest.mark.parametrize("observer", OBSERVERS, ids=lambda each: each.__name__)
@pytest.mark.parametrize("release", RELEASES)
def test_nothing_is_taken_back(release, observer, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(lay_out(release, tmp_path)))
    recorded = json.loads((HERE / release / "recorded.json").read_text(encoding="utf-8"))
    old, new = recorded[observer.__name__], observe(observer, tmp_path)
    assert list(differences(old, new)) == []
    for kind in ("signatures", "constructors"):
        for name, parameters in old.get(kind, {}).items():
            added = (each for key, each in new[kind][name].items() if key not in parameters)
            assert all(each["default"] != "required" for each in added), name


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        ({"status": 1, "items": [{"iri": "b"}, {"iri": "a", "more": 1}], "message": "y"}, False),
        ({"status": 0, "items": [{"iri": "a"}], "message": "x"}, True),
        ({"status": 1, "items": [{"iri": "b"}], "message": "x"}, True),
        ({"status": 1, "items": [], "message": "x"}, True),
        ({"status": 1, "items": [{"iri": "a"}], "message": None}, True),
        ({"items": [{"iri": "a"}], "message": "x"}, True),
    ],
)
def test_additions_pass_and_removals_do_not(new, is_break):
    old = {"status": 1, "items": [{"iri": "a"}], "message": "x"}
    assert bool(list(differences(old, new))) is is_break
