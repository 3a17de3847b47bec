"""Searches on the disjunctive graph of a job shop or flexible job shop."""
