"""Proposals: each is one search of file, events and trial events, from now, against the plan in force."""
