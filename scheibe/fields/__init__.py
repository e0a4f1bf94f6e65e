"""The solution of a plane body as users meet it: values at points, means, extremes, triangles and trajectories."""
