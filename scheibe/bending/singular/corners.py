"""The points at which the bending of a plate is not smooth, and the closed forms that some of them get."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import groupby

import numpy as np

from grids.curves import Curves
from scheibe.bending.loads import SlabLineLoad, SlabPointLoad
from scheibe.bending.outline.plate import Plate
from scheibe.bending.singular.modes import CornerMode, sector_factors
from scheibe.geometry.curves import crossings, nearest
from scheibe.refine.features import SMOOTH, Feature, Features, chord_lengths
from scheibe.refine.wedges import Sector, Wedge, exponents

STRAIGHT = 2e-3  # radians: a slighter kink comes from rounded coordinates
_POINT_FORCE = 0.98  # the moments grow with log r
_MILD = 3.0


class Corners:
    """`at_vertex` has the least exponent of each of the plate's fans."""

    def __init__(self, plate: Plate, modes_below: float) -> None:
        self.plate = plate
        self.edges = plate.edges
        self._curved = plate.model._curved
        self._modes_below = modes_below
        self._chords = chord_lengths(self.edges)
        self.features: list[Feature] = []
        self.modes: list[CornerMode] = []
        self.at_vertex = np.array([self._visit(fan) for fan in plate.fans])
        self._add_loads()
        for _, lines, _ in plate.loose_walls:
            self.features += [Feature(end, 0.5, 0.5) for end in np.append(lines.start, lines.end).tolist()]

    def confine(self, features: Features) -> None:
        """Keep each closed form inside the zone of its vertex. The grid follows its fading only roughly."""
        for number, mode in enumerate(self.modes):
            zone = features.radius[abs(features.position - mode.centre).argmin()]
            self.modes[number] = replace(mode, radius=min(mode.radius, zone / 2))

    def _visit(self, fan: np.ndarray) -> float:
        plate = self.plate
        curves = self.edges.curves
        rays = self.plate.rays(fan)
        real = rays[plate.held[rays] | ~plate.seam[rays]]
        if not len(real):
            return SMOOTH
        wedge = self._wedge(fan)
        position = complex(curves.start[fan[0]])
        if len(real) == 2 and self._runs_on(fan, real):
            bends = np.sort(abs(curves.curvature[real]))
            if (
                self._chords[fan].any()
                or max(curves.length[real]) < 0.07
                or bends[1] - bends[0] < 0.05 * bends[1] + 1e-9
            ):
                return SMOOTH
            # Along a hinged edge the moment is the slope times the curvature, so it jumps with that.
            exponent = 1.0 if plate.held[real[0]] and not plate.clamped[real[0]] else 2.0
            self.features.append(Feature(position, exponent, exponent))
            return exponent
        roots = list(exponents(wedge))
        closed = self._add_modes(fan, wedge, roots)
        exponent, rest = (min((root.real for root in own), default=_MILD) for own in (roots, roots[closed:]))
        if self._curved:
            stretched = min((root.real for root in exponents(self._wedge(fan, in_plane=True))), default=_MILD)
            exponent = min(exponent, stretched)
            rest = min(rest, stretched)
        self.features.append(Feature(position, exponent, rest, corner=True))
        return exponent

    def _runs_on(self, fan: np.ndarray, real: np.ndarray) -> bool:
        """Whether two edges are one smooth line with one condition."""
        plate = self.plate
        curves = self.edges.curves
        first, second = (curves.first_tangent[edge] if edge in fan else -curves.last_tangent[edge] for edge in real)
        kink = abs(np.angle(-first / second))
        hinged = plate.held[real[0]] and not plate.clamped[real[0]]
        kinds = [plate.held, plate.clamped, *(plate.in_plane.T if self._curved else ())]
        alike = all(kind[real[0]] == kind[real[1]] for kind in kinds)
        return bool(alike and (kink < STRAIGHT or (kink < 0.27 and self._chords[fan].any() and not hinged)))

    def _wedge(self, fan: np.ndarray, in_plane: bool = False) -> Wedge:
        plate = self.plate
        part = self.edges.part[fan]
        rays = self.plate.rays(fan)
        stiffness = (plate.stretching if in_plane else plate.stiffness)(part, self.edges.curves.start[fan])
        columns = math.pi - self.edges.turn[fan], stiffness / stiffness[0], plate.poisson[part]
        sectors = tuple(Sector(*row) for row in np.round(columns, 11).T.tolist())
        held = plate.in_plane if in_plane else np.column_stack([plate.held, plate.clamped])
        return Wedge(sectors, tuple((first, second) for first, second in held[rays].tolist()), in_plane)

    def _add_modes(self, fan: np.ndarray, wedge: Wedge, roots: list[complex]) -> int:
        """Give the vertex closed forms if it can have them. Returns for how many of the roots."""
        plate = self.plate
        edges = self.edges
        rays = self.plate.rays(fan)
        own = np.append(fan, edges.preceding[fan])
        parts = edges.part[fan]
        fits = (plate.held | plate.seam & (not self._curved))[rays].all() and not edges.curves.sweep[own].any()
        if not (fits and roots and roots[0].real < self._modes_below):
            return 0
        if plate.body.tapered[parts].any() or len(set(parts.tolist())) < len(parts):
            return 0
        strong = [root.real for root in roots if root.real < 0.95 and not root.imag]
        centre = complex(edges.curves.start[fan[0]])
        others = np.isin(edges.part, parts)
        others[own] = False
        radius = float(nearest(edges.curves[others], np.array([centre]))[2][0])
        angles = np.angle(edges.curves.first_tangent[fan[0]]) + np.append(0, np.cumsum(math.pi - edges.turn[fan]))
        for _, group in groupby(strong, lambda root: round(root, 5)):
            equal = list(group)
            exponent = sum(equal) / len(equal)
            for factors in sector_factors(wedge, angles, exponent, len(equal)):
                self.modes.append(CornerMode(centre, radius, exponent, parts, angles, factors))
        return next((place for place, root in enumerate(roots) if root.real not in strong), len(roots))

    def _add_loads(self) -> None:
        body = self.plate.body
        held = self.edges.curves[self.plate.held]
        for load in self.plate.model.loads:
            if isinstance(load, SlabPointLoad) and load.force:
                place = body.place(body.frame.inward([load.at]))[1]
                if not len(held) or nearest(held, place)[2][0] > 1e-6:
                    self.features.append(Feature(complex(place[0]), _POINT_FORCE, 1.0))
            elif isinstance(load, SlabLineLoad):
                start, end = body.ends(load)
                line = Curves.lines(start, end)
                marks = [mark for _, *ends in body.whole.across(start, end) for mark in ends]
                marks += line.at(*crossings(line, held))[0].tolist() if len(held) else []
                self.features += [Feature(mark, 2.0, 2.0) for mark in marks]
