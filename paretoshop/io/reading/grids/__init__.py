"""Stage 1: text files, workbooks and data frames as grids of text cells."""
