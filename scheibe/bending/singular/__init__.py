"""Step 2: the points at which the bending is not smooth, and closed forms for the worst of them."""
