"""What the server and the worker both do first."""

from __future__ import annotations

import logging
import os
import sys
from io import BufferedReader, BufferedWriter

from owl_lsp.ide.tuning import tune_interpreter

_SWITCH_SECONDS = 0.001
"""A thread that moves messages waits this long for the one that computes."""


def set_up_process() -> tuple[BufferedReader, BufferedWriter]:
    """Takes standard input and output, so that no stray print or child process can touch them."""
    tune_interpreter()
    sys.setswitchinterval(_SWITCH_SECONDS)
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return streams
