"""Reads old files from a git repository. No other module runs git.

A repository may be a stranger's, and its settings can name programs. So only plumbing commands
are used, which apply no filter, text conversion or hook, and every transport is switched off.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from owl_lsp.workspace.vfs.reading import MAX_FILE_BYTES

_SECONDS_FOR_COMMAND = 60
_SAFE_OPTIONS = (
    "--no-pager",
    *("-c", "core.fsmonitor="),
    *("-c", f"core.hooksPath={os.devnull}"),
    *("-c", "protocol.allow=never"),
)
_SAFE_VARIABLES = {
    "GIT_NO_LAZY_FETCH": "1",
    # An older git fetches a missing object anyway, unless no protocol is allowed.
    "GIT_ALLOW_PROTOCOL": "",
    "GIT_OPTIONAL_LOCKS": "0",
    "GIT_TERMINAL_PROMPT": "0",
}
# A hook that runs us passes these on, and they would point git away from the file's repository.
_DROPPED_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_PREFIX")
_SUBMODULE_MODE, _LINK_MODE = "160000", "120000"


class GitError(Exception):
    """An old state cannot be read. The message says why, in words for the user."""


class Repository:
    """A work tree of git. Nothing is ever written to it, or fetched for it."""

    def __init__(self, top: Path) -> None:
        self.top = top

    @staticmethod
    def around(path: Path) -> Repository | None:
        """The innermost one that holds a file, whose path must be free of links."""
        tops = (folder for folder in path.parents if os.path.lexists(folder / ".git"))
        return next(map(Repository, tops), None)

    def commit(self, revision: str) -> Commit:
        """Raises `GitError`, as all that runs git does."""
        if not revision or revision.startswith("-") or not revision.isprintable():
            raise GitError(f"'{revision}' is not a git revision")
        name = self._resolved(revision)
        # In one step, the suffix would be read as part of a search such as `:/message`.
        if name and name.isalnum() and (commit := self._resolved(name + "^{commit}")):
            return Commit(self, commit)
        if self.run("rev-parse", "--is-shallow-repository").strip() == b"true":
            raise GitError(
                f"this is a shallow clone, and it lacks '{revision}'. Run `git fetch --unshallow`, "
                "or in GitHub Actions check out with `fetch-depth: 0`"
            )
        if revision == "HEAD":
            raise GitError(f"the repository in {self.top} has no commit yet")
        raise GitError(f"'{revision}' names no commit of the repository in {self.top}")

    def head_stamp(self) -> object:
        """Changes whenever HEAD may have moved. It reads a few small files and runs nothing."""
        folder = self.top / ".git"
        if link := _first_line(folder).removeprefix("gitdir: "):
            folder = self.top / link
        common = folder / _first_line(folder / "commondir")
        head = _first_line(folder / "HEAD")
        tables = (each / "reftable" / "tables.list" for each in (folder, common))
        branch = _first_line(common / head.removeprefix("ref: "))
        return head, branch, *map(_modified, (common / "packed-refs", *tables))

    def ignores(self, path: Path) -> bool:
        name = os.fsencode(f"./{path.relative_to(self.top).as_posix()}\0")
        return bool(self.run("check-ignore", "--no-index", "-z", "--stdin", given=name))

    def run(self, *arguments: str, given: bytes = b"") -> bytes:
        """The output of a command. Exit status 1 means "no" in those that are used."""
        kept = {name: value for name, value in os.environ.items() if name not in _DROPPED_VARIABLES}
        try:
            done = subprocess.run(
                [_program(os.environ.get("PATH", "")), *_SAFE_OPTIONS, *arguments],
                cwd=self.top,
                env=kept | _SAFE_VARIABLES,
                input=given,
                capture_output=True,
                timeout=_SECONDS_FOR_COMMAND,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except subprocess.TimeoutExpired:
            raise GitError(f"git gave no answer in {_SECONDS_FOR_COMMAND} s") from None
        except OSError as error:
            raise GitError(f"git cannot be run: {error.strerror}") from None
        if done.returncode not in (0, 1) or (done.returncode and arguments[0] == "ls-tree"):
            lines = done.stderr.decode(errors="replace").splitlines()
            cause = next((each for each in lines if each.startswith(("fatal", "error"))), "")
            if not cause and "--quiet" in arguments:
                return b""
            raise GitError(f"git failed: {cause.partition(': ')[2] or done.returncode}")
        return done.stdout

    def _resolved(self, revision: str) -> str:
        return (
            self.run("rev-parse", "--verify", "--quiet", revision).decode(errors="replace").strip()
        )


class Blob(NamedTuple):
    """The content of a file in a commit, as git stores it."""

    repository: Repository
    name: str

    def read(self) -> bytes:
        try:
            size = int(self.repository.run("cat-file", "-s", self.name))
        except (GitError, ValueError):
            raise GitError(
                "this clone lacks an old file, as a partial clone may, and nothing is fetched "
                "unasked. Clone without --filter"
            ) from None
        if size > MAX_FILE_BYTES:
            raise GitError(f"an old file has {size:,} bytes, and the limit is {MAX_FILE_BYTES:,}")
        return self.repository.run("cat-file", "blob", self.name)

    def holds(self, content: bytes) -> bool:
        """It compares hashes, and so runs nothing."""
        digest = hashlib.new("sha1" if len(self.name) == 40 else "sha256", usedforsecurity=False)
        digest.update(b"blob %d\0" % len(content))
        digest.update(content)
        return digest.hexdigest() == self.name


class Commit:
    """The files of one commit. Paths are absolute and free of links."""

    def __init__(self, repository: Repository, name: str) -> None:
        self.repository = repository
        self.name = name
        self._submodules: dict[Path, Commit | None] = {}

    def paths(self) -> list[Path]:
        """Of its regular files, outside submodules."""
        top, others = self.repository.top, (_SUBMODULE_MODE, _LINK_MODE)
        return [top / path for path, (mode, _) in self._entries.items() if mode not in others]

    def governing(self, path: Path) -> Commit | None:
        """This commit or that of a submodule. None if neither can tell what the file was."""
        top, inner = self.repository.top, Repository.around(path)
        if inner is None or not inner.top.is_relative_to(top):
            return None
        if inner.top == top:
            return self
        for folder in path.parents:
            mode, name = self._entry(folder) if folder.is_relative_to(top) else ("", "")
            if mode == _SUBMODULE_MODE:
                if folder not in self._submodules:
                    self._submodules[folder] = None
                    with suppress(GitError):
                        self._submodules[folder] = Repository(folder).commit(name)
                submodule = self._submodules[folder]
                return submodule and submodule.governing(path)
        return None

    def blob(self, path: Path) -> Blob | None:
        """None if the commit has no regular file there."""
        mode, name = self._entry(path)
        return None if mode in ("", _SUBMODULE_MODE, _LINK_MODE) else Blob(self.repository, name)

    def _entry(self, path: Path) -> tuple[str, str]:
        return self._entries.get(path.relative_to(self.repository.top).as_posix(), ("", ""))

    @cached_property
    def _entries(self) -> dict[str, tuple[str, str]]:
        """From each path to its mode and the name of its object."""
        listing = self.repository.run("ls-tree", "-r", "-z", "--full-tree", self.name)
        entries = {}
        for line in os.fsdecode(listing).split("\0")[:-1]:
            details, _, path = line.partition("\t")
            mode, _, name = details.split()
            entries[path] = mode, name
        return entries


@cache
def _program(search_path: str) -> str:
    """A relative folder of the search path would let a repository bring its own `git`."""
    for folder in filter(os.path.isabs, search_path.split(os.pathsep)):
        program = os.path.join(folder, "git.exe" if os.name == "nt" else "git")
        if os.path.isfile(program) and os.access(program, os.X_OK):
            return program
    raise GitError("the program git is not installed, or not on PATH")


def _first_line(path: Path) -> str:
    with suppress(OSError, ValueError):
        if path.is_file():
            with open(path, "rb") as file:
                return os.fsdecode(file.readline(4096)).strip()
    return ""


def _modified(path: Path) -> int | None:
    with suppress(OSError, ValueError):
        return path.stat().st_mtime_ns
    return None
