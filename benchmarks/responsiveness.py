"""Hover and completion, in milliseconds, while the worker is idle and while it is busy."""

import time
from statistics import median

from benchmarks.corpus import files, header, pairs_to_contradict, ratio, row
from benchmarks.typing_at import typing_at

FILES = ["incoherent/tambis.ofn", "projects/cl/cl-edit.owl"]
REPEATS = 100


def pigeonhole(size=14):
    """An axiom that keeps any tableau busy: more pigeons than holes."""
    sits = [[f"<urn:sits:{pigeon}:{hole}>" for hole in range(size)] for pigeon in range(size + 1)]
    unions = " ".join(f"ObjectUnionOf({' '.join(holes)})" for holes in sits)
    apart = " ".join(f"DisjointClasses({' '.join(column)})" for column in zip(*sits, strict=True))
    return f"SubClassOf(<urn:loft> ObjectIntersectionOf({unions})) {apart}"


def medians(typist, uri, where):
    def one(method):
        time.sleep(0.005)
        seconds, result = typist.timed(method, uri, position=where)
        assert result, f"no {method}"
        return seconds * 1000

    return [median(one(method) for _ in range(REPEATS)) for method in ("hover", "completion")]


def main():
    corpus, paths = files(__doc__, FILES)
    header("File", "Hover, idle", "Busy", "Ratio", "Completion, idle", "Busy", "Ratio")
    for path in paths:
        with typing_at(path) as typist:
            _, uri, diagnostic = typist.contradict(*pairs_to_contradict(corpus, path)[0])
            typist.client.settle(typist.uri)
            where = diagnostic["range"]["end"]
            idle = medians(typist, uri, where)
            typist.type(pigeonhole())
            busy = medians(typist, uri, where)
            assert typist.client.statuses[typist.uri]["state"] == "working"
        row(
            path.stem,
            *(cell for i, b in zip(idle, busy, strict=True) for cell in (i, b, ratio(b, i))),
        )


if __name__ == "__main__":
    main()
