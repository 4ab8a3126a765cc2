"""Justifications, precise parts, roots, layout and wording."""
