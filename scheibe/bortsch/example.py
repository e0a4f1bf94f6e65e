"""The example of the paper: a square, pressed over the middle sixth of two opposite edges."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from scheibe.bortsch.net import Net
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Choice, Number
from scheibe.core.material import Material
from scheibe.core.tables import Quantity, Table, Values
from scheibe.walls import Pressure, Wall

NU = 1 / 6
MODULAR_RATIO = 15
PRINTED = {
    "compression at the centre / p": 0.2949,
    "splitting tension at the centre / p": 0.0988,
    "compression across the load, under it / p": 0.806,
    "splitting force / P": 0.4,
    "strain across the centre · E / p": 0.1479,
    "stress in a light bar there / p": 2.22,
}
_COLUMNS = (
    Quantity("printed", meaning="in the paper of 1929"),
    Quantity("recomputed", meaning="the exact solution of his equations, with formulas 6 and 15"),
    Quantity("converged", meaning="by the general solver"),
)


def square(case: str = "c", *, p: float = 1.0) -> Wall:
    """His square of side 12, in his load case "c". Its ordinates are 2 `p` times those that he prints.

    Case "a" also presses on the sides, and "b" pulls on them, so that c = (a + b)/2.
    """
    with located("case"):
        sides = {"a": 1, "b": -1, "c": 0}[Choice("a", "b", "c").clean(case)]
    loads = [Pressure(start=(-1, y), end=(1, y), p=p) for y in (6, -6)]
    loads += [Pressure(start=(x, -1), end=(x, 1), p=sides * p) for x in (6, -6) if sides]
    outline = [(-6, -6), (6, -6), (6, 6), (-6, 6)]
    return Wall(outline, thickness=1, material=Material(E=3e7, nu=NU), loads=loads, title="Bortsch's square")


def comparison(*, spacing: float = 1.0) -> Table:
    """What he printed, what his scheme gives on a net of this width (his was 1), and the converged values."""
    with located("spacing"):
        meshes = 6 / Number(above=0).clean(spacing)
        if abs(meshes - round(meshes)) > 1e-3 * meshes:
            raise InputError("must divide 6, so that nodes lie on the edges and at the centre. Try 2, 1, 0.5 or 0.25.")
    recomputed = _recomputed(round(meshes))
    converged = _converged()
    rows = {}
    for index, (name, printed) in enumerate(PRINTED.items()):
        rows[name] = {"printed": printed, "recomputed": recomputed[index], "converged": converged[index]}
    return Table("bortsch", "Bortsch's square", _COLUMNS, rows)


def _recomputed(meshes: int) -> list[float]:
    """By his scheme, with so many meshes from the centre to the edge."""
    spacing = 6 / meshes
    solution = Net(square(), spacing=spacing).solve()
    heights = np.linspace(0, 6, meshes + 1)
    axis = solution.stresses([(0, y) for y in heights], edge=15)
    # P is 2, and the two halves of the axis are alike.
    tensions = [_positive_mean(*ends) for ends in pairwise(axis.sigma_x)]
    return _figures(axis, spacing * sum(tensions))


def _converged() -> list[float]:
    result = square().solve(tolerance=1e-5)
    centre = (0, 0)
    top = (0, 6)
    return _figures(result.at([centre, top]), result.section(centre, top).tension)


def _figures(axis: Values, splitting_force: float) -> list[float]:
    """The PRINTED figures, from stresses along the axis of the load that begin at the centre and end at the edge."""
    strain = axis.sigma_x[0] - NU * axis.sigma_y[0]
    stresses = [-axis.sigma_y[0], axis.sigma_x[0], -axis.sigma_x[-1]]
    return [float(figure) for figure in (*stresses, splitting_force, strain, MODULAR_RATIO * strain)]


def _positive_mean(first: float, last: float) -> float:
    """The mean over a mesh of the positive part of a linear function."""
    low, high = sorted((first, last))
    if low >= 0:
        return (low + high) / 2
    if high <= 0:
        return 0.0
    return high**2 / (2 * (high - low))
