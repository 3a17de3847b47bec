"""A shop that is under way."""
