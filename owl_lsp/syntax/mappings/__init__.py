"""Mapping files: correspondences between the entities of two ontologies."""
