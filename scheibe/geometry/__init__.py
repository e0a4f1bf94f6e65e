"""Lines, arcs, outlines and meridians."""
