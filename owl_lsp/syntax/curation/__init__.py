"""Writes a whole new entity, or annotations of an old one, in the style of any editable file."""
