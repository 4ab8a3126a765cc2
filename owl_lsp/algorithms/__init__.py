"""Search and set algorithms on integers, and the time budget. This layer knows no OWL."""
