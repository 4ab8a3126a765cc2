"""OWL API, the library under Protégé and ROBOT, in one Java process. It needs a JDK.

By default it is Debian's `libowlapi-java`. OWL_API_CLASSPATH names another, such as robot.jar.
"""

import os
import shutil
import subprocess
from base64 import b64decode, b64encode
from functools import cached_property
from pathlib import Path

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.text.document import Document

_DEBIAN_JARS = Path("/usr/share/java")
_OWN_JARS = ("api", "apibinding", "impl", "parsers", "oboformat", "rio", "tools")
_NEEDED_JARS = (
    *("atinject-jsr330-api.jar", "caffeine.jar", "commons-io.jar", "commons-rdf-api.jar"),
    *("guava.jar", "hppcrt.jar", "slf4j-api.jar", "slf4j-nop.jar", "xz.jar", "rdf4j-*[a-z].jar"),
)


class RejectedError(Exception):
    """OWL API cannot read a text, or cannot write its axioms in the format asked for."""


def class_path():
    """None without a JDK or without OWL API."""
    if shutil.which("javac") is None:
        return None
    if given := os.environ.get("OWL_API_CLASSPATH"):
        return given
    own = [_DEBIAN_JARS / f"owlapi-{name}.jar" for name in _OWN_JARS]
    needed = [jar for pattern in _NEEDED_JARS for jar in _DEBIAN_JARS.glob(pattern)]
    return os.pathsep.join(map(str, own + needed)) if own[0].exists() else None


class OwlApi:
    def __init__(self):
        java = Path(shutil.which("javac")).resolve().with_name("java")
        options = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8"]
        self._process = subprocess.Popen(
            [java, *options, "-cp", class_path(), Path(__file__).with_name("OwlApi.java")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )

    @cached_property
    def reads_frames_of_expressions(self):
        try:
            self.axioms("Ontology: <urn:o> Class: not owl:Thing", Format.MANCHESTER)
        except RejectedError:
            return False
        return True

    def close(self):
        self._process.communicate()

    def convert(self, text, found, wanted, imports=()):
        """`imports` are texts in functional syntax."""
        words = [wanted.value]
        for syntax, each in (*((Format.FUNCTIONAL, each) for each in imports), (found, text)):
            words += syntax.value, b64encode(each.encode()).decode()
        print(*words, file=self._process.stdin, flush=True)
        verdict, _, encoded = self._process.stdout.readline().partition(" ")
        assert verdict, "The Java process ended."
        answer = b64decode(encoded).decode()
        if verdict == "error":
            raise RejectedError(f"{answer[:1500]}\n\n{text}")
        return answer

    def axioms(self, text, found, imports=()):
        """What OWL API reads from a text, without the axioms of its imports."""
        document = Document("", self.convert(text, found, Format.FUNCTIONAL, imports))
        assert not document.problems, (document.problems, document.text)
        return set(document.axioms)
