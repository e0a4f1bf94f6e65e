"""Cracked stress fields of a reinforced wall: what it carries, how its bars work in service, and where they belong.

1. `setting` reads the wall: its edges, strengths and bars, and refuses what the method cannot serve.
2. `meshing` divides it into `triangles`, whose sides follow every edge, bar and loaded line.
3. `division` puts the `loading`, the supports (`holding`) and the bars (`ties`) on those triangles.
4. `equilibrium` gives the equations of a stress that is linear in each triangle: exact, or only on average.
5. A convex `program` chooses among those stresses: the strongest (`collapse`), or the stiffest (`service`).
6. `search` refines the triangles and goes through the combinations; `suggest` lays out bars.
7. `check` is the record that users see, and `tables` words its outcome.

Points are the solver's (see `Frame`), as x + iy. Stresses are forces per length in the model's units, so a force is
the model's over the frame's size.
"""
