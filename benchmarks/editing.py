"""From an edit to its explained diagnostic and its fixes, beside the peers' whole runs.

The edit is the easiest that there is: it makes a class disjoint with its own parent.
"""

from statistics import median

from benchmarks import peers
from benchmarks.corpus import files, header, pairs_to_contradict, ratio, row
from benchmarks.typing_at import typing_at

FILES = [
    "incoherent/pizza.ofn",
    "incoherent/tambis.ofn",
    "coherent/galen.ofn",
    "incoherent/LogMapLt-mouse-human.ofn",
    "projects/oeo/oeo.omn",
    "projects/cl/cl-edit.owl",
]
INVOKED, AUTOMATIC = 1, 2


def measure(path, pairs):
    """The median seconds for the diagnostic, and from then for the first fix and for all."""
    rows = []
    with typing_at(path) as typist:
        for pair in pairs:
            wait, uri, diagnostic = typist.contradict(*pair)
            first, rest = (fixes(typist, uri, diagnostic, kind) for kind in (AUTOMATIC, INVOKED))
            rows.append((wait, first, first + rest))
            typist.undo()
    return map(median, zip(*rows, strict=True))


def fixes(typist, uri, diagnostic, trigger):
    context = {"diagnostics": [diagnostic], "triggerKind": trigger}
    seconds, actions = typist.timed("codeAction", uri, range=diagnostic["range"], context=context)
    assert any("edit" in action for action in actions), f"no fix for {diagnostic['message']}"
    return seconds


def main():
    corpus, paths = files(__doc__, FILES)
    peer_columns = "ROBOT's best ÷ ours", "Konclude ÷ ours"
    fix_columns = "First fix, ms", "÷ diagnostic", "All fixes, ms"
    header("File", "Diagnostic, ms", *peer_columns, *fix_columns)
    for path in paths:
        wait, first, whole = measure(path, pairs_to_contradict(corpus, path))
        with peers.flattened(path) as flat:
            robot = peers.seconds(peers.robot("ELK", flat), peers.robot("HermiT", flat))
            konclude = peers.seconds(peers.konclude(flat))
        against_peers = ratio(robot, wait), ratio(konclude, wait)
        row(path.stem, wait * 1000, *against_peers, first * 1000, ratio(first, wait), whole * 1000)


if __name__ == "__main__":
    main()
