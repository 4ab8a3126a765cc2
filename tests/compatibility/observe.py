"""Observes what an installed owl-lsp offers to programs, as JSON.

It uses only what users may rely on, so it runs with any release. To record a release, install it
and psutil, and run this from the root of the checkout with that installation's Python:

    python -P tests/compatibility/observe.py RELEASE

The folder RELEASE, beside this file, has the inputs. It gets `recorded.json`, and the
accepted-problems files that the release writes.
"""

import dataclasses
import inspect
import io
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from runpy import run_path

from owl_lsp import api
from owl_lsp.cli.main import run

HERE = Path(__file__).parent
RIVER = "https://example.org/river#"
KEEP = ["Mammal DisjointWith Fish", "Otter SubClassOf Mammal"]
KEEP_FLAGS = shlex.join(word for axiom in KEEP for word in ("--keep", axiom))
NETWORK = "../network/oven.ofn --with ../network/shop.ofn --mappings ../network/oven-shop.sssom.tsv"
COMMANDS = {
    "plain": [
        "check clean.ofn",
        "check clean.ofn river.omn --exact-roots --engine native --timeout 60",
        "check sighting.ofn",
        "check downloaded.ofn",
        "check missing.ofn",
        "check clean.ofn --no-such-option",
        f"check {NETWORK}",
        "explain river.omn --unsatisfiable Otter --all",
        "explain river.omn --unsatisfiable GiantOtter --max 1 --precise",
        "explain river.omn --unsatisfiable Trout",
        "explain river.omn --unsatisfiable Salmon",
        "explain river.omn --axiom 'Trout SubClassOf Animal' --smallest-repair",
        "explain river.omn --axioms-from clean.ofn",
        "explain clean.ofn --axiom 'Animal SubClassOf Trout'",
        "explain river.omn --mips",
        "explain sighting.ofn --inconsistency",
        "repair clean.ofn",
        f"repair river.omn {KEEP_FLAGS}",
        f"repair river.omn {KEEP_FLAGS} --roots",
        f"repair river.omn {KEEP_FLAGS} --keep 'Otter SubClassOf Fish'",
        "repair river.omn --only Otter --remove 'Otter SubClassOf Mammal' --write",
        "check river.omn",
        f"repair {NETWORK}",
    ],
    "project": [
        "check vendor/pantry.ofn",
        "check oven.ofn",
        "check .",
        "explain bakery.ofn --axiom 'Loaf SubClassOf Bread'",
        "repair bakery.ofn",
    ],
    "legacy": ["check workshop.ofn", "check stock.ofn", "check notes.ttl"],
}
"""By the folder that they run in, and in this order. Each also gets `--format json`."""


def lay_out(release, folder):
    """Copies the inputs, which commands edit. Gives the folder to use as the user's cache."""
    shutil.copytree(HERE / release, folder, dirs_exist_ok=True)
    network = shutil.ignore_patterns("owl-lsp.toml", "bakery.ofn", "drafts", "questions")
    shutil.copytree(folder / "project", folder / "network", ignore=network)
    table = folder / "network/oven-shop.sssom.tsv"
    table.write_bytes(re.sub(rb".*skos:exactMatch.*\n", b"", table.read_bytes()))
    return folder / "cache"


def command_line(line):
    """The exit status and standard output."""
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in "12")
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = run(shlex.split(line))
        except SystemExit as exit:
            status = exit.code
    return status, out.buffer.getvalue().decode()


def options(folder):
    commands = ("check", "explain", "repair", "fetch", "serve")
    helps = {command: command_line(f"{command} --help")[1] for command in commands}
    return {name: sorted(set(re.findall(r"--[a-z][a-z-]+", text))) for name, text in helps.items()}


def commands(folder):
    seen = {}
    for name, lines in COMMANDS.items():
        with chdir(folder / name):
            for line in lines:
                status, out = command_line(f"{line} --format json")
                results = list(map(json.loads, out.splitlines()))
                seen[f"{name}: {line}"] = {"status": status, "count": len(results), "json": results}
    return seen


def output_formats(folder):
    with chdir(folder / "plain"):
        lines = [f"check river.omn --format {each}" for each in ("text", "github", "markdown")]
        lines += ["explain river.omn --unsatisfiable Otter --format markdown", "fetch clean.ofn"]
        statuses = {line: command_line(line)[0] for line in lines}
        sarif = json.loads(command_line("check river.omn --format sarif")[1])
        github = command_line("check river.omn --format github")[1]
    for result in sarif["runs"][0]["results"]:
        for related in result.get("relatedLocations", ()):
            del related["id"]  # Its position in a chain, which has no promised order.
    return {
        "statuses": statuses,
        "sarif": {"version": sarif["version"], "results": sarif["runs"][0]["results"]},
        "github": re.findall(r"^::(error|notice) file=([^,]+),line=(\d+)", github, re.MULTILINE),
    }


