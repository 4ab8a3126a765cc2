"""The whole copy that stands beside a file while the file is overwritten in place."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from owl_lsp.syntax.user_cache import user_cache


def keep_copy(staged: Path, path: Path) -> None:
    """Gives the staged content the name under which `copy_of` finds it."""
    copy = _beside(path)
    os.replace(staged, copy)
    # The file's other hard links may lie in other folders, and share only its inode.
    with suppress(OSError):
        pointer = _pointer(path.stat())
        pointer.parent.mkdir(parents=True, exist_ok=True)
        pointer.write_bytes(os.fsencode(copy))


def drop_copy(path: Path) -> None:
    """Call it once the file is whole again."""
    _beside(path).unlink(missing_ok=True)
    with suppress(OSError):
        _pointer(path.stat()).unlink()


def copy_of(path: Path) -> Path | None:
    """The copy that an unfinished write to the file, under any of its names, has left."""
    with suppress(OSError):
        if os.path.isfile(copy := _beside(Path(os.path.realpath(path)))):
            return copy
        status = path.stat()
        if status.st_nlink > 1:
            copy = Path(os.fsdecode(_pointer(status).read_bytes()))
            # An inode is used again once its file is gone.
            if copy.is_file() and path.samefile(str(copy).removesuffix(_SUFFIX)):
                return copy
    return None


_SUFFIX = ".owl-lsp-copy"


def _beside(path: Path) -> Path:
    return path.with_name(path.name + _SUFFIX)


def _pointer(status: os.stat_result) -> Path:
    return user_cache() / "unfinished-writes" / f"{status.st_dev}-{status.st_ino}"
