"""Step 1: the outline of a wall, with its loads and supports."""
