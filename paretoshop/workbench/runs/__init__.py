"""Runs: searches that belong to no shop. Their routes and folders are those of release 3d31115, kept for programs."""
