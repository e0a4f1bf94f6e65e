"""Step 3: the stencil's equations, with the conditions on the edges."""
