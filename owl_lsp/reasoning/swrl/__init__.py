"""DL-safe SWRL rules, which apply to named individuals and to their data values."""
