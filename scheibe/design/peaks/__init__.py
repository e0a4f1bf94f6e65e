"""The greatest demands of a design that has a value at every point.

1. `sampling` reads the forces of all combinations from one sample of each load case.
2. `strips` lays the strips whose means stand in for the values near singular points.
3. `search` finds the greatest value of each quantity, on those strips and everywhere else.
4. `greatest` makes a table and a verdict of them.
"""
