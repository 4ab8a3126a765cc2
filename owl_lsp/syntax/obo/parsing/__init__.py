"""From text to clauses, and the upkeep of a parsed file across edits."""
