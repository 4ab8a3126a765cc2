"""A language server and command line that explain and repair OWL ontologies.

Python programs use `owl_lsp.api`.
"""

from owl_lsp import compiled

compiled.activate()
