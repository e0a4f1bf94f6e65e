"""Material curves that do not follow Hooke's law, and the bending of a section made of such a material."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from scheibe.classical.arguments import NotNegative, Positive, checked
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Many, Number, Pair


class _Points(Many):
    def clean(self, value: Any) -> tuple[Any, ...]:
        points = {(0.0, 0.0), *super().clean(value)}
        if not any(strain < 0 for strain, _ in points):
            points |= {(-strain, -stress) for strain, stress in points}
        ordered = sorted(points)
        if ordered[-1][0] <= 0 or (np.diff(ordered, axis=0) <= 0).any():
            raise InputError("must rise throughout, through (0, 0) and into tension. Give a plateau a slight slope.")
        return tuple(ordered)


Points = Annotated[Sequence[Sequence[float]] | np.ndarray, _Points(Pair(Number(), "(strain, stress)"), at_least=1)]


class Curve:
    """Straight between its points, and straight on beyond them."""

    def __init__(self, points: Any) -> None:
        self.strains, self.stresses = np.array(points).T
        self.slopes = np.diff(self.stresses) / np.diff(self.strains)

    def slope(self, strain: np.ndarray) -> np.ndarray:
        return self.slopes[np.searchsorted(self.strains[1:-1], strain)]

    def __call__(self, strain: np.ndarray) -> np.ndarray:
        within = np.clip(strain, self.strains[0], self.strains[-1])
        piece = np.searchsorted(self.strains[1:-1], within)
        piece_origin = piece + (self.strains[piece] < 0)  # the end nearer to zero, so that small strains keep digits
        return self.stresses[piece_origin] + self.slopes[piece] * (strain - self.strains[piece_origin])

    def covers(self, strain: np.ndarray) -> bool:
        return bool(self.strains[0] <= strain.min() and strain.max() <= self.strains[-1])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SectionCurve(Findings):
    """The strains of the stretched and the compressed face, and the `moment` per length over thickness squared.

    `points` are (difference of the two strains, moment), as `terzaghi_wall` takes them for its `bending_curve`.
    """

    tension: np.ndarray
    compression: np.ndarray
    moment: np.ndarray
    points: np.ndarray


@checked
def section_curve(
    *,
    curve: Points,
    steel_ratio: NotNegative = 0.0,
    steel_modulus: Positive | None = None,
    depth_ratio: Annotated[float, Number(above=0.5, at_most=1)] = 1 / 1.1,
) -> SectionCurve:
    """How a slab bends whose concrete follows `curve`, until one face reaches the end of that.

    `curve` lists (strain, stress), tension positive; without negative points, compression mirrors tension. Elastic
    steel of `steel_ratio` times the whole section lies `depth_ratio` of the thickness below the compressed face.
    `steel_modulus` is that of the steel.

    Source: Terzaghi, in Pöschl and Terzaghi, §63 and 67. Sections stay plane, and the concrete does not crack.
    """
    from scipy.optimize import brentq

    if steel_ratio and steel_modulus is None:
        raise InputError("is needed for a section with steel. Add it.", ("steel_modulus",))
    law = Curve(curve)
    steel = steel_ratio * (steel_modulus or 0.0)

    def resultants(compression: float, tension: float) -> tuple[float, float]:
        span = tension - compression
        knots = np.unique(np.clip([compression, *law.strains, tension], compression, tension))
        strain = (knots[1:] + knots[:-1])[:, None] / 2 + np.outer(np.diff(knots), [-1, 1]) / 12**0.5  # Gauss points
        forces = law(strain) * np.diff(knots)[:, None] / (2 * span)
        bar = steel * (compression + depth_ratio * span)
        return forces.sum() + bar, (forces * (strain - compression) / span).sum() + bar * depth_ratio

    def balanced(span: float) -> tuple[float, float]:
        share = brentq(lambda x: resultants((x - 1) * span, x * span)[0], 0, 1, xtol=1e-14)
        return (share - 1) * span, share * span

    def used(span: float) -> float:
        return float(np.max(balanced(span) / law.strains[[0, -1]])) - 1

    widest = law.strains[-1] - law.strains[0]
    last = brentq(used, 1e-9 * widest, 1.001 * widest, xtol=1e-14 * widest)
    spans = np.geomspace(min(np.abs(law.strains[law.strains != 0]).min(), last / 2), last, 120)
    compression, tension = np.array([balanced(span) for span in spans]).T
    moment = np.array([resultants(*faces)[1] for faces in zip(compression, tension, strict=True)])
    return SectionCurve(
        tension=tension, compression=compression, moment=moment, points=np.column_stack([spans, moment])
    )
