"""One run on one file, for the command line and the Python API."""
