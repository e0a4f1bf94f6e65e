"""Nested regular grids for fourth-order problems: arrays in, arrays out. Internal to scheibe."""
