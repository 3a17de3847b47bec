"""Numba kernels, free of pymoo. Times are whole ticks; all memory is allocated by the caller."""
