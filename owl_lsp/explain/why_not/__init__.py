"""Says why a class or an individual is not inferred to be in a class."""
