"""Resident megabytes of the server and its worker over 1,000 edits, beside ROBOT's peak."""

from itertools import cycle

from benchmarks import peers
from benchmarks.corpus import annotated_axioms_of, files, header, pairs_to_contradict, row
from benchmarks.typing_at import typing_at

FILES = ["projects/cl/cl-edit.owl", "learned/learned-100.ofn"]


def main():
    corpus, paths = files(__doc__, FILES)
    header(
        "File",
        "Opened",
        "100 edits",
        "500 edits",
        "1,000 edits",
        "Peak",
        "ROBOT+ELK",
        "ROBOT+HermiT",
        "ROBOT+ELK, annotated",
    )
    for path in paths:
        pairs = cycle(pairs_to_contradict(corpus, path))
        with typing_at(path) as typist:
            sizes = [typist.megabytes()]
            for count in range(2, 1001, 2):
                typist.contradict(*next(pairs))
                typist.undo()
                if count in (100, 500, 1000):
                    sizes.append(typist.megabytes())
            sizes.append(typist.megabytes(peak=True))
        with peers.flattened(path) as flat:
            robots = [peers.robot(reasoner, flat) for reasoner in ("ELK", "HermiT")]
        with peers.flattened(path, annotated_axioms_of) as flat:
            robots.append(peers.robot("ELK", flat))
        row(path.stem, *sizes, *(each and each.megabytes for each in robots))


if __name__ == "__main__":
    main()
