"""Results for design at the tip of a cone, which is singular under loads that vary round the axis."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from scheibe.shells.equations.basis import POINTS, WEIGHTS, interpolation
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.meridian.poles import Pole, singular_poles
from scheibe.shells.results.field import FourierField

STRIP_THICKNESSES = 2  # thin-shell theory says nothing of less than about a thickness to either side of a place


class Tip(NamedTuple):
    """The strip along the meridian from a tip: its segment, its range of the parameter, and its width."""

    segment: int
    low: float
    high: float
    width: float


class TipMeans(FourierField):
    """A field that has, within a strip from each singular tip, the mean over the area of that strip at each angle."""

    def __init__(self, field: FourierField, width: float | None) -> None:
        super().__init__(field.mesh, field.harmonics, field.amplitudes, field.noise, field.names)
        poles = singular_poles(self.mesh.model, max(self.harmonics))
        self.tips = [_tip(self.mesh, pole, width) for pole in poles if pole.pointed]
        self._means = [self._mean(tip) for tip in self.tips]

    def width_at(self, segment: int, u: float) -> float | None:
        """The width over which the results at a point are averaged, if they are."""
        return next((tip.width for tip in self.tips if tip.segment == segment and tip.low <= u <= tip.high), None)

    def _mean(self, tip: Tip) -> np.ndarray:
        """By field and harmonic."""
        mesh = self.mesh
        edges = np.unique(np.clip(mesh.edges[tip.segment], tip.low, tip.high))
        half = np.diff(edges)[:, None] / 2
        u = (edges[:-1, None] + half * (1 + POINTS)).ravel()
        position, velocity, _ = mesh.meridian.curves[tip.segment].derivatives(u)
        area = position.real * abs(velocity) * (half * WEIGHTS).ravel()
        element, coordinate = mesh.locate(tip.segment, u)
        values = np.einsum("pg,hpgf->pfh", interpolation(coordinate), self.amplitudes[:, element])
        return np.average(values, axis=0, weights=area)

    def amplitudes_at(self, element: np.ndarray, coordinate: np.ndarray, u: np.ndarray) -> np.ndarray:
        amplitudes = super().amplitudes_at(element, coordinate, u)
        for tip, mean in zip(self.tips, self._means, strict=True):
            within = (self.mesh.segment[element] == tip.segment) & (tip.low <= u) & (u <= tip.high)
            amplitudes[within] = mean
        return amplitudes


def _tip(mesh: Mesh, pole: Pole, width: float | None) -> Tip:
    curve = mesh.meridian.curves[pole.segment]
    width = min(width or STRIP_THICKNESSES * pole.thickness, curve.length)
    from_start = curve.length - width if pole.u else width
    rim = float(np.interp(from_start, curve.length_to(curve.samples), curve.samples))
    return Tip(pole.segment, min(rim, pole.u), max(rim, pole.u), width)
