"""One Problem for each kind of shop."""
