"""Runs the command line on files in the working folder."""

from __future__ import annotations

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

from owl_lsp.cli.main import run
from tests.support.ide import functional

EXAMPLES = Path(__file__).parents[2] / "examples"


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


class _Stream(io.TextIOWrapper):
    def __init__(self, is_terminal: bool) -> None:
        super().__init__(io.BytesIO(), encoding="utf-8", newline="", write_through=True)
        self.isatty = lambda: is_terminal

    @property
    def text(self) -> str:
        return self.buffer.getvalue().decode()


def owl_lsp(*arguments: object, on_terminal: bool = False) -> Result:
    out, err = _Stream(on_terminal), _Stream(False)
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = run([str(each) for each in arguments])
        except SystemExit as exit:
            status = exit.code
    return Result(status, out.text, err.text)


def write(name: str, body: str) -> str:
    """The body of an .ofn file gets a header."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes((functional(body) if path.suffix == ".ofn" else body).encode())
    return name
