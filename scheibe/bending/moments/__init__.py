"""Step 4: deflections, moments, reactions and the forces on cuts, from the solved ordinates."""
