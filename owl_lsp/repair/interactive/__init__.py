"""Questions to the user that narrow the diagnoses down to one."""
