"""Documents, imports, catalogs, mappings and settings: the only layer that reads files."""
