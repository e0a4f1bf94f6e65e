"""A beam in the solver's units, before there is a grid."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves
from grids.cut_cells import Cells
from grids.integrals import PointRule
from scheibe.bending.outline.plate import Plate
from scheibe.geometry.curves import TOUCH, crossings
from scheibe.slabs.beams.beam import SlabBeam, section_of

_SHORTEST_SPAN = 20 * TOUCH  # crossings nearer to each other than this are one
_BESIDE = 2 * TOUCH  # a step that leaves a joint


class Span(NamedTuple):
    """A stretch of an axis that no joint crosses, by its distances from the start.

    The beam follows the mean of the parts beside it. The stiffer has the larger share, as the joint's term requires.
    """

    first: float
    last: float
    parts: tuple[int, ...]
    shares: tuple[float, ...]
    inwards: complex  # a small step from the axis into the first part


class Axis:
    """The energy is ∫ (`bending` W_ss² + `twisting` W_sn²) / 2, with s along the `way` and n to its left."""

    def __init__(self, beam: SlabBeam, plate: Plate) -> None:
        self.start, self.end = plate.body.ends(beam)
        self.length = abs(self.end - self.start)
        self.way = (self.end - self.start) / self.length
        self.section = section_of(beam, plate.body)
        material = plate.model.material
        shear_modulus = material.E / (2 + 2 * material.nu)
        self.bending = material.E * self.section.inertia / (plate.rigidity * plate.size)
        self.twisting = shear_modulus * self.section.torsion / (plate.rigidity * plate.size)
        self.spans = self._spans(plate)

    def _spans(self, plate: Plate) -> list[Span]:
        line = Curves.lines(self.start, self.end)
        _, firsts, lasts = line.intervals(*crossings(line, plate.edges.curves), _SHORTEST_SPAN)
        steps = 1j * self.way * _BESIDE * np.array([1, -1])
        spans = []
        for first, last in zip((firsts * self.length).tolist(), (lasts * self.length).tolist(), strict=True):
            middle = self.at(np.array([first + last]) / 2)
            beside = plate.edges.part_at(middle + steps)
            inwards = dict(zip(beside.tolist(), steps.tolist(), strict=True))
            parts = tuple(part for part in inwards if part >= 0)
            if parts:
                stiffness = plate.stiffness(np.array(parts), middle.repeat(len(parts)))
                shares = tuple((stiffness / stiffness.sum()).tolist())
                spans.append(Span(first, last, parts, shares, inwards[parts[0]]))
        return spans

    def at(self, s: np.ndarray) -> np.ndarray:
        return self.start + s * self.way

    def local(self, points: np.ndarray) -> np.ndarray:
        """s + i n of some points."""
        return (points - self.start) / self.way

    def gauss(self, span: Span, cells: Cells, count: int) -> tuple[np.ndarray, np.ndarray]:
        """The s, rising, and the weights of `count` Gauss points in each cell of a span."""
        start, end = self.at(np.array([span.first, span.last])) + span.inwards
        rule = PointRule.along(cells, Curves.lines(start, end), np.array(span.parts[:1]), count)
        s = self.local(rule.points).real
        rising = np.argsort(s)
        return s[rising], rule.weights[rising]

    @property
    def on_hessian(self) -> np.ndarray:
        """W_ss and W_sn as rows on W_xx, W_yy and W_xy."""
        cos = self.way.real
        sin = self.way.imag
        return np.array([[cos**2, sin**2, 2 * cos * sin], [-cos * sin, cos * sin, cos**2 - sin**2]])
