"""Listing every MIPS, beside ROBOT with HermiT only finding the unsatisfiable classes."""

import json

from benchmarks import peers
from benchmarks.corpus import files, header, ratio, row


def main():
    _, paths = files(__doc__, ["learned/learned-100.ofn"])
    header("File", "MIPS", "owl-lsp, s", "ROBOT+HermiT, s", "Ratio")
    for path in paths:
        ours = peers.owl_lsp("explain", path, "--mips", "--all")
        result = json.loads(ours.output)
        assert result["complete"], f"the list for {path} is not whole"
        with peers.flattened(path) as flat:
            robot = peers.seconds(peers.robot("HermiT", flat))
        row(
            path.stem,
            len(result["justifications"]),
            ours.seconds,
            robot,
            ratio(robot, ours.seconds),
        )


if __name__ == "__main__":
    main()
