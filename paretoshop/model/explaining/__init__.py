"""What a schedule means to a planner, as data and in words."""
