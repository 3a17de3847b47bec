"""Stage 2: which grid is which table, where its header is, and which rows hold data."""
