"""The short forms in which a planner enters events."""
