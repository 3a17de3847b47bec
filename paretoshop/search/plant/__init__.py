"""Searches on a list of stages, for shops with setups, downtime, alternative routes or batches."""
