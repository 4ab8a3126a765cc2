"""A script that runs a command in a temporary folder, for no longer than its own parent lives.

It reads one line of JSON with the command and the files for that folder. Its input closes when
the parent ends, however that happens, and then it kills the command and removes the folder.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path


def main() -> int:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    job = json.loads(sys.stdin.buffer.readline())
    with tempfile.TemporaryDirectory(prefix="owl-lsp-") as folder:
        for name, text in job["files"].items():
            Path(folder, name).write_bytes(text.encode())
        try:
            process = subprocess.Popen(job["command"], cwd=folder, stdin=subprocess.DEVNULL)
        except OSError as error:
            sys.exit(f"{job['command'][0]} could not be started: {error.strerror}")
        try:
            threading.Thread(target=_kill_when_input_closes, args=[process], daemon=True).start()
            return process.wait()
        finally:
            _kill(process)
            process.wait()


def _kill_when_input_closes(process: "subprocess.Popen[bytes]") -> None:
    os.read(sys.stdin.fileno(), 1)
    _kill(process)


def _kill(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32" and process.poll() is None:
        # The java.exe on PATH is often a launcher with the real one as its child.
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.kill()


if __name__ == "__main__":
    sys.exit(main())
