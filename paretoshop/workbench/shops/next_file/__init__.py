"""A shop's next file."""
