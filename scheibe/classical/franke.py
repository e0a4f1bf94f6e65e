"""Franke's coefficients and three-moment equation for beams with a haunch at both ends of each span.

Source: Franke, Armierter Beton, 1919. In a haunch, 1/inertia is linear in the square of the distance from the support.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from scheibe.classical.arguments import OneOrMany, Positive, Positives, Reals, checked, per_span
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice, Many, Number

_SHARE = Number(at_least=0, at_most=0.5)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HaunchCoefficients(Findings):
    """The end rotations of a simple span, times E and the inertia at its supports.

    A moment M at one end turns that end by `near` M l (Franke's β) and the other by `far` M l (his α). Loads turn
    both by `uniform` q l³, by `midspan` P l², or with P at each third point by `third_points` P l².
    """

    far: float
    near: float
    uniform: float
    midspan: float
    third_points: float


@checked
def franke_coefficients(*, inertia_ratio: Positive, haunch_ratio: Annotated[float, _SHARE]) -> HaunchCoefficients:
    """For haunches of `haunch_ratio` times the span, with `inertia_ratio` times its inertia at the supports.

    Source: Franke. Exact for his law of the haunch, which is not the straight one.
    """
    n = inertia_ratio
    m = inertia_ratio - 1
    e = haunch_ratio
    far = n / 6 - m * (e**2 / 2 - 4 * e**3 / 15)
    beyond = e**2 / 4 - 2 * e / 9 + 1 / 18 - 1 / (972 * e**2) if e > 1 / 3 else 0  # the haunch passes the force
    return HaunchCoefficients(
        far=far,
        near=n / 3 - m * (2 * e / 3 - e**2 / 2 + 4 * e**3 / 15),
        uniform=far / 4,
        midspan=n / 16 - m * e**2 / 8,
        third_points=n / 9 - m * (e**2 / 4 - beyond),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SupportMoments(Findings):
    """The bending `moments` (sagging positive) and the upward `reactions` at each support, from the left."""

    moments: np.ndarray
    reactions: np.ndarray


@checked
def franke_beam(
    *,
    lengths: Positives,
    inertia_ratios: Positives,
    haunch_ratios: Annotated[float | Sequence[float], OneOrMany(_SHARE)],
    inertias: Positives = 1.0,
    q: Reals = 0.0,
    midspan_forces: Reals = 0.0,
    third_point_forces: Reals = 0.0,
    ends: Annotated[Sequence[str], Many(Choice("pinned", "clamped"))] = ("pinned", "pinned"),
) -> SupportMoments:
    """A continuous beam with such haunches. Each argument has a value for each span, or one number for all.

    `inertias` are those between the haunches. Loads act downwards. `ends` are the (left, right) end supports.
    `lengths` are those of the spans. `inertia_ratios` and `haunch_ratios` are as in `franke_coefficients`. The loads
    are an even `q`, `midspan_forces` and `third_point_forces`.

    Source: Franke. Exact for his law of the haunch.
    """
    if len(ends) != 2:
        raise InputError('expected (left, right), such as ("clamped", "pinned").', ("ends",))
    length = np.atleast_1d(lengths)
    count = len(length)
    ratio = per_span("inertia_ratios", inertia_ratios, count)
    share = per_span("haunch_ratios", haunch_ratios, count)
    line = per_span("q", q, count) * length
    middle = per_span("midspan_forces", midspan_forces, count)
    thirds = per_span("third_point_forces", third_point_forces, count)
    softness = length / (ratio * per_span("inertias", inertias, count))
    matrix = np.zeros((count + 1, count + 1))
    kinks = np.zeros(count + 1)
    for i in range(count):
        c = franke_coefficients(inertia_ratio=ratio[i], haunch_ratio=share[i])
        matrix[i : i + 2, i : i + 2] += softness[i] * np.array([[c.near, c.far], [c.far, c.near]])
        load = c.uniform * line[i] + c.midspan * middle[i] + c.third_points * thirds[i]
        kinks[i : i + 2] += softness[i] * length[i] * load
    unknown = slice(int(ends[0] == "pinned"), count + (ends[1] == "clamped"))
    moments = np.zeros(count + 1)
    moments[unknown] = np.linalg.solve(matrix[unknown, unknown], -kinks[unknown])
    half = (line + middle) / 2 + thirds
    shift = np.diff(moments) / length
    return SupportMoments(moments=moments, reactions=np.append(half + shift, 0) + np.append(0, half - shift))
