"""Searches of the batch shop, on a list of stages that is simulated whole."""
