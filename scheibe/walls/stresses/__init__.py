"""Step 5: the stresses by higher-order differences, and what follows from them."""
