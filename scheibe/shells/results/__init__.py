"""What follows from a solved shell: fields, extremes, reactions, buckling and tables."""
