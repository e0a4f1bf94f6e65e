"""Checks of walls: the `reinforcement` with its `ties`, and the `bearings` with their `bearing_room`."""
