"""Checks of slabs: the `reinforcement` for bending, and its means at the `column_faces`."""
