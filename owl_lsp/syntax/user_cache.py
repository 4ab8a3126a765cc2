"""The folder in which owl-lsp keeps what it can make or download again."""

from __future__ import annotations

import os
import sys
from pathlib import Path


def user_cache() -> Path:
    if sys.platform == "win32":
        usual = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    else:
        usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    return Path(os.path.expanduser(os.environ.get("XDG_CACHE_HOME") or usual), "owl-lsp")
