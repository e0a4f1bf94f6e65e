"""Closed forms for what a grid cannot follow: corners, point loads and body forces.

1. `closed_forms.py` has the fields that carry body forces, floors and the forces in holes.
2. `vertices.py` finds what changes at each vertex of the edge: its direction, its traction or its support.
3. `corners.py` gives each such vertex its exponent, and chooses its terms from `terms.py`.
   Where corners are many, `boxed.py` confines their modes to boxes of cells instead.
4. `edge_columns.py` turns all these fields into offsets and loads for the grid's equations.

A column is a state of the wall that has one amplitude: a group of loads, a redundant force or a corner's mode.
Points and vectors are complex numbers, and z* is the conjugate of z.
"""
