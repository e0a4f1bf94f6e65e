"""Values drawn as ordinates across their cuts."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib.patches import Patch

from scheibe.plots import style
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.words import number

SINGULAR_RADIUS = 0.08  # inches: values nearer to a singular point do not set the scale
CLIPPED = 1.3  # of the greatest regular value: where a singular peak is cut off
SLIGHT = 0.02  # of it: a peak that gets no number
LEVEL = 0.03  # of it: two peaks without a deeper dip between them share a number
APART = 0.3  # inches between two numbers
SIDES = ((1, style.TENSION, "positive", None), (-1, style.COMPRESSION, "negative", "...."))


class Piece(NamedTuple):
    """Of a cut, through one piece of material."""

    points: np.ndarray
    values: np.ndarray


def draw_ordinates(plan: Plan, cuts: list[list[Piece]], singular: np.ndarray, inches: float = 0.75) -> str:
    """Across each cut, all to one scale: positive upwards, or to the right. Returns a note on peaks."""
    pieces = [piece for cut in cuts for piece in cut]
    regular = [_are_regular(plan, piece.points, singular) for piece in pieces]
    sizes = abs(np.concatenate([piece.values for piece in pieces]))
    counted = np.concatenate(regular) & np.isfinite(sizes)
    greatest = float(sizes[counted].max(initial=0)) or 1.0
    tallest = min(inches, 1.8 / len(cuts) ** 0.7)  # the more cuts, the less room for each
    scale = tallest * plan.inch / greatest
    for piece, own in zip(pieces, regular, strict=True):
        _draw_piece(plan, piece, own, scale, greatest)
    if np.concatenate(regular).all():
        return ""
    return "A cut meets a singular point: the peak there has no value."


def _are_regular(plan: Plan, points: np.ndarray, singular: np.ndarray) -> np.ndarray:
    distances = abs(points[:, None] - singular).min(axis=1, initial=np.inf)
    return distances > SINGULAR_RADIUS * plan.inch


def _draw_piece(plan: Plan, piece: Piece, regular: np.ndarray, scale: float, greatest: float) -> None:
    across = 1j * np.sign(piece.points[-1] - piece.points[0])
    across *= np.sign(across.imag if abs(across.imag) > 0.5 else across.real)
    clipped = np.clip(np.nan_to_num(piece.values), -CLIPPED * greatest, CLIPPED * greatest)
    points, values, regular = _with_zeros(piece.points, clipped, regular)
    tips = points + across * scale * values

    for sign, colour, name, hatch in SIDES:
        if (sign * values).max() > 1e-3 * greatest:
            face = (colour, 0.3)
            edge = (colour, 0.6)
            ring = np.r_[points[0], np.where(sign * values > 0, tips, points), points[-1]]
            plan.shapes([ring], face, edge, hatch=hatch, linewidths=0, zorder=4.6)
            plan.key(name, Patch(facecolor=face, edgecolor=edge, hatch=hatch, linewidth=0))
    plan.lines([np.r_[points[0], tips, points[-1]]], style.INK, 0.9, zorder=5)
    plan.lines([points[[0, -1]]], style.INK, 0.6, zorder=5)

    inches = abs(points - points[0]) / plan.inch
    for index in _worth_a_number(values, regular, greatest, inches):
        if values[index] > 0:
            plan.label(f"+{number(values[index])}", tips[index], across, style.TENSION)
        else:
            plan.label(number(values[index]), tips[index], -across, style.COMPRESSION)


def _with_zeros(points: np.ndarray, values: np.ndarray, regular: np.ndarray) -> tuple[np.ndarray, ...]:
    """With a point more wherever the sign changes, so that the two colours meet there."""
    before = np.flatnonzero(values[1:] * values[:-1] < 0)
    after = before + 1
    share = values[before] / (values[before] - values[after])
    zeros = points[before] + share * (points[after] - points[before])
    return np.insert(points, after, zeros), np.insert(values, after, 0), np.insert(regular, after, False)


def _worth_a_number(values: np.ndarray, regular: np.ndarray, greatest: float, inches: np.ndarray) -> list[int]:
    """The peaks and the ends, the greatest first, as long as they stand apart."""
    size = abs(values)
    is_peak = np.ones(len(size), bool)
    is_peak[1:-1] = size[1:-1] >= np.maximum(size[:-2], size[2:])
    peaks = np.flatnonzero(is_peak & regular & (size > SLIGHT * greatest)).tolist()

    def share_a_number(one: int, other: int) -> bool:
        if values[one] * values[other] <= 0:
            return False
        first, last = sorted((one, other))
        level = np.ptp(values[first : last + 1]) < LEVEL * greatest
        return level or abs(inches[one] - inches[other]) <= APART

    chosen: list[int] = []
    for peak in sorted(peaks, key=lambda peak: -size[peak]):
        if not any(share_a_number(peak, other) for other in chosen):
            chosen.append(peak)
    return chosen
