import pytest

from owl_lsp.workspace.vfs import uris


@pytest.mark.parametrize(
    ("path", "windows", "uri"),
    [
        ("/home/me/my zoo/é#1%.ofn", False, "file:///home/me/my%20zoo/%C3%A9%231%25.ofn"),
        ("/data/\udce9.ofn", False, "file:///data/%E9.ofn"),
        ("c:\\My Files\\zoo.ofn", True, "file:///c:/My%20Files/zoo.ofn"),
        ("\\\\server\\share\\zoo.ofn", True, "file://server/share/zoo.ofn"),
    ],
)
def test_paths_round_trip(path, windows, uri):
    assert uris.from_native_path(path, windows=windows) == uri
    assert uris.to_native_path(uri, windows=windows) == path


@pytest.mark.parametrize(
    "spelling",
    [
        "file:///C%3A/a%20b/%c3%a9.ofn",
        "file:/C:/a b/é.ofn",
        "file://C:/a b/é.ofn",
        "FILE://localhost/c:/x/../a%20b/./é.ofn",
    ],
)
def test_every_spelling_is_one_uri(spelling):
    assert uris.normalise(spelling) == "file:///c:/a%20b/%C3%A9.ofn"


def test_other_schemes_are_left_alone():
    assert uris.normalise("untitled:Untitled-1") == "untitled:Untitled-1"
    assert uris.to_path("untitled:Untitled-1") is None


@pytest.mark.parametrize(
    ("reference", "expected"),
    [
        ("../my%20imports/b.owl", "file:///p/my%20imports/b.owl"),
        ("imports\\b c.owl", "file:///p/src/imports/b%20c.owl"),
        ("/q/b.owl", "file:///q/b.owl"),
        ("D:\\q\\b.owl", "file:///d:/q/b.owl"),
        ("https://example.org/b", "https://example.org/b"),
    ],
)
def test_references_resolve(reference, expected):
    assert uris.resolve("file:///p/src/catalog-v001.xml", reference) == expected
