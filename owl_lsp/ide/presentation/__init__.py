"""Names, locations and rich text for what users read."""
