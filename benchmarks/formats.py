"""Projects in OBO, Turtle and RDF/XML: an edit beside functional syntax, a check beside ROBOT.

The edit makes a class disjoint with its own parent. It is typed into the file, and into a copy of
the project in which that one file is in functional syntax. ROBOT reads the project as it is,
through its catalog. The targets are at most 2 for the first ratio, and at least 3 for the second.
"""

import json
import random
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.corpus import files, header, ratio, row, stated_parents
from owl_lsp.ide.editing.conversion import converted
from owl_lsp.model.axioms import DisjointClasses, SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.support import editor

ENTRIES = {
    "projects/po/plant-ontology.obo": "plant-ontology.obo",
    "projects/cco/cco-modules/ArtifactOntology.ttl": "AllCoreOntology.ttl",
    "projects/iof/core/Core.rdf": "Core.rdf",
}
"""For each file that is edited, the file beside it that is checked."""
EDITS, RUNS = 15, 3

editor.PATIENCE = 300


def source_of(path):
    workspace, uri = Workspace(), uris.from_path(path)
    return workspace.project(uri).sources[uri]


def edit_seconds(path, pairs):
    """The median time from an edit to the explained diagnostic."""
    source, waits = source_of(path), []
    with editor.Editor(path.parent) as client:
        uri = client.open(path.as_uri(), source.text)
        client.settle(uri)
        for sub, sup in pairs:
            edits = source.addition_edits(DisjointClasses((Class(sub), Class(sup))))
            changes = [_change(source, each) for each in sorted(edits, reverse=True)]
            text = apply_edits(source.text, edits)
            start = time.perf_counter()
            client.change(uri, text, changes)
            client.until(lambda iri=sub: _is_explained(client, iri))
            waits.append(time.perf_counter() - start)
            client.change(uri, source.text)
            client.settle(uri)
            client.until(lambda iri=sub: not _is_explained(client, iri))
            client.received.clear()
    return median(waits)


def edit_seconds_in_both(path, project):
    source = source_of(path)
    own = [p for p in stated_parents(path) if SubClassOf(*map(Class, p)) in source.axioms]
    pairs = random.Random(1).sample(own, min(EDITS, len(own)))
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(project, Path(folder, "project"), copy_function=shutil.copyfile)
        # The name stays, so that the catalog still holds. The content decides the format.
        twin = copy / path.relative_to(project)
        twin.write_text(converted(source, Format.FUNCTIONAL), encoding="utf-8")
        return edit_seconds(path, pairs), edit_seconds(twin, pairs)


def check_seconds(entry):
    """Ours and ROBOT's, each the median of whole processes."""
    ours = [peers.owl_lsp("check", entry) for _ in range(RUNS)]
    assert json.loads(ours[0].output)["complete"], f"{entry} stayed undecided"
    if not peers.ROBOT_JAR:
        return median(each.seconds for each in ours), None
    with tempfile.TemporaryDirectory() as folder:
        catalog = _catalog_of_local_files(entry, Path(folder, "catalog.xml"))
        command = "java", "-jar", peers.ROBOT_JAR, "reason", "-r", "ELK", "--catalog", catalog
        robot = [peers.run(*command, "-i", entry) for _ in range(RUNS)]
    assert "robot --help" not in robot[0].output, robot[0].output
    return median(each.seconds for each in ours), median(each.seconds for each in robot)


def _catalog_of_local_files(entry, catalog):
    """Maps every import to the file that owl-lsp reads, so that ROBOT downloads nothing."""
    project = Workspace().project(uris.from_path(entry))
    assert not project.unresolved_imports, project.unresolved_imports
    entries = (
        f'<uri name="{iri}" uri="{project.imported_uri(uri, iri)}"/>'
        for uri, source in project.sources.items()
        for iri, _ in source.imports
    )
    namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog"
    catalog.write_text(f'<catalog xmlns="{namespace}">{"".join(entries)}</catalog>', "utf-8")
    return catalog


def _change(source, edit):
    start, end = (
        editor.position(line, len(source.line(line)[:column].encode("utf-16-le")) // 2)
        for line, column in edit.span
    )
    return {"range": {"start": start, "end": end}, "text": edit.text}


def _is_explained(client, iri):
    return any(
        each.get("relatedInformation") and each["data"].get("iri") == iri
        for diagnostics in client.diagnostics.values()
        for each in diagnostics
    )


def main():
    corpus, paths = files(__doc__, ENTRIES)
    edit_columns = "Edit, ms", "In functional syntax, ms", "Ours ÷ functional"
    header("File", *edit_columns, "Check, s", "ROBOT+ELK, s", "ROBOT ÷ ours")
    for path in paths:
        name = path.relative_to(corpus)
        edit, twin = edit_seconds_in_both(path, corpus.joinpath(*name.parent.parts[:2]))
        ours, robot = check_seconds(path.with_name(ENTRIES.get(name.as_posix(), path.name)))
        against = ratio(edit, twin), ours, robot, ratio(robot, ours)
        row(path.name, edit * 1000, twin * 1000, *against)


if __name__ == "__main__":
    main()
