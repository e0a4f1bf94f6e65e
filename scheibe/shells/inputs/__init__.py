"""What the user states: segments, rings, supports and loads, as checked records."""
