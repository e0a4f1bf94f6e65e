"""The vertices of a wall: how singular each is, and the closed forms that take that off the grid.

Near a vertex the stress goes like r^(λ - 1), where λ is the least exponent of all that happens there:

    a point force                               0, which counts as 1/2      Flamant's or Michell's term
    a step in the traction, or in its slope     1, or 2                     z log z, or z² log z
    tractions that do not match at a corner     1                           r² θ
    a jump in the curvature                     2                           no closed form
    the corner itself                           Williams' exponents         its modes with λ < 1

The loads give the sizes of the first three. Each mode of a corner is a new column, with an unknown amplitude.
The exponents are those of Williams, Stress singularities resulting from various boundary conditions in angular
corners of plates in extension (1952). Lengths are in units of the wall's size.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from grids.curves import dot
from scheibe.refine import williams
from scheibe.refine.features import SMOOTH, Feature
from scheibe.walls.outline.supports import Condition
from scheibe.walls.singular.terms import (
    SingularTerms,
    Site,
    Term,
    corner_modes,
    force_term,
    mirrored_mode,
    mismatch_divisor,
    mismatch_term,
    step_term,
)
from scheibe.walls.singular.vertices import outward_gaps, survey

if TYPE_CHECKING:
    from scheibe.walls.funicular.statics import Statics

# Every closed form reaches all edges, so for many of them refinement is cheaper.
_MOST_CORNERS = 36  # re-entrant ones; twice as many of all kinds
_MOST_STEPS = 100

_LEAST_GAP = 2e-3  # for a branch cut to end in
_WIDE_GAP = 0.08  # a hole narrower than this is small; found by trial on the validation cases
_ENDLESS_GAP = 2  # longer than any line in the wall, so the cut never meets it again
_STIFF_BED = 10  # a spring with k size / (E thickness) above this is singular like a fixed edge

_ALMOST_STRAIGHT = 0.02  # radians; so slight a corner has an exponent too near 1 for a closed form
_LEAST_DIVISOR = 0.2  # below this the term of a mismatch grows without bound
_MISMATCH_NOISE = 10  # times the noise of a step
_PARALLEL = 1e-9  # radians between tractions that one term can serve
_SAME_ARC = 1e-6  # of the curvature; pieces of one arc differ by less
_SQUARE = 1e-5  # radians; how near to a straight line an edge and its mirror image must be

_MILD = 0.9  # from this exponent on, the grid follows the end of a sliding edge well enough
_AFTER_MIRRORED = 1.5  # the next exponent there, for a straight edge; at a corner it is about as high
_OF_FORCE = 0.5
# At a joint the exponent depends on both materials, and is seldom below these.
_OF_JOINT = 0.7
_OF_UNLIKE_JOINT = 0.56
_OF_BLUNT_JOINT_END = 0.5
_UNLIKE = 4  # a ratio of stiffnesses
_BLUNT = 1.6  # radians, just over a right angle


class Weighted(NamedTuple):
    """A term with its weight in each of the first columns."""

    term: Term
    weights: np.ndarray


class Cause(NamedTuple):
    """Of a singularity. It has no `terms` where no closed form is known."""

    exponent: float
    terms: list[Weighted]


class Exponents(NamedTuple):
    whole: float  # of the true field
    rest: float  # of what the closed forms leave to the grid


class Corners(NamedTuple):
    """The singular points for the layout of the grid, and the singular terms of each part that has any."""

    features: list[Feature]
    terms: list[SingularTerms]
    column_count: int  # those of the statics, then the corners' modes


def find_corners(
    statics: Statics, degree: int, open_parts: np.ndarray, with_modes: bool, boxed: dict[int, float]
) -> Corners:
    """Only the `open_parts` get closed forms. `degree` is that of the grid's splines.

    The vertices in `boxed` have their modes elsewhere. Each comes with the exponent that those leave.
    """
    return _Search(statics, degree, open_parts, with_modes, boxed).run()


class _Search:
    def __init__(
        self, statics: Statics, degree: int, open_parts: np.ndarray, with_modes: bool, boxed: dict[int, float]
    ) -> None:
        self.statics = statics
        self.boxed = boxed
        self.edges = statics.edges
        self.degree = degree
        self.open_parts = open_parts
        self.vertices = survey(statics)
        self.with_modes = with_modes and self._has_few_corners()
        self.wedges = williams.KnownRoots()
        self.column_count = statics.reduction.shape[1]
        self.features: list[Feature] = []
        self.found: dict[int, list[tuple[Site, Weighted]]] = defaultdict(list)

    def _has_few_corners(self) -> bool:
        turn = np.delete(self.vertices.turn, list(self.boxed))
        return bool((turn < 0).sum() <= _MOST_CORNERS and (turn != 0).sum() <= 2 * _MOST_CORNERS)

    def run(self) -> Corners:
        vertices = self.vertices
        steps = vertices.stepped[vertices.turn == 0].sum()
        most_steps = _MOST_STEPS + 2 * (self.statics.load_columns - 1)  # a load case of its own needs both its ends
        allowed = self.open_parts[self.edges.part] & ~vertices.along_chords & (steps <= most_steps)
        notable = np.flatnonzero(vertices.notable)
        gaps = outward_gaps(self.edges, notable)
        for vertex, gap in zip(notable.tolist(), gaps.tolist(), strict=True):
            self._visit(vertex, gap, may_close=bool(allowed[vertex]) and gap > _LEAST_GAP)
        terms = [self._gathered(part) for part in self.found]
        return Corners(self.features, terms, self.column_count)

    def _site(self, vertex: int, gap: float) -> Site:
        edges = self.edges
        outward = complex(edges.outward[vertex])
        sink = 0j if gap > _ENDLESS_GAP else 2 / (gap * outward)
        # The 13-point grid would have to cancel a large growing stress beyond a notch or a small hole, and cannot.
        in_wide_hole = gap > _WIDE_GAP and bool(edges.is_hole[edges.ring[vertex]])
        restored = self.degree > 2 or in_wide_hole
        return Site(vertex, complex(edges.curves.start[vertex]), outward, sink, restored)

    def _visit(self, vertex: int, gap: float, may_close: bool) -> None:
        """Note the vertex's feature and, if it `may_close`, its closed forms."""
        condition = self.statics.restraints.condition
        sweep = self.edges.curves.sweep
        before = self.edges.preceding[vertex]
        site = self._site(vertex, gap)
        angle = math.pi - self.vertices.turn[vertex]
        is_corner = angle != math.pi
        straight = not (sweep[vertex] or sweep[before])

        if condition[vertex] == condition[before] == Condition.GIVEN:
            exponent, rest = self._between_given(site, angle, may_close)
        else:
            with_modes = may_close and self.with_modes and straight and gap > _ENDLESS_GAP
            exponent, rest = self._at_support(site, angle, with_modes)

        # The closed forms are those of straight edges. On an arc they leave a field that is one order milder.
        if rest != exponent and not straight:
            force_on_arc = exponent <= _OF_FORCE and not is_corner
            rest = min(rest, 1 if force_on_arc else exponent + 1)
        if exponent < SMOOTH or is_corner:
            bed_ends = bool(self._bed(vertex)) != bool(self._bed(before))
            self.features.append(Feature(site.position, exponent, rest, is_corner, bed_ends))

    def _between_given(self, site: Site, angle: float, may_close: bool) -> Exponents:
        exponent = rest = SMOOTH
        for cause in self._causes(site.vertex, angle):
            exponent = min(exponent, cause.exponent)
            if may_close and cause.terms:
                self._add(site, cause.terms)
            else:
                rest = min(rest, cause.exponent)
        if angle == math.pi:
            return Exponents(exponent, rest)
        of_corner = left = self.wedges.least(angle, williams.GIVEN, williams.GIVEN)
        if site.vertex in self.boxed:
            left = self.boxed[site.vertex]
        elif may_close and self.with_modes and abs(angle - math.pi) > _ALMOST_STRAIGHT:
            left = self._add_modes(site, angle, williams.GIVEN, williams.GIVEN)
        return Exponents(min(exponent, of_corner), min(rest, left))

    def _causes(self, vertex: int, angle: float) -> Iterator[Cause]:
        """All but the corner's own modes, at a vertex between given edges."""
        vertices = self.vertices
        curves = self.edges.curves
        incoming = complex(curves.last_tangent[self.edges.preceding[vertex]])
        outgoing = complex(curves.first_tangent[vertex])
        if vertices.force[vertex].any():
            units = _units(vertices.force[vertex], 0)
            terms = [Weighted(force_term(unit, incoming, outgoing, angle), weights) for unit, weights in units]
            yield Cause(_OF_FORCE, terms)
        if angle == math.pi:
            yield from self._causes_along(vertex, outgoing)
            return
        # One symmetric stress has n₁ · traction₂ = n₂ · traction₁.
        one_way = dot(outgoing, 1j * vertices.traction_before[vertex])
        other_way = dot(incoming, 1j * vertices.traction_after[vertex])
        mismatch = one_way - other_way
        if (abs(mismatch) > _MISMATCH_NOISE * vertices.step_noise).any():
            regular = abs(mismatch_divisor(angle)) > _LEAST_DIVISOR and abs(angle - math.pi) > _ALMOST_STRAIGHT
            yield Cause(1, [Weighted(mismatch_term(1, angle), mismatch)] if regular else [])

    def _causes_along(self, vertex: int, tangent: complex) -> Iterator[Cause]:
        """Where the edge keeps its direction."""
        vertices = self.vertices
        changes = [(1, vertices.step, vertices.step_noise)]
        curvature = self.edges.curves.curvature
        if math.isclose(curvature[vertex], curvature[self.edges.preceding[vertex]], rel_tol=_SAME_ARC):
            changes.append((2, vertices.kink, vertices.kink_noise))
        elif not vertices.bends[vertex] and _units(vertices.kink[vertex], vertices.kink_noise):
            yield Cause(2, [])  # a spline has hundreds of such joints, and a closed form would mend none
        for order, change, noise in changes:
            units = _units(change[vertex], noise)
            if units:
                yield Cause(order, [Weighted(step_term(order, unit, tangent), weights) for unit, weights in units])
        if vertices.bends[vertex]:
            yield Cause(2, [])

    def _at_support(self, site: Site, angle: float, with_modes: bool) -> Exponents:
        """At a vertex with a support or a joint on either side.

        Modes are for a given edge or a bed that meets a rigid support.
        """
        vertex = site.vertex
        before = self.edges.preceding[vertex]
        conditions = self._acts_as(vertex, before), self._acts_as(before, vertex)
        with_modes = with_modes and self._is_rigid(vertex) != self._is_rigid(before)
        fixed = williams.fixed(self.statics.sheet.poisson[self.edges.part[vertex]])
        first, second = (fixed if condition == Condition.FIXED else williams.GIVEN for condition in conditions)
        run = self.statics.restraints.run
        same_run = run[vertex] == run[before]
        elastic = bool(self._bed(vertex) or self._bed(before))
        rigid = not elastic and conditions == (Condition.FIXED, Condition.FIXED)  # then loads do not reach the wall

        if self.vertices.force[vertex].any() and not rigid:
            return Exponents(_OF_FORCE, _OF_FORCE)
        rest = None
        if angle == math.pi and same_run:
            exponent = 1.0 if self.vertices.stepped[vertex] and not rigid else SMOOTH
        elif Condition.JOINT in conditions:
            exponent = self._at_joint(vertex, angle, same_run)
        elif Condition.SLIDING in conditions:
            exponent = self._mirrored(angle, first if conditions[1] == Condition.SLIDING else second)
            if with_modes and Condition.GIVEN in conditions and exponent < _MILD and angle <= math.pi:
                rest = self._add_mirrored_mode(site, angle, exponent)
        else:
            exponent = self.wedges.least(angle, first, second)
            if with_modes and first != second:
                rest = self._add_modes(site, angle, first, second)
        if rest is not None and not elastic:
            return Exponents(exponent, rest)
        if not same_run:  # the reaction of a bed ends in a step
            exponent = min(exponent, 1.0 if elastic else 2.0)
        return Exponents(exponent, exponent if rest is None else min(rest, 1.0))

    def _mirrored(self, angle: float, other: float) -> float:
        """A sliding edge is a line of symmetry, so the corner is half of one between two edges like the `other`."""
        if abs(2 * angle - math.pi) < _SQUARE:
            return 2.0
        if angle == math.pi and other == williams.GIVEN:  # a crack, whose root is double and so hard to find exactly
            return 0.5
        return self.wedges.least(2 * angle, other, other)

    def _at_joint(self, vertex: int, angle: float, same_run: bool) -> float:
        if not same_run and angle >= _BLUNT:
            return _OF_BLUNT_JOINT_END
        edges = self.edges
        sides = np.array([vertex, edges.preceding[vertex]])
        opposite = edges.twin[sides[edges.is_joint[sides]]]
        parts = edges.part[np.append(sides, opposite)]
        position = np.full(len(parts), edges.curves.start[vertex])
        compliance = self.statics.sheet.compliance(parts, position)
        contrast = compliance.max() / compliance.min()
        return _OF_UNLIKE_JOINT if contrast > _UNLIKE else _OF_JOINT

    def _bed(self, edge: int) -> float:
        """The stiffness of a spring under this edge against the wall's, or 0."""
        statics = self.statics
        run = statics.restraints.run[edge]
        bed = statics.restraints.runs[run].bed if run >= 0 else None
        if bed is None:
            return 0.0
        return bed[0] * statics.body.frame.size / statics.sheet.rigidity

    def _is_rigid(self, edge: int) -> bool:
        return self.statics.restraints.condition[edge] in (Condition.FIXED, Condition.SLIDING) and not self._bed(edge)

    def _acts_as(self, edge: int, neighbour: int) -> Condition:
        """Close to a rigid support every bed is soft."""
        bed = self._bed(edge)
        if bed and (bed < _STIFF_BED or self._is_rigid(neighbour)):
            return Condition.GIVEN
        return Condition(self.statics.restraints.condition[edge])

    def _add(self, site: Site, terms: list[Weighted]) -> None:
        part = int(self.edges.part[site.vertex])
        self.found[part] += [(site, term) for term in terms]

    def _add_modes(self, site: Site, angle: float, first: float, second: float) -> float:
        """Give the corner its unbounded modes. Returns the exponent of the first one left to the grid.

        The grid follows a bounded mode so well that the energy would hardly fix its amplitude.
        """
        outgoing = complex(self.edges.curves.first_tangent[site.vertex])
        powers = self.wedges(angle, first, second)
        if not powers:
            return self.wedges.least(angle, first, second)
        for power in powers:
            if power.real >= 1:
                return power.real
            for mode in corner_modes(power, angle, outgoing, first, second):
                self._add_column(site, mode)
        return 2.0  # the search for exponents ends here

    def _add_mirrored_mode(self, site: Site, angle: float, power: float) -> float:
        """The same for the one unbounded mode at the end of a sliding edge."""
        curves = self.edges.curves
        leaves = self._is_rigid(site.vertex)
        before = self.edges.preceding[site.vertex]
        sliding = curves.first_tangent[site.vertex] if leaves else -curves.last_tangent[before]
        self._add_column(site, [mirrored_mode(power, angle, complex(sliding), leaves)])
        return _AFTER_MIRRORED

    def _add_column(self, site: Site, mode: list[Term]) -> None:
        self.column_count += 1
        in_new_column = np.zeros(self.column_count)
        in_new_column[-1] = 1
        self._add(site, [Weighted(term, in_new_column) for term in mode])

    def _gathered(self, part: int) -> SingularTerms:
        found = self.found[part]
        terms = []
        table = np.zeros((len(found), self.column_count))
        for row, (site, (term, weights)) in zip(table, found, strict=True):
            terms.append((site, term))
            row[: len(weights)] = weights
        return SingularTerms(part, self.statics.sheet.poisson[part], terms, table)


def _units(vectors: np.ndarray, noise: np.ndarray | float) -> list[tuple[complex, np.ndarray]]:
    """Up to two unit vectors, each with real weights, that add up to the vectors that are more than noise."""
    vectors = np.where(abs(vectors) > noise, vectors, 0)
    if not vectors.any():
        return []
    longest = complex(vectors[abs(vectors).argmax()])
    unit = longest / abs(longest)
    ratio = vectors / unit
    units = [(unit, ratio.real)]
    if (abs(ratio.imag) > _PARALLEL * abs(ratio)).any():
        units.append((1j * unit, ratio.imag))
    return units
