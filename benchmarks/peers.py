"""Runs other tools on the same axioms. A peer that is absent gives None.

ROBOT is the jar that the variable ROBOT_JAR names, Konclude is on PATH, and rustdl is
installed from PyPI. They get the import closure's logical axioms in one file, which spares
them the annotations and imports that owl-lsp reads.
"""

import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from benchmarks.corpus import axioms_of
from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import signature
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render

LIMIT = 60
"""Seconds after which a peer is stopped. Its time then counts as this much."""

ROBOT_JAR = os.environ.get("ROBOT_JAR") if shutil.which("java") else None
_CACHE = tempfile.TemporaryDirectory()


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(*command):
    """One whole process, with its peak resident memory."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        timer = threading.Timer(LIMIT, process.kill)
        timer.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        output.seek(0)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return Run(seconds, usage.ru_maxrss / unit, output.read())


def owl_lsp(*arguments, again=False):
    """Unless it runs `again`, it finds no ontology in its cache."""
    os.environ["XDG_CACHE_HOME"] = _CACHE.name
    if not again:
        shutil.rmtree(Path(_CACHE.name, "owl-lsp", "axioms"), ignore_errors=True)
    return run(sys.executable, "-m", "owl_lsp", *map(str, arguments), "--format", "json")


def write_flat(axioms, path):
    entities = {entity: None for axiom in axioms for entity in signature(axiom)}
    lines = [render(each, Format.FUNCTIONAL) for each in (*map(Declaration, entities), *axioms)]
    path.write_text("\n".join(["Ontology(<urn:flat>", *lines, ")"]), encoding="utf-8")


@contextmanager
def flattened(path, axioms=axioms_of):
    """The file for the peers: in OWL/XML where ROBOT can convert it, as Konclude needs."""
    with tempfile.TemporaryDirectory() as folder:
        flat = Path(folder, "flat.ofn")
        write_flat(axioms(path), flat)
        if ROBOT_JAR:
            converted = flat.with_suffix(".owx")
            run("java", "-jar", ROBOT_JAR, "convert", "-i", flat, "-o", converted)
            assert converted.exists(), f"ROBOT could not read {path}"
            flat = converted
        yield flat


def robot(reasoner, flat):
    return ROBOT_JAR and run("java", "-jar", ROBOT_JAR, "reason", "-r", reasoner, "-i", flat)


def konclude(flat):
    if not shutil.which("Konclude") or flat.suffix != ".owx":
        return None
    return run("Konclude", "classification", "-w", "2", "-i", flat, "-o", f"{flat}.out.owx")


def rustdl(flat):
    if importlib.util.find_spec("rustdl") is None:
        return None
    return run(sys.executable, "-c", "import rustdl, sys; rustdl.classify(sys.argv[1])", flat)


def seconds(*runs):
    """The best time among the peers that ran."""
    return min((each.seconds for each in runs if each), default=None)
