"""Step 3: the equations on one grid, to which each load and each support adds its own share."""
