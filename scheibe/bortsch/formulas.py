"""His formulas for the stresses, by their numbers in the paper. Each takes ordinates z[row, column], rows rising in y.

They return differences, which are stresses once divided by the two mesh widths. Tension is positive here; he counts
compression so. The outermost rows of each array have no meaning.
"""

from __future__ import annotations

import numpy as np

# the axes of the arrays
X = 1
Y = 0


def _next(z: np.ndarray, steps: int, axis: int) -> np.ndarray:
    return np.roll(z, -steps, axis)


def normal_5(z: np.ndarray, axis: int) -> np.ndarray:
    """From three ordinates in a row."""
    return _next(z, -1, axis) - 2 * z + _next(z, 1, axis)


def normal_6(z: np.ndarray, axis: int) -> np.ndarray:
    """From five ordinates in a row."""
    near = _next(z, -1, axis) + _next(z, 1, axis)
    far = _next(z, -2, axis) + _next(z, 2, axis)
    return (-far + 16 * near - 30 * z) / 12


def edge_15(z: np.ndarray, axis: int) -> np.ndarray:
    """Along an edge, from the parabola that touches the outer function there and meets the first ordinate inside.

    The ghost lies on the tangent, and the parabola leaves the tangent by as much outside as inside. But his equations
    bend the inner function through the ghost itself, so on ever finer nets this tends to twice the true stress.
    """
    return 2 * normal_5(z, axis)


def shear_5(z: np.ndarray) -> np.ndarray:
    """At a node, from its four diagonal neighbours."""
    along_x = _next(z, 1, X) - _next(z, -1, X)
    return -(_next(along_x, 1, Y) - _next(along_x, -1, Y)) / 4


def shear_17(z: np.ndarray) -> np.ndarray:
    """At the centre of the mesh above and to the right of each node, from its four corners."""
    along_x = _next(z, 1, X) - z
    return -(_next(along_x, 1, Y) - along_x)


def shear_18(z: np.ndarray) -> np.ndarray:
    """At a node: ten times the four nearest mesh centres, less the next eight, over 32."""
    centres = shear_17(z)

    def block(columns: tuple[int, int], rows: tuple[int, int]) -> np.ndarray:
        return np.sum([_next(_next(centres, i, X), j, Y) for i in columns for j in rows], axis=0)

    near = (-1, 0)
    far = (-2, 1)
    return (10 * block(near, near) - block(far, near) - block(near, far)) / 32
