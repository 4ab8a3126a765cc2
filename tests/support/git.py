"""Makes git repositories for tests."""

import shutil
import subprocess

import pytest

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

_SETTINGS = (
    "user.name=test",
    "user.email=test@example.org",
    "commit.gpgsign=false",
    "protocol.file.allow=always",
)


def git(*arguments, folder="."):
    options = [word for setting in _SETTINGS for word in ("-c", setting)]
    command = ["git", *options, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def commit(folder="."):
    for step in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "a state"]):
        git(*step, folder=folder)
