"""Python that turns a shop into the graph's arrays, and genes into a graph."""
