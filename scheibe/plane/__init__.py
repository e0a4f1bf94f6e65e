"""The model that walls, slabs and shallow shells share, and its body.

1. `model.py` has the records that the user writes: outline, zones, probes and sections. A load or a support names its
   place with a `Stretch` (`stretch.py`). `thickness.py` has the taper, and `spelling.py` a ring's keys in a file.
2. `body_of(model)` in `body.py` gives the model's `Body`: its parts with their edges, materials and thicknesses, in the
   solver's coordinates. Solvers, designs and plots ask the body, and never a private member of the model.
3. `coverage.py`, `detours.py` and `sides.py` find input that is valid, but probably not what was meant.

`points.py` reads the points at which a user asks for results.
"""
