"""The graph itself: its arrays, its arcs, its longest paths, and the moves that change it."""
