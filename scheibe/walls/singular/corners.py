"""The vertices of a wall: how singular each is, and the closed forms that take that off the grid."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from grids.curves import dot
from scheibe.geometry.curves import cast
from scheibe.refine import williams
from scheibe.refine.features import SMOOTH, Feature, chord_lengths
from scheibe.refine.recipes import Recipe
from scheibe.walls.funicular.statics import Statics
from scheibe.walls.outline.supports import Condition
from scheibe.walls.singular.terms import SingularTerms, Site, Term, corner_modes, force_term, mismatch_term, step_term

# Every closed form reaches all edges, so for many of them refinement is cheaper.
_MOST_CORNERS = 36
_MOST_STEPS = 100
_LEAST_GAP = 2e-3  # of the size, for a branch cut to end in
_STIFF_BED = 10  # a spring with k size / (E thickness) above this is singular like a fixed edge


class Corners:
    """Finds the `features`, and the singular `terms` of each part that is `open` to closed forms.

    The amplitudes of the corners' own modes follow those of the statics, up to `modes` in all.
    """

    def __init__(self, statics: Statics, recipe: Recipe, open_parts: np.ndarray, with_modes: bool) -> None:
        self.statics = statics
        self.recipe = recipe
        self.edges = statics.edges
        self.modes = statics.reduction.shape[1]
        self._wedges = williams.Wedges()
        self._found: dict[int, list[tuple[Site, Term, np.ndarray]]] = defaultdict(list)
        self.features: list[Feature] = []
        edges = self.edges
        before = self.edges.preceding
        ends = statics.funicular.end_tractions()
        self._force = statics.funicular.forces.point
        self._before = ends[before, 1]
        self._after = ends[:, 0]
        self._steps = [self._after - self._before, (ends[:, 2] - ends[before, 3]) / 2]
        self._small = 1e-7 * abs(ends[:, :2]).max((0, 1)) + 1e-300
        self._turn = np.where(chord_lengths(edges) > 0, 0, edges.turn)
        along_chords = self._turn != edges.turn
        # A pressure turns with the chords of a curve, and a line load does not. Neither is a step.
        turned = abs(self._steps[0]) <= 2 * abs(edges.turn)[:, None] * abs(ends[:, :2]).max((0, 1))
        self._steps = [
            np.where(along_chords[:, None] & turned, 0, self._steps[0]),
            self._steps[1] * ~along_chords[:, None],
        ]
        self._bends = (
            abs(edges.curves.curvature - edges.curves.curvature[before]) > 0.05 * abs(edges.curves.curvature) + 1e-6
        )
        self._stepped = (abs(self._steps[0]) > self._small).any(1)
        kinked = (abs(self._steps[1]) > 1e3 * self._small).any(1)
        run = statics.restraints.run
        vertices = np.flatnonzero(
            (self._turn != 0) | self._stepped | kinked | self._bends | self._force.any(1) | (run != run[before])
        )
        with_modes &= int((self._turn < 0).sum()) <= _MOST_CORNERS and int((self._turn != 0).sum()) <= 2 * _MOST_CORNERS
        allowed = (
            open_parts[edges.part[vertices]]
            & ~along_chords[vertices]
            & (self._stepped[self._turn == 0].sum() <= _MOST_STEPS)
        )
        for vertex, gap, may_close in zip(
            vertices.tolist(), self._gaps(vertices).tolist(), allowed.tolist(), strict=True
        ):
            self._visit(vertex, gap, may_close and gap > _LEAST_GAP, with_modes)
        self.terms = [self._gathered(part, found) for part, found in self._found.items()]

    def _gaps(self, vertices: np.ndarray) -> np.ndarray:
        """How far the outward bisector of each vertex runs before it meets the same part again."""
        edges = self.edges
        edge, lines = self.edges.chords
        gaps = np.zeros(len(vertices))
        for part in range(edges.part[-1] + 1):
            own = vertices[edges.part[vertices] == part]
            gaps[edges.part[vertices] == part] = cast(
                lines[edges.part[edge] == part], edges.curves.start[own], edges.outward[own], leaving=False
            )[0]
        return gaps

    def _visit(self, vertex: int, gap: float, may_close: bool, with_modes: bool) -> None:
        edges = self.edges
        condition = self.statics.restraints.condition
        before = edges.preceding[vertex]
        outward = complex(edges.outward[vertex])
        # The 13-point grid would have to cancel a large growing stress beyond a notch or a small hole, and cannot.
        restored = self.recipe.degree > 2 or (gap > 0.08 and bool(edges.is_hole[edges.ring[vertex]]))
        site = Site(
            vertex, complex(edges.curves.start[vertex]), outward, 0j if gap > 2 else 2 / (gap * outward), restored
        )
        angle = math.pi - self._turn[vertex]
        straight = not (edges.curves.sweep[vertex] or edges.curves.sweep[before])
        if condition[vertex] == condition[before] == Condition.GIVEN:
            exponent, rest = self._between_given(site, angle, may_close, with_modes)
        else:
            exponent, rest = self._at_support(site, angle, may_close and with_modes and straight and gap > 2)
        if rest != exponent and not straight:  # the closed forms are those of straight edges
            rest = min(rest, exponent + 1 if exponent > 0.5 or angle != math.pi else 1)
        if exponent < SMOOTH or angle != math.pi:
            ripples = bool(self._bed(vertex)) != bool(self._bed(before))
            self.features.append(Feature(site.position, exponent, rest, angle != math.pi, ripples))

    def _between_given(self, site: Site, angle: float, may_close: bool, with_modes: bool) -> tuple[float, float]:
        """The vertex's exponent, and that of what its closed forms leave."""
        vertex = site.vertex
        curves = self.edges.curves
        incoming = complex(curves.last_tangent[self.edges.preceding[vertex]])
        outgoing = complex(curves.first_tangent[vertex])
        # Each cause: its exponent, and its terms with their weights in the modes, or None if it has no closed form.
        causes: list[tuple[float, list[tuple[Term, np.ndarray]] | None]] = []
        if self._force[vertex].any():
            causes.append(
                (
                    0.5,
                    [
                        (force_term(unit, incoming, outgoing, angle), row)
                        for unit, row in _units(self._force[vertex], 0)
                    ],
                )
            )
        if angle == math.pi:
            for order, least in ((1, self._small), (2, 1e3 * self._small)):
                if units := list(_units(self._steps[order - 1][vertex], least)):
                    causes.append((order, [(step_term(order, unit, outgoing), row) for unit, row in units]))
            causes += [(2, None)] * bool(self._bends[vertex])
        else:
            mismatch = dot(outgoing, 1j * self._before[vertex]) - dot(incoming, 1j * self._after[vertex])
            if (abs(mismatch) > 10 * self._small).any():
                regular = abs(angle * math.cos(angle) - math.sin(angle)) > 0.2 and abs(angle - math.pi) > 0.02
                causes.append((1, [(mismatch_term(1, angle), mismatch)] if regular else None))
        for _, terms in causes if may_close else ():
            self._add(site, terms or [])
        exponent = min((exponent for exponent, _ in causes), default=SMOOTH)
        rest = min((exponent for exponent, terms in causes if terms is None or not may_close), default=SMOOTH)
        if angle == math.pi:
            return exponent, rest
        own = self._wedges.least(angle, williams.GIVEN, williams.GIVEN)
        left = (
            self._add_modes(site, angle, williams.GIVEN, williams.GIVEN)
            if may_close and with_modes and abs(angle - math.pi) > 0.02
            else own
        )
        return min(exponent, own), min(rest, left)

    def _at_support(self, site: Site, angle: float, may_close: bool) -> tuple[float, float]:
        restraints = self.statics.restraints
        vertex = site.vertex
        sides = vertex, self.edges.preceding[vertex]
        conditions = [self._acts_as(edge) for edge in sides]
        fixed = williams.fixed(self.statics.sheet.poisson[self.edges.part[vertex]])
        first, second = (fixed if condition == Condition.FIXED else williams.GIVEN for condition in conditions)
        same_run = restraints.run[sides[0]] == restraints.run[sides[1]]
        elastic = any(self._bed(edge) for edge in sides)
        if self._force[vertex].any() and (elastic or conditions != [Condition.FIXED] * 2):
            return 0.5, 0.5
        if angle == math.pi and same_run:
            exponent = 1.0 if self._stepped[vertex] and (elastic or conditions[0] != Condition.FIXED) else SMOOTH
        elif Condition.JOINT in conditions:  # the exponent depends on both materials, and is seldom below this
            exponent = (0.56 if self._contrast(sides) > 4 else 0.7) if same_run or angle < 1.6 else 0.5
        elif Condition.SLIDING in conditions:  # a line of symmetry
            other = first if conditions[1] == Condition.SLIDING else second
            exponent = 2.0 if abs(2 * angle - math.pi) < 1e-5 else self._wedges.least(2 * angle, other, other)
        else:
            exponent = self._wedges.least(angle, first, second)
            if may_close and first != second and not elastic:
                return exponent, self._add_modes(site, angle, first, second)
        if not same_run:
            exponent = min(exponent, 1.0 if elastic else 2.0)
        return exponent, exponent

    def _contrast(self, sides: tuple[int, int]) -> float:
        """The largest ratio of the stiffnesses that meet at the start of the first of these edges."""
        edges = self.edges
        own = np.array(sides)
        parts = edges.part[np.append(own, edges.twin[own[edges.is_joint[own]]])]
        compliance = self.statics.sheet.compliance(parts, np.full(len(parts), edges.curves.start[own[0]]))
        return float(compliance.max() / compliance.min())

    def _bed(self, edge: int) -> float:
        """The stiffness of a spring under this edge against the wall's, or 0."""
        restraints = self.statics.restraints
        name = restraints.runs[restraints.run[edge]].name if restraints.run[edge] >= 0 else None
        bed = None if name is None else restraints.supports[name]._bed()
        return bed[0] * self.statics.body.frame.size / self.statics.sheet.rigidity if bed else 0.0

    def _acts_as(self, edge: int) -> Condition:
        return (
            Condition.GIVEN if 0 < self._bed(edge) < _STIFF_BED else Condition(self.statics.restraints.condition[edge])
        )

    def _add(self, site: Site, terms: list[tuple[Term, np.ndarray]]) -> None:
        for term, row in terms:
            self._found[int(self.edges.part[site.vertex])].append((site, term, row))

    def _add_modes(self, site: Site, angle: float, first: float, second: float) -> float:
        """Give the corner its unbounded modes. Returns the exponent of the first one left to the grid.

        The grid follows a bounded mode so well that the energy would hardly fix its amplitude.
        """
        outgoing = complex(self.edges.curves.first_tangent[site.vertex])
        for power in (powers := self._wedges(angle, first, second)):
            if power.real >= 1:
                return power.real
            for mode in corner_modes(power, angle, outgoing, first, second):
                self._add(site, [(term, np.eye(1, self.modes + 1, self.modes)[0]) for term in mode])
                self.modes += 1
        return 2.0 if powers else self._wedges.least(angle, first, second)

    def _gathered(self, part: int, found: list[tuple[Site, Term, np.ndarray]]) -> SingularTerms:
        weights = np.zeros((len(found), self.modes))
        for number, (_, _, row) in enumerate(found):
            weights[number, : len(row)] = row
        return SingularTerms(part, self.statics.sheet.poisson[part], [(site, term) for site, term, _ in found], weights)


def _units(values: np.ndarray, least: np.ndarray | float) -> Iterator[tuple[complex, np.ndarray]]:
    """One or two complex numbers, each with real weights, that add up to the values that count."""
    values = np.where(abs(values) > least, values, 0)
    if values.any():
        unit = complex(values[abs(values).argmax()])
        ratio = values / (unit := unit / abs(unit))
        yield unit, ratio.real
        if (abs(ratio.imag) > 1e-9 * abs(ratio)).any():
            yield 1j * unit, ratio.imag
