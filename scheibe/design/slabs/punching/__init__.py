"""Punching of slabs, by EN 1992-1-1:2004, 6.4.

1. `sites` finds the columns, the ends of walls and the loaded areas, and reads their forces (with `relief`).
2. `perimeters` lays the control perimeters round each, and `section` reads the depth and the steel there.
3. `eccentricity` gives β, and `cone` compares the stresses with the resistances.
4. `check` makes the table and the verdict, and `calculation` works the governing site through.
"""
