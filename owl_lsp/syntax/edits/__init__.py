"""Changes to axioms as the smallest changes to the text that states them."""
