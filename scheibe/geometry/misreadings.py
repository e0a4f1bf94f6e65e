"""Lists of vertices that are valid, but look like a slip in typing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from scheibe.core.audit import Remark
from scheibe.geometry.outline import NeedlessZero

_MOST_NAMED = 3  # vertices of one ring with the same slip
_ROUND = 0.02  # how far arcs with rounded numbers may differ from those of one circle
_FAR = 20  # times the size of the rest of the ring
_FAR_ON_AXIS = 100  # the same for y = 0, where the tip of a long wedge is likely
_THOUSAND = 1000
_LARGEST_BULGE = 2.5  # of an arc that someone would type: a little more than three quarters of a circle


def misreadings(vertices: Sequence[Sequence[float]]) -> Iterator[Remark]:
    """The vertices are rows of x, y and bulge."""
    rows = np.array(vertices)
    if _has_heights(rows):
        yield Remark(
            f"every vertex has a third number, such as {rows[0, 2]:g} at ({rows[0, 0]:g}, {rows[0, 1]:g}). It is read "
            "as a bulge, not as a height z, so every side is an arc. Give [x, y] alone for straight sides."
        )
    else:
        yield from _decimal_commas(rows)
    yield from _needless_zeros(vertices)
    yield from _missing_commas(rows)


def _has_heights(rows: np.ndarray) -> bool:
    """Whether the third numbers look like z: all large, or all equal without making a circle."""
    bulges = rows[:, 2]
    if len(rows) < 3:
        return False
    if (abs(bulges) > 1).all():  # the levels of a sloping body
        return True
    if not bulges[0] or (bulges != bulges[0]).any():
        return False
    points = rows[:, :2]
    chords = np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1)
    turns = 4 * np.arctan(abs(bulges)).sum() / (2 * np.pi)
    is_circle = abs(turns - 1) < _ROUND and np.ptp(chords) < _ROUND * chords.max()
    return not is_circle


def _decimal_commas(rows: np.ndarray) -> Iterator[Remark]:
    """A true bulge is a tangent, and hardly ever a whole number above 1."""
    bulges = rows[:, 2]
    suspect = (abs(bulges) > 1) & (bulges == bulges.round())
    for index in np.flatnonzero(suspect)[:_MOST_NAMED].tolist():
        x, y, bulge = rows[index]
        angle = np.degrees(4 * np.arctan(abs(bulge)))
        yield Remark(
            f"[{x:g},{y:g},{bulge:g}] is read as the point ({x:g}, {y:g}) with a bulge of {bulge:g}, an arc of "
            f"{angle:.0f}°. If one comma is a decimal comma, write a point. If the arc is meant, give it as two arcs.",
            (index,),
        )


def _needless_zeros(vertices: Sequence[Sequence[float]]) -> Iterator[Remark]:
    suspects = [index for index, vertex in enumerate(vertices) if isinstance(vertex, NeedlessZero)]
    for index in suspects[:_MOST_NAMED]:
        x, y, _ = vertices[index]
        yield Remark(
            f"[{x:g},{y:g},0] is read as the point ({x:g}, {y:g}) with a bulge of 0. If the first comma is a decimal "
            f"comma, write [{x:g}.{y:g}, 0]. If not, leave out the 0.",
            (index,),
        )


def _missing_commas(rows: np.ndarray) -> Iterator[Remark]:
    """A space may separate thousands, so [300 200, 0.1] is the point (300200, 0.1)."""
    suspect = (abs(rows[:, 0]) >= _THOUSAND) & (abs(rows[:, 1]) <= _LARGEST_BULGE) & (rows[:, 2] == 0)
    if not suspect.any():
        return
    # Other vertices may have a large x and a small y too, but those lie no farther out than the rest.
    sound = rows[~suspect, :2]
    if len(sound) < 2:
        return
    reach = np.where(rows[:, 1] == 0, _FAR_ON_AXIS, _FAR) * np.ptp(sound, axis=0).max()
    far = abs(rows[:, 0] - sound[:, 0].mean()) > reach
    for index in np.flatnonzero(suspect & far)[:_MOST_NAMED].tolist():
        x, y, _ = rows[index]
        thousands, rest = divmod(abs(x), _THOUSAND)
        meant = f"[{np.copysign(thousands, x):g}, {rest:g}, {y:g}]"
        yield Remark(
            f"the vertex ({x:.12g}, {y:g}) lies far from the others. Digits with a space between them are read as one "
            f"number. If {meant} is meant, add the missing comma.",
            (index,),
        )
