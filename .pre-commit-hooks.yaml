- id: owl-lsp
  name: owl-lsp check
  description: Finds inconsistency, unsatisfiable classes and syntax errors in OWL ontologies.
  entry: owl-lsp check
  language: python
  files: \.(ofn|omn|owl|owx|sssom\.tsv)$
  require_serial: true
