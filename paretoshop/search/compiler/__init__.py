"""What `jit` stands on: the cache on disk, arguments passed by reference, and Numba's private classes."""
