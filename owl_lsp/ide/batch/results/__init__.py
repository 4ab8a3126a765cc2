"""What scripts get, as objects or as JSON. Lines and columns count from 1."""
