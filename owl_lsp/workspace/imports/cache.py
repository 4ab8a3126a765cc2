"""Where fetched imports are kept: one folder for each user, and one file for each IRI."""

from __future__ import annotations

import os
import re
from functools import lru_cache
from pathlib import Path

from owl_lsp.syntax.user_cache import user_cache
from owl_lsp.workspace.vfs import uris


def cache_folder() -> Path:
    return user_cache() / "imports"


def cache_path(iri: str) -> Path:
    """The file keeps the IRI's last name, since explanations show it."""
    import hashlib

    digest = hashlib.sha256(iri.encode("utf-8", "replace")).hexdigest()[:24]
    name = re.sub(r"[^A-Za-z0-9._-]", "_", iri.rstrip("/#").rpartition("/")[2])[-80:].strip(".")
    return cache_folder() / digest / (name or "ontology")


def is_fetched(uri: str) -> bool:
    return uri.startswith(_folder_uri(*map(os.environ.get, _DECIDING_VARIABLES)))


_DECIDING_VARIABLES = ("XDG_CACHE_HOME", "LOCALAPPDATA" if os.name == "nt" else "HOME")


@lru_cache(maxsize=1)
def _folder_uri(*environment: str | None) -> str:
    """It is asked for at every axiom. The arguments only key the cache."""
    return uris.from_path(cache_folder()) + "/"