def python_api(folder):
    with chdir(folder / "plain"):
        results = {
            "check": api.check("river.omn", exact_roots=True, engine="native", timeout=60),
            "explain": api.explain(Path("river.omn"), unsatisfiable="Otter", all=True),
            "repair": api.repair("river.omn", keep=KEEP),
        }
        try:
            raised = api.check("missing.ofn")
        except api.OwlLspError as error:
            raised = isinstance(error, Exception)
    classes = {type(each) for result in results.values() for each in _records(result)}
    return {
        "names": sorted(api.__all__),
        "signatures": {name: _parameters(getattr(api, name)) for name in results},
        "constructors": {each.__name__: _parameters(each) for each in sorted(classes, key=str)},
        "results": {name: dataclasses.asdict(each) for name, each in results.items()},
        "raises": raised,
    }


def protocol(folder):
    support = run_path(str(HERE.parent / "support/editor.py"))
    folder /= "plain"
    with support["Editor"](folder) as editor:
        settings = {"engine": "native", "timeout": 60, "java": "", "languages": ["en"]}
        settings |= {"maxProblems": 10, "inlayHints": False, "codeLens": True}
        editor.notify("workspace/didChangeConfiguration", settings={"owl-lsp": settings})
        uri = editor.open("river.omn", (folder / "river.omn").read_text(encoding="utf-8"))
        seen = {"capabilities": editor.capabilities, "owl/status": editor.settle(uri)}
        seen["diagnostics"] = editor.diagnostics[uri]
        otter = {"uri": uri, "iri": f"{RIVER}Otter"}
        keep = [f"SubClassOf(<{RIVER}Otter> <{RIVER}Mammal>)"]
        table = editor.ask("owl/repairTable", **otter)
        keep += [row["axiom"]["id"] for row in table["rows"] if "Disjoint" in row["axiom"]["id"]]
        seen["owl/repairTable"] = table
        requests = {
            "owl/graph": {"uri": uri, "limit": 10},
            "owl/explain": {**otter, "kind": "class", "limit": 5, "precise": True},
            "owl/explain axiom": {"uri": uri, "axiom": "Animal SubClassOf Trout"},
            "owl/explain token": {**otter, "token": 7},
            "owl/plan": {"uri": uri, "scope": "roots", "keep": keep, "remove": []},
            "owl/convert": {"uri": uri, "syntax": "functional"},
            "owl/fetchImports": {"uri": uri},
        }
        for name, params in requests.items():
            seen[name] = editor.ask(name.split()[0], **params)
        seen["owl/justification"] = editor.sent("owl/justification")
        seen["complaints"] = len(editor.sent("window/showMessage"))
        try:
            editor.ask("owl/explain", uri=uri, axiom="Trout SubClassOf")
        except support["RefusedError"] as error:
            seen["refusal"] = error.code
    return seen


OBSERVERS = (options, commands, output_formats, python_api, protocol)


def observe(observer, folder):
    """What it sees, with no trace of the folder."""
    text = json.dumps(observer(folder))
    for spelling in (folder.as_uri(), json.dumps(str(folder))[1:-1]):
        text = text.replace(spelling, "FOLDER")
    return json.loads(text)


def _parameters(function):
    return {
        each.name: {
            "position": number if each.kind is not each.KEYWORD_ONLY else None,
            "default": "required" if each.default is each.empty else repr(each.default),
        }
        for number, each in enumerate(inspect.signature(function).parameters.values())
    }


def _records(value):
    if dataclasses.is_dataclass(value):
        yield value
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    for each in value if isinstance(value, list | tuple) else ():
        yield from _records(each)


def record(release):
    with chdir(HERE / release / "legacy"):
        command_line("check . --accept")
    with chdir(HERE / release / "project"):
        command_line("check oven.ofn --accept")
    recorded = {}
    for observer in OBSERVERS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name).resolve()
            os.environ["XDG_CACHE_HOME"] = str(lay_out(release, folder))
            recorded[observer.__name__] = observe(observer, folder)
    sections = (
        f" {json.dumps(name)}: {{\n"
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(each)}" for key, each in seen.items())
        + "\n }"
        for name, seen in recorded.items()
    )
    text = "{\n" + ",\n".join(sections) + "\n}\n"
    (HERE / release / "recorded.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    record(sys.argv[1])
