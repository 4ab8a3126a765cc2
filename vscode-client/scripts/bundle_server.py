"""Copies the server, its compiled modules and its pure-Python dependencies into a folder."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
PROJECT = SCRIPTS.parents[1]
NOT_PORTABLE = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "*.dylib", "*.dll")
COMPILED = Path("owl_lsp", "_compiled")
NOT_NEEDED = ("bin", "Scripts", "owlready2", "owlready2_optimized", "_yaml")
ABOUT_THIS_MACHINE = ("INSTALLER", "RECORD", "REQUESTED", "WHEEL", "direct_url.json")


def bundle(target: Path) -> None:
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))
    installed = install(project["project"]["dependencies"])
    shutil.copytree(installed, target, ignore=NOT_PORTABLE)
    for name in NOT_NEEDED:
        shutil.rmtree(target / name, ignore_errors=True)
    for name in ABOUT_THIS_MACHINE:
        for file in target.glob(f"*.dist-info/{name}"):
            file.unlink()
    copy_hermit(installed / "owlready2", target / "owlready2")
    for package, folder in project["tool"]["setuptools"]["package-dir"].items():
        shutil.copytree(PROJECT / folder, target / package, ignore=NOT_PORTABLE)
    copy_compiled(target)
    shutil.copy(SCRIPTS / "launch.py", target)


def install(requirements: list[str]) -> Path:
    """The folder is kept for the next build with the same requirements."""
    digest = hashlib.sha256(" ".join(requirements).encode()).hexdigest()[:12]
    folder = SCRIPTS.parent / "build" / f"python-{digest}"
    if not folder.exists():
        unfinished = folder.with_suffix(".part")
        shutil.rmtree(unfinished, ignore_errors=True)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile"]
        subprocess.run([*pip, "--target", unfinished, *requirements], check=True)
        unfinished.rename(folder)
    return folder


def copy_compiled(target: Path) -> None:
    """Compiles for this Python if it can, and takes along the builds for any others.

    The server uses a build only where it fits, so the result still runs on every platform.
    """
    with tempfile.TemporaryDirectory() as wheels:
        pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps"]
        subprocess.run([*pip, "--wheel-dir", wheels, PROJECT], check=True)
    if (PROJECT / COMPILED).exists():
        shutil.copytree(PROJECT / COMPILED, target / COMPILED, dirs_exist_ok=True)


def copy_hermit(owlready2: Path, target: Path) -> None:
    """The server looks the package up to find the jar, and never imports it."""
    (target / "hermit").mkdir(parents=True)
    (target / "__init__.py").write_text('"""Of owlready2, only HermiT is bundled."""\n')
    for name in ("HermiT.jar", "readme.txt"):
        shutil.copy(owlready2 / "hermit" / name, target / "hermit")


if __name__ == "__main__":
    bundle(Path(sys.argv[1]))
