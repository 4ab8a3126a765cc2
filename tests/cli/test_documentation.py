"""Runs what the manual shows for the examples."""

import re
import shlex
import shutil
import subprocess
import sys
from doctest import ELLIPSIS, OutputChecker

import pytest

from owl_lsp.ide.diagnostics.policy import CODES
from owl_lsp.workspace.config.parsing import DIAGNOSTIC_CODES
from tests.support.cli import EXAMPLES, owl_lsp

ROOT = EXAMPLES.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:^|\$ |&& )(?:\S*/)?owl-lsp ((?:check|explain|repair) .*\bexamples\b.*)")


@pytest.fixture(autouse=True)
def examples(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [each for each in PAGES if blocks(each)], ids=lambda p: p.name)
def test_the_commands_of_a_page_run_and_print_what_it_shows(page):
    for language, block in blocks(page):
        if language == "python" and "owl_lsp.api" in block:
            subprocess.run([sys.executable, "-c", block], check=True, capture_output=True)
        for part in re.split(r"^(?=\$ )" if language == "console" else r"\n", block, flags=re.M):
            line, _, shown = part.partition("\n")
            if found := COMMAND.search(line):
                run_documented(shlex.split(found[1], comments=True), shown)


def run_documented(arguments, shown):
    if not shown.strip():
        result = owl_lsp(*arguments)
        assert result.status in (0, 1) and result.out and not result.err, arguments
        return
    # Ties are broken by the order in which a process first saw the names, so it must be new.
    command = [sys.executable, "-X", "utf8", "-m", "owl_lsp", *arguments]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8").stdout
    printed = re.sub(r" +$", "", printed.replace("examples\\", "examples/"), flags=re.M)
    assert OutputChecker().check_output(shown.strip(), printed.strip(), ELLIPSIS), printed


def test_every_code_is_documented_with_its_severity_and_can_be_set():
    page = (ROOT / "docs/diagnostics.md").read_text(encoding="utf-8")
    documented = dict(re.findall(r"^\| `([a-z2-]+)` \| (\w+) \|", page, re.MULTILINE))
    assert documented == {code: each.severity for code, each in CODES.items()}
    assert set(DIAGNOSTIC_CODES) == set(CODES)


@pytest.mark.parametrize("command", ["check", "explain", "repair"])
def test_every_option_is_documented(command):
    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    options = set(re.findall(r"^  (--[a-z-]+)", owl_lsp(command, "--help").out, re.MULTILINE))
    assert options
    assert options <= set(re.findall(r"`(--[a-z-]+)", page))
