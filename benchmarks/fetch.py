"""Downloads the public ontologies that sources.toml lists into a corpus folder.

Single files are converted to functional syntax by ROBOT, if ROBOT_JAR names it. What is already
in the folder is kept, so a run that failed in part can be repeated.
"""

import argparse
import http.client
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import urllib.request
from pathlib import Path, PurePosixPath

from benchmarks import peers

SOURCES = Path(__file__).with_name("sources.toml")
SECONDS_OF_SILENCE = 60


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder to fill")
    parser.add_argument("--sources", type=Path, default=SOURCES, help="another list of sources")
    parser.add_argument("--host", default="https://github.com", help="a mirror of the repositories")
    options = parser.parse_args(arguments)
    failures = []
    for source in tomllib.loads(options.sources.read_text(encoding="utf-8"))["source"]:
        failures += fetch(source, options.host, options.corpus)
    for failure in failures:
        print(failure, file=sys.stderr)
    return int(bool(failures))


def fetch(source, host, corpus):
    """Puts one repository's ontologies in the corpus. Returns a message for each failure."""
    files, folders = source.get("files", {}), source.get("folders", {})
    missing = {
        origin: target
        for origin, target in (files | folders).items()
        if not (corpus / target).exists()
    }
    if not missing:
        return []
    url = f"{host}/{source['repository']}/archive/{source['revision']}.tar.gz"
    print(f"Downloading {url}", flush=True)
    corpus.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=corpus) as name:
        unpacked = Path(name)
        try:
            unpack(url, source, unpacked)
        except (OSError, EOFError, http.client.HTTPException, tarfile.TarError) as error:
            return [f"{url}: {error}"]
        failures = []
        for origin, target in missing.items():
            if not (unpacked / target).exists():
                failures.append(f"{url}: it has no {origin}")
            elif origin in files and not convert(unpacked / target):
                failures.append(f"{url}: ROBOT could not convert {origin}")
            else:
                (corpus / target).parent.mkdir(parents=True, exist_ok=True)
                (unpacked / target).rename(corpus / target)
    return failures


def unpack(url, source, folder):
    """The archive is stored first, since a stream that is cut between two files looks whole."""
    with tempfile.TemporaryFile() as stored:
        with urllib.request.urlopen(url, timeout=SECONDS_OF_SILENCE) as response:
            shutil.copyfileobj(response, stored)
        stored.seek(0)
        with tarfile.open(fileobj=stored, mode="r:gz") as archive:
            for member in archive:
                path = PurePosixPath(*PurePosixPath(member.name).parts[1:])
                target = member.isfile() and ".." not in path.parts and target_of(path, source)
                if target:
                    (folder / target).parent.mkdir(parents=True, exist_ok=True)
                    (folder / target).write_bytes(archive.extractfile(member).read())


def target_of(path, source):
    """Where a file of the repository belongs in the corpus, or None."""
    if any(map(path.match, source.get("without", ()))):
        return None
    for origin, target in source.get("files", {}).items():
        if path.match(origin):
            return target
    for origin, target in source.get("folders", {}).items():
        if path.is_relative_to(origin):
            return target / path.relative_to(origin)
    return None


def convert(path):
    """Rewrites a file in the syntax that its name promises. Without ROBOT it stays as it is."""
    if not peers.ROBOT_JAR:
        print(f"{path.name} is not converted, since ROBOT is absent")
        return True
    original = path.rename(path.with_suffix(".owl"))
    command = ["java", "-jar", peers.ROBOT_JAR, "convert", "-i", original, "-o", path]
    return subprocess.run(command, capture_output=True).returncode == 0


if __name__ == "__main__":
    sys.exit(main())
