"""Types contradictions at a real server, and times what comes back."""

import time
from contextlib import contextmanager

import psutil

from tests.support import editor
from tests.support.editor import Editor, position

editor.PATIENCE = 300


class Typist:
    """Adds lines at the end of one open ontology and takes them out again."""

    def __init__(self, client, path):
        self.client = client
        text = path.read_text(encoding="utf-8")
        self._manchester = path.suffix == ".omn"
        self._line = text.count("\n", 0, len(text) if self._manchester else text.rindex(")"))
        self.uri = client.open(path.as_uri(), text)
        client.settle(self.uri)

    def contradict(self, sub, sup):
        """Makes two classes disjoint. Gives the wait, the file and the diagnostic."""
        start = time.perf_counter()
        self.type(
            f"DisjointClasses: <{sub}>, <{sup}>"
            if self._manchester
            else f"DisjointClasses(<{sub}> <{sup}>)"
        )
        uri, diagnostic = self.client.until(lambda: self._explained(sub))
        return time.perf_counter() - start, uri, diagnostic

    def type(self, line):
        self._replace(0, line + "\n")

    def undo(self):
        self._replace(1, "")
        self.client.settle(self.uri)
        self.client.received.clear()

    def timed(self, method, uri, **params):
        start = time.perf_counter()
        result = self.client.ask(f"textDocument/{method}", textDocument={"uri": uri}, **params)
        return time.perf_counter() - start, result

    def megabytes(self, peak=False):
        """The resident memory of the server and its worker together. Peaks need Linux."""
        processes = [psutil.Process(self.client.server.pid), self.client.worker]
        return sum(_peak(each) if peak else each.memory_info().rss for each in processes) / 2**20

    def _replace(self, lines, text):
        span = {"start": position(self._line, 0), "end": position(self._line + lines, 0)}
        self.client.change(self.uri, "", [{"range": span, "text": text}])

    def _explained(self, iri):
        for uri, diagnostics in self.client.diagnostics.items():
            for each in diagnostics:
                is_fault = "unsatisfiable" in each["code"] or each["code"] == "same-cause"
                if is_fault and each.get("relatedInformation") and each["data"].get("iri") == iri:
                    return uri, each
        return None


@contextmanager
def typing_at(path):
    with Editor(path.parent) as client:
        yield Typist(client, path)


def _peak(process):
    with open(f"/proc/{process.pid}/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))
