"""The ways in which a job shop's genes stand for a schedule, each with the searches that work on it."""
