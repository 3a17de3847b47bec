"""What the operators of one run share: its budget, its archive, and the aim of each local search."""
