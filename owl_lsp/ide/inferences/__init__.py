"""What an ontology entails about its names: the hierarchy, queries, and what a change does."""
