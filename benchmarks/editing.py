"""From an edit to its explained diagnostic and first fix, beside the peers' whole runs.

The corpus's edits.json maps each file to pairs [subclass IRI, superclass IRI].
"""

import json
from statistics import median

from benchmarks import peers
from benchmarks.corpus import files, header, ratio, row
from benchmarks.typing_at import typing_at


def measure(path, pairs):
    waits, fixes = [], []
    with typing_at(path) as typist:
        for pair in pairs:
            wait, uri, diagnostic = typist.contradict(*pair)
            context = {"diagnostics": [diagnostic], "triggerKind": 1}
            fix, actions = typist.timed(
                "codeAction", uri, range=diagnostic["range"], context=context
            )
            assert any("edit" in action for action in actions), f"no fix for {pair}"
            waits.append(wait)
            fixes.append(fix)
            typist.undo()
    return median(waits), median(fixes)


def main():
    corpus, paths = files(__doc__, [])
    edits = json.loads((corpus / "edits.json").read_text())
    header(
        "File",
        "Diagnostic, ms",
        "ROBOT's best ÷ ours",
        "Konclude ÷ ours",
        "First fix, ms",
        "Fix ÷ diagnostic",
    )
    for path in paths or [corpus / name for name in edits]:
        wait, fix = measure(path, edits[path.relative_to(corpus).as_posix()])
        with peers.flattened(path) as flat:
            robot = peers.seconds(peers.robot("ELK", flat), peers.robot("HermiT", flat))
            konclude = peers.seconds(peers.konclude(flat))
        row(
            path.stem,
            wait * 1000,
            ratio(robot, wait),
            ratio(konclude, wait),
            fix * 1000,
            ratio(fix, wait),
        )


if __name__ == "__main__":
    main()
