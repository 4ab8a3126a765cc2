"""The one error that commands and scripts must expect."""


class OwlLspError(Exception):
    """A file cannot be read or written, or a name or an axiom cannot be understood."""
