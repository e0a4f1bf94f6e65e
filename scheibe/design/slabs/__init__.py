"""Checks of slabs: the `reinforcement` for bending, its means at the `column_faces`, the steel that is `provided`."""
