"""Has imports take the compiled hot modules, where a build fits this Python and this source."""

from __future__ import annotations

import os
import sys
from binascii import crc32
from collections.abc import Iterable, Sequence
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec

SWITCH = "OWL_LSP_COMPILED"
"""With this variable set to 0, nothing is compiled at installation, and no build is used."""
GROUP = "_owl_lsp"
"""mypyc puts all modules in one library, which it names after this."""
MANIFEST = "modules.txt"
"""The fingerprint of the sources that a build was made from, and then the names of its modules."""

_SUFFIX = EXTENSION_SUFFIXES[0]
_ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
FOLDER = os.path.join(_ROOT, "owl_lsp", "_compiled", _SUFFIX.split(".")[1])
"""Builds for several platforms can lie side by side."""

_reason = ""


class _Finder:
    """Finds the modules of a build before their sources are found."""

    def __init__(self, modules: Iterable[str]) -> None:
        self._modules = frozenset(modules)

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name not in self._modules:
            return None
        path = library_of(name)
        return ModuleSpec(name, ExtensionFileLoader(name, path), origin=path)


def library_of(module: str) -> str:
    return os.path.join(FOLDER, module + _SUFFIX)


def fingerprint(modules: Sequence[str]) -> str:
    """Of their text, and of the sizes of all other sources in their layers.

    Compiled code relies on the types of what it imports, but reading all that would take long.
    """
    checksum = 0
    for name in modules:
        with open(os.path.join(_ROOT, *name.split(".")) + ".py", "rb", buffering=0) as source:
            checksum = crc32(source.read(), checksum)
    folders = list({os.path.join(_ROOT, *name.split(".")[:2]) for name in modules})
    size = 0
    for folder in folders:
        with os.scandir(folder) as entries:
            for entry in entries:
                if entry.name.endswith(".py"):
                    size += entry.stat().st_size
                elif entry.name != "__pycache__" and entry.is_dir():
                    folders.append(entry.path)
    return f"{checksum:08x}-{size}"


def activate() -> None:
    """Must come before any other import from the package, since the two kinds cannot be mixed."""
    global _reason
    if os.environ.get(SWITCH) == "0":
        _reason = f"{SWITCH} is 0"
        return
    try:
        with open(os.path.join(FOLDER, MANIFEST), "rb") as manifest:
            built_from, *modules = manifest.read().decode().split()
    except (OSError, ValueError):
        _reason = "nothing was compiled for this Python"
        return
    library = f"{GROUP}__mypyc"
    finder = _Finder([library, *modules])
    try:
        if fingerprint(modules) != built_from:
            _reason = "the source has changed since it was compiled"
            return
        sys.meta_path.insert(0, finder)
        __import__(library)
    except (OSError, ImportError):
        _reason = "the compiled code cannot be loaded here"
        if finder in sys.meta_path:
            sys.meta_path.remove(finder)


def is_active() -> bool:
    return not _reason


def description() -> str:
    """Which code is running, for people."""
    return f"interpreted: {_reason}" if _reason else "compiled"
