"""An editor that talks to a real server over pipes. It waits on messages, never on the clock."""

from __future__ import annotations

import json
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import psutil

PATIENCE = 90
"""Seconds after which a missing message fails the test."""

ACTION_LITERALS = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}
MODERN = {
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True},
        "hover": {"contentFormat": ["markdown"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {
            **ACTION_LITERALS,
            "dataSupport": True,
            "resolveSupport": {"properties": ["edit"]},
        },
    },
    "workspace": {
        "applyEdit": True,
        "workspaceEdit": {"documentChanges": True, "changeAnnotationSupport": {}},
    },
    "window": {"workDoneProgress": True},
}


class RefusedError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


def position(line, character):
    return {"line": line, "character": character}


class Editor:
    """`prelude` is Python that the server's process runs first.

    Without capabilities, the server is not initialized.
    """

    def __init__(self, folder: Path, capabilities=MODERN, options=None, prelude="", process=None):
        self.folder = folder
        code = f"{prelude}\nfrom owl_lsp.server.main import serve\nserve()"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.server = subprocess.Popen([sys.executable, "-c", code], **pipes)
        self.received, self.diagnostics, self.statuses = [], {}, {}
        self.texts, self.versions = {}, {}
        self._replies, self._calls, self._inbox = {}, 0, queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()
        if capabilities is not None:
            self.initialize(capabilities, options, process)

    def initialize(self, capabilities, options=None, process=None):
        self.capabilities = self.ask(
            "initialize",
            processId=process,
            rootUri=self.folder.as_uri(),
            capabilities=capabilities,
            initializationOptions=options,
        )["capabilities"]
        self.notify("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.server.kill()
        self.server.wait()
        with suppress(OSError):
            self.server.stdin.close()

    @property
    def worker(self) -> psutil.Process:
        """On Windows, the python.exe of a virtual environment starts the real one."""
        found = psutil.Process(self.server.pid).children(recursive=True)
        return [each for each in found if "worker.main" in " ".join(_command(each))][-1]

    def notify(self, method, **params):
        self._send(method=method, params=params)

    def request(self, method, **params):
        self._calls += 1
        self._send(id=self._calls, method=method, params=params)
        return self._calls

    def reply(self, number):
        reply = self.until(lambda: self._replies.get(number))
        if "error" in reply:
            raise RefusedError(reply["error"])
        return reply["result"]

    def ask(self, method, **params):
        return self.reply(self.request(method, **params))

    def ask_at(self, method, uri, text, **params):
        """At the start of the first occurrence of a text."""
        where = {"textDocument": {"uri": uri}, "position": self.find(uri, text)}
        return self.ask(f"textDocument/{method}", **where, **params)

    def until(self, found):
        while not (result := found()):
            self._take(self._inbox.get(timeout=PATIENCE))
        return result

    def sent(self, method):
        return [each.get("params") for each in self.received if each["method"] == method]

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return (self.folder / name).as_uri()

    def open(self, name, text):
        """A name with a colon is a URI, and any other a file that is written first."""
        uri = name if ":" in name else self.write(name, text)
        self.texts[uri], self.versions[uri] = text, 1
        self.statuses.pop(uri, None)
        document = {"uri": uri, "languageId": "owl-functional", "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=document)
        return uri

    def close(self, uri):
        del self.texts[uri]
        self.notify("textDocument/didClose", textDocument={"uri": uri})

    def find(self, uri, text, after=False):
        """In UTF-16."""
        whole = self.texts[uri]
        *above, last = whole[: whole.index(text) + len(text) * after].split("\n")
        return position(len(above), len(last.encode("utf-16-le")) // 2)

    def replace(self, uri, old, new):
        span = {"start": self.find(uri, old), "end": self.find(uri, old, after=True)}
        self.change(uri, self.texts[uri].replace(old, new, 1), [{"range": span, "text": new}])

    def change(self, uri, text, changes=None):
        self.texts[uri] = text
        self.versions[uri] += 1
        document = {"uri": uri, "version": self.versions[uri]}
        changes = changes or [{"text": text}]
        self.notify("textDocument/didChange", textDocument=document, contentChanges=changes)

    def apply(self, workspace_edit):
        """Only to open documents in ASCII."""
        for each in workspace_edit["documentChanges"]:
            uri = each["textDocument"]["uri"]
            assert each["textDocument"]["version"] == self.versions[uri]
            lines, changes = self.texts[uri].split("\n"), []
            for edit in sorted(each["edits"], key=lambda e: [*e["range"]["start"].values()])[::-1]:
                (first, start), (last, end) = (at.values() for at in edit["range"].values())
                text = lines[first][:start] + edit["newText"] + lines[last][end:]
                lines[first : last + 1] = text.split("\n")
                changes.append({"range": edit["range"], "text": edit["newText"]})
            self.change(uri, "\n".join(lines), changes)

    def settle(self, uri):
        def settled():
            status = self.statuses.get(uri, {})
            is_current = status.get("version") == self.versions[uri]
            return is_current and status["state"] != "working" and status

        return self.until(settled)

    def codes(self, uri):
        return sorted(each["code"] for each in self.diagnostics.get(uri, ()))

    def actions(self, uri, code):
        diagnostic = next(each for each in self.diagnostics[uri] if each["code"] == code)
        context = {"diagnostics": [diagnostic], "triggerKind": 1}
        where = {"textDocument": {"uri": uri}, "range": diagnostic["range"]}
        return self.ask("textDocument/codeAction", **where, context=context)

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def _take(self, message):
        assert message, "the server has ended"
        method, params = message.get("method"), message.get("params")
        if method is None:
            self._replies[message["id"]] = message
            return
        self.received.append(message)
        if "id" in message:
            self._send(id=message["id"], result=None)
        elif method == "textDocument/publishDiagnostics":
            self.diagnostics[params["uri"]] = params["diagnostics"]
        elif method == "owl/status":
            self.statuses[params["uri"]] = params

    def _listen(self):
        length = 0
        with self.server.stdout as stream:
            for line in stream:
                if line.startswith(b"Content-Length"):
                    length = int(line.partition(b":")[2])
                elif not line.strip():
                    self._inbox.put(json.loads(stream.read(length)))
        self._inbox.put(None)


def _command(process):
    try:
        return process.cmdline()
    except psutil.Error:
        return []


def commit(folder):
    """Commits all that is in the folder, in a repository that is made if there is none."""
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in ("init -q", "add -A", "commit -q --no-gpg-sign --no-verify -m change"):
        subprocess.run(["git", *identity, *command.split()], cwd=folder, check=True)
