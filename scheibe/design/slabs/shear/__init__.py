"""One-way shear of slabs without links, by EN 1992-1-1:2004, 6.2.2.

1. `scope` says where it counts: clear of the supports, the punching perimeters and the singular points.
2. `survey` compares the shear with the resistance at points, and finds the worst.
3. `check` makes the tables and the verdict.
"""
