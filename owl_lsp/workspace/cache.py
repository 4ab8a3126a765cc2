"""Where fetched imports are kept: one folder for each user, and one file for each IRI."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path

from owl_lsp.workspace import uris


def cache_folder() -> Path:
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    return Path(chosen or os.path.expanduser(usual)) / "owl-lsp" / "imports"


def cache_path(iri: str) -> Path:
    """The file keeps the IRI's last name, since explanations show it."""
    import hashlib

    digest = hashlib.sha256(iri.encode("utf-8", "replace")).hexdigest()[:24]
    name = re.sub(r"[^A-Za-z0-9._-]", "_", iri.rstrip("/#").rpartition("/")[2])[-80:].strip(".")
    return cache_folder() / digest / (name or "ontology")


def is_fetched(uri: str) -> bool:
    return uri.startswith(uris.from_path(cache_folder()) + "/")
