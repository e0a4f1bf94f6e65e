"""The pictures of walls, slabs and shallow shells.

1. `wall.py`, `slab.py` and `shallow.py` say what sets each structure apart. `pictures.py` has what they share.
2. A picture begins as a `Plan` (`plan.py`): a drawing to scale, with symbols measured on the paper.
3. The model goes on it by `structure.py` and `sections.py`; its supports and loads by `wall_symbols.py` with
   `bands.py`, or by `slab_symbols.py`. Both use the symbols along an edge of `edges.py`.
4. A result goes on it by `colours.py` with `scales.py`, `lines.py`, `cuts.py` with `ordinates.py`, or `shapes.py`.
   `steel.py` adds what a design needs. `space.py` draws in three dimensions instead.
5. `Plan.finish` puts the axes, title and key round it (`frame.py`).
"""
