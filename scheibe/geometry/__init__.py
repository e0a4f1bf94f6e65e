"""Lines, arcs, outlines and meridians.

From what the user gives to the edges that a solver sees:

1. `outline.py` reads a ring of vertices or a circle. `misreadings.py` and `doubts.py` warn of likely slips in it.
2. `region.py` checks an outline with its holes, and moves it into the solver's coordinates: complex numbers, centred
   on the body and divided by its size.
3. `overlay.py` divides the region into parts by the outlines of zones.
4. `edges.py` holds the edges of those parts.

`curves.py` answers questions about batches of lines and arcs for all of these. `meridian.py` stands apart: it has the
curves of shells of revolution.
"""
