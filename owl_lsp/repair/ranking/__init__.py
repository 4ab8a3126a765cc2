"""Which axiom is the likeliest mistake, and what a change to it loses."""
