"""Downstand and edge beams: lines that share their deflection and both slopes with the slab.

1. `beam.py` has the beam as the user gives it, and its cross-section.
2. `axis.py` lays it over the parts of the slab, as spans with a part on either side.
3. `energy.py` adds its stiffness to the equations. `nodes.py` ties the spans to each other and to the supports.
4. `forces.py` finds its moment, shear and torsion, and `tables.py` reports them.
"""
