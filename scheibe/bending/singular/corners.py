"""The points at which the bending of a plate is not smooth, and the closed forms that some of them get.

Near such a point the moments go like r^(exponent - 1). At a vertex the exponents are those of Williams, "Surface stress
singularities resulting from various boundary conditions in angular corners of plates under bending" (1951).
"""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import groupby

import numpy as np

from grids.law import Law
from scheibe.bending.outline.body import Rib
from scheibe.bending.outline.plate import Plate
from scheibe.bending.singular.modes import CornerMode, sector_factors
from scheibe.geometry.curves import nearest
from scheibe.refine.features import SMOOTH, Feature, Features, chord_lengths
from scheibe.refine.sectors import Sector, Wedge, exponents

LOGARITHMIC = 0.98  # the exponent that stands for moments like log r: without bound, but slower than any power
STRAIGHT = 2e-3  # radians: a slighter kink comes from rounded coordinates
_CHORD_KINK = 0.27  # radians: just above the 15° at which chords still count as a curve
_RIB_END = 0.5  # the exponent at the end of a beam, as at that of a rigid line
_MILD = 3.0  # the exponent of a vertex that has no root small enough to matter
_SHARED_DIGITS = 11  # wedges that agree to so many decimals share their cached roots
_EQUAL_DIGITS = 5  # roots that agree to so many decimals are one multiple root

# Found by trial on the validation cases:
_STRONG = 0.95  # the exponent below which a root gets its closed form
_SHORT_EDGE = 0.07  # of the size: between shorter edges, a jump of the curvature is not worth finer cells
_SLIGHT_JUMP = 0.05  # nor is a jump by a smaller share of the curvature


