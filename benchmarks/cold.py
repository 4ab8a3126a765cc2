"""A cold `owl-lsp check` beside the peers, each as a whole process, in seconds.

"Again" is a second check, which finds the unchanged imports in the cache.
"""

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
    tools = "owl-lsp", "Again", "ROBOT+ELK", "ROBOT+HermiT", "rustdl", "Konclude"
    header("File", *tools, "ROBOT's best ÷ ours", "Ours ÷ Konclude")
    ratios, behind = [], []
    for path in paths:
        ours = peers.owl_lsp("check", path)
        again = peers.owl_lsp("check", path, again=True)
        assert json.loads(ours.output)["complete"], f"{path} stayed undecided"
        with peers.flattened(path) as flat:
            robots = [peers.robot(reasoner, flat) for reasoner in ("ELK", "HermiT")]
            others = [peers.rustdl(flat), peers.konclude(flat)]
        best = peers.seconds(*robots)
        ratios += [best / ours.seconds] if best else []
        konclude = peers.seconds(others[-1])
        behind += [ours.seconds / konclude] if konclude else []
        against = ratio(best, ours.seconds), konclude and ratio(ours.seconds, konclude)
        row(path.stem, ours.seconds, again.seconds, *map(peers.seconds, robots + others), *against)
    means = (f"{geometric_mean(each):.1f}×" if each else None for each in (ratios, behind))
    row("Geometric mean", *("" for _ in tools), *means)


if __name__ == "__main__":
    main()
