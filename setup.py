"""Compiles the hot modules with mypyc. Where that fails, the package is installed without them.

The build goes to `owl_lsp/_compiled`, and is used again while its sources stay as they are.
"""

from __future__ import annotations

import os
import runpy
import shutil
import sys
import tempfile
import tomllib
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

COMPILED = runpy.run_path("owl_lsp/compiled.py")
FOLDER = Path(COMPILED["FOLDER"])
SETTINGS = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
MODULES = [f"owl_lsp.{name}" for name in SETTINGS["tool"]["owl-lsp"]["compiled"]]


class BuildHotModules(build_ext):
    """Stands in for the usual command, whose libraries would hide the sources beside them."""

    def run(self) -> None:
        self.inplace = False
        try:
            if not is_built():
                super().run()
        except (Exception, SystemExit) as error:
            shutil.rmtree(FOLDER, ignore_errors=True)
            print(f"owl-lsp is not compiled, and will be slower: {error}", file=sys.stderr)
        builds = Path(self.build_lib, "owl_lsp", FOLDER.parent.name)
        shutil.rmtree(builds, ignore_errors=True)
        if FOLDER.exists() and not self.editable_mode:
            shutil.copytree(FOLDER, builds / FOLDER.name)

    def build_extensions(self) -> None:
        wanted = manifest()
        shutil.rmtree(FOLDER, ignore_errors=True)
        with tempfile.TemporaryDirectory() as scratch:
            self._require_compiler(scratch)
            extensions = translate(scratch)
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                objects = [
                    [pool.submit(self._compile, each, source, scratch) for source in each.sources]
                    for each in extensions
                ]
                list(pool.map(self._link, extensions, objects))
        # Last, so that a build that was cut short is never used.
        (FOLDER / COMPILED["MANIFEST"]).write_text(wanted, encoding="utf-8")

    def get_outputs(self) -> list[str]:
        return []

    def get_output_mapping(self) -> dict[str, str]:
        return {}

    def _require_compiler(self, scratch: str) -> None:
        """Spares those without one the wait for mypyc."""
        probe = Path(scratch, "probe.c")
        probe.write_text("#include <Python.h>\n", encoding="utf-8")
        self._compile(Extension("probe", []), probe, scratch)

    def _compile(self, extension: Extension, source: str | os.PathLike[str], scratch: str) -> str:
        flags = [each for each in extension.extra_compile_args if each != "-Werror"]
        objects: list[str] = self.compiler.compile(
            [str(source)], scratch, include_dirs=extension.include_dirs, extra_postargs=flags
        )
        return objects[0]

    def _link(self, extension: Extension, objects: list[Future[str]]) -> None:
        self.compiler.link_shared_object(
            [each.result() for each in objects],
            COMPILED["library_of"](extension.name),
            libraries=self.get_libraries(extension),
        )


def manifest() -> str:
    return "\n".join([COMPILED["fingerprint"](MODULES), *MODULES, ""])


def is_built() -> bool:
    path: Path = FOLDER / COMPILED["MANIFEST"]
    return path.exists() and path.read_text(encoding="utf-8") == manifest()


def translate(scratch: str) -> list[Extension]:
    """Writes the C files. Other libraries are not installed yet, so their types stay unknown."""
    from mypyc.build import mypycify

    options = ["--config-file=", "--follow-imports=silent", "--ignore-missing-imports"]
    options += ["--no-site-packages", f"--cache-dir={os.devnull}"]
    extensions: list[Any] = mypycify(
        [*options, *(name.replace(".", "/") + ".py" for name in MODULES)],
        opt_level="2",
        debug_level="0",
        multi_file=True,
        target_dir=scratch,
        group_name=COMPILED["GROUP"],
    )
    exit_when_out_of_memory(Path(scratch, "exc_ops.c"))
    return extensions


def exit_when_out_of_memory(runtime: Path) -> None:
    """Where mypyc's code cannot raise `MemoryError`, it would abort, and leave a core dump."""
    before, found, after = runtime.read_text(encoding="utf-8").partition("fatal: out of memory")
    if found:
        message = "owl-lsp: out of memory, so nothing is decided"
        runtime.write_text(before + message + after.replace("abort()", "_Exit(3)", 1), "utf-8")


if os.environ.get(COMPILED["SWITCH"]) == "0":
    setup()
else:
    # The empty extension only makes the wheel one for this platform.
    setup(ext_modules=[Extension("owl_lsp._compiled", [])], cmdclass={"build_ext": BuildHotModules})