class Corners:
    """`at_vertex` has the least exponent of each of the plate's fans.

    A vertex gets closed forms if its exponent is less than `modes_below`.
    """

    def __init__(self, plate: Plate, modes_below: float) -> None:
        self.plate = plate
        self.edges = plate.edges
        self._curved = plate.body.curved
        self._modes_below = modes_below
        self._chords = chord_lengths(self.edges)
        self._has_moment = np.zeros(len(self.edges), bool)
        for action in plate.body.actions:
            self._has_moment |= action.bends_edges(plate) & ~plate.clamped
        self.features: list[Feature] = []
        self.modes: list[CornerMode] = []
        self.at_vertex = np.array([self._visit(fan) for fan in plate.fans])
        self.of_loads = [feature for action in plate.body.actions for feature in action.features(plate)]
        self.features += self.of_loads
        for bearing in plate.bearings:
            self.features += bearing.features(plate)
        for rib in plate.body.ribs:
            self.features += self._of_rib(rib)

    def _of_rib(self, rib: Rib) -> list[Feature]:
        """The ends of its pieces that no joint follows, and those at which the curvature may jump to another beam's."""
        body = self.plate.body
        pieces, _ = self.plate.loose_pieces(rib)
        found = [Feature(end, _RIB_END, _RIB_END) for end in np.append(pieces.start, pieces.end).tolist()]
        of_others = [end for other in body.ribs if other is not rib for end in body.ends(other)]
        return found + [Feature(end, 1.0, 1.0) for end in body.ends(rib) if end in of_others]

    def confine(self, features: Features) -> None:
        """Keep each closed form inside the zone of its vertex. The grid follows its fading only roughly."""
        for number, mode in enumerate(self.modes):
            own = abs(features.position - mode.centre).argmin()
            radius = min(mode.radius, features.radius[own] / 2)
            self.modes[number] = replace(mode, radius=radius)

    def _visit(self, fan: np.ndarray) -> float:
        """Note the feature and the closed forms of a vertex, if any. Returns its exponent."""
        plate = self.plate
        rays = plate.rays(fan)
        real = rays[plate.firm[rays] | ~plate.seam[rays]]  # a seam that holds nothing changes nothing
        if not len(real):
            return SMOOTH
        if len(real) == 2 and self._runs_on(fan, real):
            return self._visit_smooth_line(fan, real)
        return self._visit_corner(fan)

    def _position(self, fan: np.ndarray) -> complex:
        return complex(self.edges.curves.start[fan[0]])

    def _visit_smooth_line(self, fan: np.ndarray, real: np.ndarray) -> float:
        """Only the curvature can jump here."""
        curves = self.edges.curves
        gentler, sharper = np.sort(abs(curves.curvature[real]))
        slight = sharper - gentler < _SLIGHT_JUMP * sharper + 1e-9
        short = curves.length[real].max() < _SHORT_EDGE
        if slight or short or self._chords[fan].any():
            return SMOOTH
        # Along a hinged edge the moment is the slope times the curvature, so it jumps with that.
        exponent = 1.0 if self.plate.hinged[real[0]] else 2.0
        self.features.append(Feature(self._position(fan), exponent, exponent))
        return exponent

    def _visit_corner(self, fan: np.ndarray) -> float:
        wedge = self._wedge(fan)
        roots = list(exponents(wedge))
        closed = 0
        if roots and roots[0].real < self._modes_below and self._admits_modes(fan):
            closed = self._add_modes(fan, wedge, roots)
        exponent = _least(roots)
        rest = _least(roots[closed:])
        if self._curved:
            stretched = _least(list(exponents(self._wedge(fan, in_plane=True))))
            exponent = min(exponent, stretched)
            rest = min(rest, stretched)
        if self._resists_edge_moment(fan):
            exponent = min(exponent, LOGARITHMIC)
            rest = min(rest, 1.0)
        self.features.append(Feature(self._position(fan), exponent, rest, corner=True))
        return exponent

    def _resists_edge_moment(self, fan: np.ndarray) -> bool:
        """Whether a moment along an edge ends at a support or a joint. No uniform curvature then fits both."""
        plate = self.plate
        rays = plate.rays(fan)
        restrained = plate.firm | (self.edges.is_joint & ~plate.seam)
        return bool(self._has_moment[rays].any() and restrained[rays].any())

    def _runs_on(self, fan: np.ndarray, real: np.ndarray) -> bool:
        """Whether two edges are one smooth line with one condition."""
        plate = self.plate
        one, other = real
        conditions = [plate.held, plate.firm, plate.firm_slope]
        if self._curved:
            conditions += list(plate.in_plane.T)
        if any(condition[one] != condition[other] for condition in conditions):
            return False
        kink = abs(np.angle(-self._way_out(fan, one) / self._way_out(fan, other)))
        between_chords = self._chords[fan].any() and not plate.hinged[one]
        return bool(kink < (_CHORD_KINK if between_chords else STRAIGHT))

    def _way_out(self, fan: np.ndarray, edge: int) -> complex:
        """The direction in which an edge leaves the vertex."""
        curves = self.edges.curves
        return curves.first_tangent[edge] if edge in fan else -curves.last_tangent[edge]

    def _wedge(self, fan: np.ndarray, in_plane: bool = False) -> Wedge:
        plate = self.plate
        part = self.edges.part[fan]
        points = self.edges.curves.start[fan]
        if in_plane:
            stiffness = plate.stretching(part, points)
            held = plate.in_plane
        else:
            stiffness = plate.stiffness(part, points)
            held = np.column_stack([plate.firm, plate.firm_slope])
        angles = math.pi - self.edges.turn[fan]
        table = np.column_stack([angles, stiffness / stiffness[0], np.nan_to_num(plate.law.poisson[part])])
        laws = [self._law_along(edge) for edge in fan]
        rows = table.round(_SHARED_DIGITS).tolist()
        sectors = tuple(Sector._make([*row, law]) for row, law in zip(rows, laws, strict=True))
        rays = tuple((first, second) for first, second in held[plate.rays(fan)].tolist())
        return Wedge(sectors, rays, in_plane)

    def _law_along(self, edge: int) -> tuple[float, ...]:
        """The law of an edge's part, in axes along the start of that edge. Empty if it is isotropic."""
        law = self.plate.law
        part = self.edges.part[edge]
        if law.is_isotropic[part]:
            return ()
        along = Law(law.matrices[part, None]).turned(-np.angle(self.edges.curves.first_tangent[edge]))
        return tuple(along.matrices.round(_SHARED_DIGITS).ravel().tolist())

    def _edges_at(self, fan: np.ndarray) -> np.ndarray:
        """Those that start at a vertex, and those that end there."""
        return np.append(fan, self.edges.preceding[fan])

    def _admits_modes(self, fan: np.ndarray) -> bool:
        """Whether a faded mode meets all conditions: between straight, held rays, in distinct and plain parts."""
        plate = self.plate
        parts = self.edges.part[fan]
        if plate.ribbed[plate.rays(fan)].any() or self._has_loose_rib(parts):
            return False
        fitting = plate.held if self._curved else plate.held | plate.seam
        straight = not self.edges.curves.sweep[self._edges_at(fan)].any()
        uniform = not plate.body.tapered[parts].any() and bool(plate.law.is_isotropic[parts].all())
        distinct = len(np.unique(parts)) == len(parts)
        return bool(fitting[plate.rays(fan)].all()) and straight and uniform and distinct

    def _has_loose_rib(self, parts: np.ndarray) -> bool:
        """A closed form must not bend a beam, whose energy knows only the grid."""
        return any(np.isin(self.plate.loose_pieces(rib)[1], parts).any() for rib in self.plate.body.ribs)

    def _add_modes(self, fan: np.ndarray, wedge: Wedge, roots: list[complex]) -> int:
        """Give the vertex a closed form for each strong, real root. Returns how many of the first roots have one."""
        edges = self.edges
        parts = edges.part[fan]
        centre = self._position(fan)
        others = np.isin(edges.part, parts)
        others[self._edges_at(fan)] = False
        _, _, distance = nearest(edges.curves[others], np.array([centre]))
        radius = float(distance[0])
        first_angle = np.angle(edges.curves.first_tangent[fan[0]])
        angles = first_angle + np.append(0, np.cumsum(math.pi - edges.turn[fan]))

        strong = [root.real for root in roots if root.real < _STRONG and not root.imag]
        for _, group in groupby(strong, lambda root: round(root, _EQUAL_DIGITS)):
            equal = list(group)
            exponent = sum(equal) / len(equal)
            for factors in sector_factors(wedge, angles, exponent, len(equal)):
                self.modes.append(CornerMode(centre, radius, exponent, parts, angles, factors))
        for place, root in enumerate(roots):
            if root.real not in strong:
                return place
        return len(roots)


def _least(roots: list[complex]) -> float:
    return min((root.real for root in roots), default=_MILD)
