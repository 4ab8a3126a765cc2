"""Classification and realization, kept up to date across edits."""
