import re

import pytest

from owl_lsp.syntax.file_text import resolve_iri
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.syntax.xml.tree import parse_xml

URI = "file:///data/a.xml"


def cut(text, span):
    starts = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", text))]
    return text[
        starts[span.start.line] + span.start.column : starts[span.end.line] + span.end.column
    ]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_spans_are_exact(end):
    text = f'<a>{end}😀<b x="/>"/><c y=">">é&amp;{end}<![CDATA[<]]></c ><d></d></a>'
    root = parse_xml(URI, text)
    assert [(cut(text, each.span), cut(text, each.content_span)) for each in root.children] == [
        ('<b x="/>"/>', ""),
        (f'<c y=">">é&amp;{end}<![CDATA[<]]></c >', f"é&amp;{end}<![CDATA[<]]>"),
        ("<d></d>", ""),
    ]
    assert cut(text, root.span) == text
    assert cut(text, root.children[1].start_tag_span) == '<c y=">">'
    assert root.children[1].text == "é&\n<"


def test_names_base_and_language_are_inherited():
    text = '<a xmlns="u:x#" xmlns:p="u:p#" xml:base="in/" xml:lang="de">'
    text += '<b p:k="1" k="2" xml:base="z"/></a>'
    (child,) = parse_xml(URI, text).children
    assert (child.namespace, child.name, child.tag) == ("u:x#", "b", "u:x#b")
    assert child.attributes == {"u:p#k": "1", "k": "2"}
    assert (child.base, child.language) == ("file:///data/in/z", "de")


def test_internal_entities_expand():
    text = '<!DOCTYPE a [<!ENTITY x "&y;#"><!ENTITY y "u:y"><!ENTITY e "<b/>">]>'
    text += '<a k="&x;">&e;<!-- &no; --></a>'
    root = parse_xml(URI, text)
    assert root.attributes == {"k": "u:y#"}
    assert cut(text, root.children[0].span) == "&e;"


def test_nothing_external_is_read(tmp_path):
    outside = tmp_path / "outside.dtd"
    outside.write_text('<!ENTITY x "read">')
    link = outside.as_uri()
    assert parse_xml(URI, f'<!DOCTYPE a SYSTEM "{link}"><a/>').name == "a"
    for doctype, cause in [
        (f'[<!ENTITY x SYSTEM "{link}">]', "external entity"),
        (f'SYSTEM "{link}"', "not declared"),
        (f'[<!ENTITY % p SYSTEM "{link}">%p;]', "not declared"),
    ]:
        with pytest.raises(UnreadableError, match=f"a.xml:2: .*{cause}"):
            parse_xml(URI, f'<!DOCTYPE a {doctype}>\n<a k="&x;"/>')


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
LONG = "x" * 10_000
REFUSALS = {
    "expand to over": f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]><a>&e12;</a>',
    "entities expand": f'<!DOCTYPE a [<!ENTITY e "{LONG}">]><a>{"&e;" * 1000}</a>',
    "expand": f'<!DOCTYPE a [<!ATTLIST b k CDATA "{LONG}">]><a>{"<b/>" * 1000}</a>',
    "cycle": '<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>',
    "1,000 declarations": "<!DOCTYPE a [" + "".join(f'<!ENTITY e{n} "">' for n in range(1001)),
    "nest more than 10,000": "<a>" * 10_001,
    "longer than 2,000": f'<a xmlns="{LONG}"/>',
    ":2: bad XML: <b> from line 1 is not closed": "<a><b>\n</a>",
    "no element found": "",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals_name_their_cause(cause):
    with pytest.raises(UnreadableError, match=cause):
        parse_xml(URI, REFUSALS[cause])


def test_deep_nesting_needs_no_stack():
    assert len(list(parse_xml(URI, "<a>" * 10_000 + "</a>" * 10_000).walk())) == 10_000


@pytest.mark.parametrize(
    ("base", "reference", "resolved"),
    [
        ("http://x/a/b#c", "", "http://x/a/b"),
        ("http://x/a/b#", "#c", "http://x/a/b#c"),
        ("http://x/a/b", "../c#", "http://x/c#"),
        ("other://x/a/b", "c", "other://x/a/c"),
        ("file:///C:/a/b", "c", "file:///C:/a/c"),
        ("urn:x:y", "#c", "urn:x:y#c"),
        ("http://x/", "HTTP://y/../z", "HTTP://y/../z"),
    ],
)
def test_resolve_iri(base, reference, resolved):
    assert resolve_iri(base, reference) == resolved
