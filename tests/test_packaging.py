import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]
OWN = {"owl_lsp", "owl_lsp_grammar"}


def modules():
    for path in sorted((ROOT / "owl_lsp").rglob("*.py")):
        yield path.relative_to(ROOT).as_posix(), ast.parse(path.read_text(encoding="utf-8"))


def imported_packages():
    for _, tree in modules():
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from (each.name.partition(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.partition(".")[0]


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = [*project["dependencies"], *project["optional-dependencies"]["java"]]
    declared = {re.match(r"[\w-]+", each)[0].lower() for each in requirements}
    distributions = packages_distributions()
    foreign = set(imported_packages()) - OWN - sys.stdlib_module_names
    assert "lark" in foreign
    assert {distributions.get(each, [each])[0].lower() for each in foreign} <= declared


def test_every_public_class_has_a_docstring():
    assert [
        f"{path}: {node.name}"
        for path, tree in modules()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and node.name[0] != "_" and not ast.get_docstring(node)
    ] == []
