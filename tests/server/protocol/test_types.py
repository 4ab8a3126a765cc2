"""The server and the VS Code client declare the `owl/` messages apart, and must agree."""

import re
from pathlib import Path
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from lark import Lark, Tree

from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.errors import InvalidParamsError
from owl_lsp.server.protocol.validation import validated

ROOT = Path(__file__).parents[3]
OURS = {
    each.name: each
    for each in vars(methods).values()
    if isinstance(each, methods.Method) and each.name.startswith("owl/")
}
OF_LSP = {each: each.__name__ for each in (lsp.Location, lsp.Position, lsp.WorkspaceEdit)}
PRIMITIVES = {str: "string", int: "number", float: "number", bool: "boolean", NoneType: "null"}

TYPESCRIPT = r"""
start: (interface | alias)*
interface: "export" "interface" NAME ["extends" NAME] object
alias: "export" "type" NAME "=" union ";"
union: "|"? member ("|" member)*
?member: NAME | STRING | object | member "[]" -> array
object: "{" (field ";"?)* "}"
field: (NAME | STRING) [OPTIONAL] ":" union
OPTIONAL: "?"
NAME: /\w+/
STRING: /"[^"]*"/
%ignore /\s+|\/\*(?s:.*?)\*\/|(import|export) type \{.*;/
"""


def shape_in_python(kind):
    """A type as nested plain values, in which the names of types play no part."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        return _union(f'"{each}"' for each in arguments)
    if origin in (Union, UnionType):
        return _union(map(shape_in_python, arguments))
    if origin is list:
        return [shape_in_python(arguments[0])]
    if is_typeddict(kind) and kind not in OF_LSP:
        return {
            key + "?" * (key in kind.__optional_keys__): shape_in_python(each)
            for key, each in get_type_hints(kind).items()
        }
    return {**OF_LSP, **PRIMITIVES}[kind]


def shape_in_typescript(node, declared):
    if not isinstance(node, Tree):
        return shape_in_typescript(declared[node], declared) if node in declared else str(node)
    if node.data == "field":
        key, optional, kind = node.children
        return {key.strip('"') + (optional or ""): shape_in_typescript(kind, declared)}
    children = node.children[1:] if node.data in ("interface", "alias") else node.children
    parts = [shape_in_typescript(each, declared) for each in children if each is not None]
    if node.data in ("interface", "object"):
        return {key: each for part in parts for key, each in part.items()}
    return parts if node.data == "array" else _union(parts)


def _union(members):
    members = [one for each in members for one in (each if isinstance(each, tuple) else [each])]
    return members[0] if len(members) == 1 else tuple(sorted(members, key=_order))


def _order(shape):
    return shape if isinstance(shape, str) else ""


def test_the_client_declares_the_same_messages_with_the_same_types():
    text = (ROOT / "vscode-client/src/protocol.ts").read_text(encoding="utf-8")
    declared = {each.children[0]: each for each in Lark(TYPESCRIPT).parse(text).children}
    requests, notifications = {}, {}
    for name, method in OURS.items():
        params, result = map(shape_in_python, method.types)
        if result == "null":
            notifications[name] = params
        else:
            requests[name] = {"params": params, "result": result}
    assert shape_in_typescript("Requests", declared) == requests
    assert shape_in_typescript("Notifications", declared) == notifications


def test_the_reference_names_every_message_and_field():
    words = set(re.findall(r"[\w/]+", (ROOT / "docs/protocol.md").read_text(encoding="utf-8")))
    structures = filter(is_typeddict, vars(owl).values())
    fields = {key for each in structures if each not in OF_LSP for key in each.__annotations__}
    assert {*OURS, *fields} - words == set()


def test_only_the_connection_imports_pygls():
    files = (ROOT / "owl_lsp").rglob("*.py")
    pattern = re.compile(r"^\s*(from|import) (pygls|lsprotocol|cattrs)\b", re.MULTILINE)
    users = [each.name for each in files if pattern.search(each.read_text(encoding="utf-8"))]
    assert users == ["connection.py"]


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ([], "The parameters must be an object."),
        ({"uri": None}, "The parameters have no `uri`."),
        ({"uri": "a", "scope": "all"}, "`scope` must be roots or everything."),
        ({"uri": "a", "keep": "x"}, "`keep` must be a list."),
        ({"uri": "a", "keep": ["x", 1]}, "`keep[1]` must be a string."),
    ],
)
def test_wrong_parameters_are_named(params, message):
    with pytest.raises(InvalidParamsError, match=re.escape(message)):
        validated(params, owl.PlanParams)


def test_null_unknown_fields_and_the_empty_table_of_lua_are_accepted():
    params = {"uri": "a", "iri": None, "keep": {}, "other": 1}
    assert validated(params, owl.PlanParams) == {"uri": "a", "keep": []}
