"""Small projects on disk, for the tests of the workspace."""

from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import TextEdit
from owl_lsp.workspace.vfs import uris

NS = "http://example.org/farm#"


def write(folder, files):
    """Returns the URI of the first file."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return uris.from_path(folder / next(iter(files)))


def ontology(name, body="", imports=()):
    lines = [f"Import(<{iri if ':' in iri or '.' in iri else iri_of(iri)}>)" for iri in imports]
    return "\n".join([f"Prefix(:=<{NS}>)", f"Ontology(<{iri_of(name)}>", *lines, body, ")", ""])


def rdf_xml(name, body=""):
    return (
        '<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"\n'
        ' xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"\n'
        f' xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns="{NS}">\n'
        f'<owl:Ontology rdf:about="{iri_of(name)}"/>\n{body}\n</rdf:RDF>\n'
    )


def catalog(entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n{entries}\n</catalog>'


def iri_of(name):
    return f"http://example.org/{name}"


def sub(below, above):
    return SubClassOf(Class(NS + below), Class(NS + above))


def names(project):
    return [uris.file_name(uri) for uri in project.sources]


def retype(workspace, uri, old, new):
    text = workspace.text(uri)
    start = text.index(old)
    workspace.change(uri, TextEdit(LineIndex(text).span(start, start + len(old)), new))
