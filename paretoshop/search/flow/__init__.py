"""Searches on the job order of a permutation flow shop."""
