"""Stage 3: the meaning and unit of each column, and its cells as numbers, times and names."""
