"""A cold `owl-lsp check` beside the peers, each as a whole process, in seconds."""

import json
from statistics import geometric_mean

from benchmarks import peers
from benchmarks.corpus import files, header, ratio, row

FILES = [
    "incoherent/pizza.ofn",
    "incoherent/tambis.ofn",
    "coherent/galen.ofn",
    "coherent/wine.ofn",
    "incoherent/km1500-tbox.ofn",
    "incoherent/LogMapLt-mouse-human.ofn",
    "projects/oeo/oeo.omn",
    "projects/cl/cl-edit.owl",
    "learned/learned-100.ofn",
]


def main():
    _, paths = files(__doc__, FILES)
    header(
        "File", "owl-lsp", "ROBOT+ELK", "ROBOT+HermiT", "rustdl", "Konclude", "ROBOT's best ÷ ours"
    )
    ratios = []
    for path in paths:
        ours = peers.owl_lsp("check", path)
        assert json.loads(ours.output)["complete"], f"{path} stayed undecided"
        with peers.flattened(path) as flat:
            robots = [peers.robot(reasoner, flat) for reasoner in ("ELK", "HermiT")]
            others = [peers.rustdl(flat), peers.konclude(flat)]
        best = peers.seconds(*robots)
        ratios += [best / ours.seconds] if best else []
        row(
            path.stem, ours.seconds, *map(peers.seconds, robots + others), ratio(best, ours.seconds)
        )
    if ratios:
        print(f"\nGeometric mean of the last column: {geometric_mean(ratios):.1f}×")


if __name__ == "__main__":
    main()
