"""SARIF 2.1.0, which code scanning services read."""

from __future__ import annotations

import hashlib
from pathlib import Path
from typing import Any
from urllib.parse import quote

from owl_lsp.cli.arguments import installed_version
from owl_lsp.cli.output.advice import ADVICE
from owl_lsp.cli.output.check_formats import Format
from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.diagnostics.findings import subject_of
from owl_lsp.ide.diagnostics.policy import CODES
from owl_lsp.ide.diagnostics.report import Diagnostic, Related, Report, Severity
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.syntax.source import Location

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_MOST_RELATED = 100
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
_ESCAPES = str.maketrans({"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"})
"""Even a plain message can hold links and placeholders."""

Json = dict[str, Any]


class Sarif(Format):
    """One SARIF log for all files, which is printed when the last is checked."""

    def __init__(self, terminal: Terminal) -> None:
        super().__init__(terminal)
        self._results: list[Json] = []

    def add(self, job: Job, report: Report) -> None:
        """GitHub ignores `suppressions`, so an accepted problem is no result at all."""
        found = (each for each in self.fresh(report) if not each.accepted)
        self._results += [_result(job, each) for each in found]

    def finish(self, errors: list[str]) -> None:
        rules = [
            {
                "id": code,
                "shortDescription": {"text": meaning},
                "fullDescription": {"text": f"{meaning}. {ADVICE.get(code, '')}".strip()},
                "help": {"text": ADVICE.get(code, meaning)},
                "defaultConfiguration": {"level": _LEVELS.get(severity, "note")},
            }
            for code, (severity, meaning, _) in CODES.items()
        ]
        notifications = [{"level": "error", "message": _message(each)} for each in errors]
        run = {
            "tool": {"driver": {"name": "owl-lsp", "version": installed_version(), "rules": rules}},
            "invocations": [
                {"executionSuccessful": not errors, "toolExecutionNotifications": notifications}
            ],
            "columnKind": "unicodeCodePoints",
            "results": self._results,
        }
        self.terminal.print_json({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})


def _result(job: Job, diagnostic: Diagnostic) -> Json:
    fingerprint, target = diagnostic.fingerprint, diagnostic.target
    if diagnostic.is_echo and target and target.blamed:
        fingerprint += f" {subject_of(target.blamed)}"
    digest = hashlib.sha256(fingerprint.encode(errors="replace")).hexdigest()[:32]
    related = diagnostic.related[:_MOST_RELATED]
    result: Json = {
        "ruleId": diagnostic.code,
        "level": _LEVELS.get(diagnostic.severity, "note"),
        "message": _linking(diagnostic.message, related),
        "locations": [_location(job, diagnostic.location)],
        "relatedLocations": [
            {"id": number, **_location(job, location), "message": _message(message)}
            for number, (location, message) in enumerate(related, 1)
        ],
        "partialFingerprints": {"owlLspProblem/v1": digest},
        "suppressions": [],
    }
    if diagnostic.is_new is not None:
        result["properties"] = {"new": diagnostic.is_new}
    return result


def _linking(text: str, related: list[Related]) -> Json:
    """GitHub shows only the related locations to which the message has a link."""
    links = (f"[{_message(each.message)['text']}]({n})" for n, each in enumerate(related, 1))
    return {"text": "\n".join([_message(text)["text"], *links])}


def _location(job: Job, location: Location) -> Json:
    path, (start, end) = Path(job.path_of(location.uri, as_given=False)), location.span
    return {
        "physicalLocation": {
            "artifactLocation": {
                "uri": path.as_uri() if path.is_absolute() else quote(path.as_posix())
            },
            "region": {
                "startLine": start.line + 1,
                "startColumn": start.column + 1,
                "endLine": end.line + 1,
                "endColumn": end.column + 1,
            },
        }
    }


def _message(text: str) -> Json:
    return {"text": printable(text).translate(_ESCAPES)}
