"""What walls, slabs and shallow shells share: the body, its grid, the refinement loop and the result."""
