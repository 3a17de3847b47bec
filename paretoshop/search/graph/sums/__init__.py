"""The searches for all other criteria, most of which add up over the jobs."""
