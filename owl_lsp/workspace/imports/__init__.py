"""From an imported IRI to a file: catalogs, folders and downloads."""
