"""The errors that commands and scripts must expect."""


class OwlLspError(Exception):
    """A file cannot be read or written, or a name or an axiom cannot be understood."""


class AbandonedError(Exception):
    """The time limit ran out before anything was found. The message says so, and what to do."""
