"""A curator's operations on terms: adding one, and making one obsolete."""
