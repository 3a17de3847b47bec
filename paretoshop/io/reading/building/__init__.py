"""Stage 4: the Shop, from tables of values."""
