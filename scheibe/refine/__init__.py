"""From a body to a grid that meets the tolerance: singular points, the first grid, the estimate and the loop."""
