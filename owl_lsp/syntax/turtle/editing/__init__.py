"""Changes of triples as edits of a Turtle text."""
