"""Files on disk: their URIs, reading and writing."""
