"""The shear force and the moment on a cut through a slab, from the balance of the piece that it sets free.

Third derivatives are rough at the face of a column and unbounded at the end of a support. The forces of the grid
equations are neither, and they balance the loads exactly. A support enters in one of three ways:

    a bed                  is laid anew under the free piece alone
    a head with patches    is a linear pressure on them that has the head's resultant
    any other              acts at the points of its forces

Resultants are downwards: the force, and its moment about the cut, for each group of loads.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from grids.curves import Curves, dot
from grids.edges import EdgePoints
from grids.integrals import AreaRule
from scheibe.bending.moments.side import LEFT, RIGHT, FreeSide
from scheibe.bending.outline.patches import Patch
from scheibe.bending.stencil.balance import planes
from scheibe.bending.stencil.contribution import Forces
from scheibe.bending.stencil.loading import Loading

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField

_BALANCED = 1e-6  # of the loads: forces that miss them by more are not all that holds the slab
_RIM_POINTS = 65  # on each curve of a head: what an arc hides between them is far too small to carry anything
_INSIDE = 1e-4  # of the way to the middle of a head


class Balance(NamedTuple):
    """For each group of loads, in the model's units. The `moment` is None where the supports' couples are unknown."""

    shear: np.ndarray
    moment: np.ndarray | None


class _Supports(NamedTuple):
    """What does not depend on the cut."""

    beds: frozenset[int]
    hold_forces: bool  # whether their forces balance those of the loads
    hold_moments: bool
    cuts: dict[tuple[complex, complex], Balance | None]


_KNOWN: WeakKeyDictionary[BendingField, _Supports] = WeakKeyDictionary()


def balance(field: BendingField, start: complex, end: complex) -> Balance | None:
    """None if the cut sets nothing free. In a shell the membrane forces take part, so there it is always None."""
    if field.plate.body.curved:
        return None
    if field not in _KNOWN:
        _KNOWN[field] = _survey(field)
    supports = _KNOWN[field]
    if (start, end) not in supports.cuts:
        supports.cuts[start, end] = _balance(field, supports, start, end)
    return supports.cuts[start, end]


def _survey(field: BendingField) -> _Supports:
    loading = field.problem.loading(field.space.cells)
    beds = set()
    held = np.zeros(loading.totals.shape)
    for number in range(len(field.plate.bearings)):
        for bed in field.laid_anew(number, loading):
            if bed.is_bed:
                beds.add(number)
                held += _resultant(Forces.joined(bed.forces(field)))
    others = ~np.isin(field.forces.support, list(beds))
    held += _resultant(Forces(*(array[others] for array in field.forces)))
    missing = abs(held - loading.totals) > _BALANCED * loading.magnitude
    return _Supports(frozenset(beds), not missing[0].any(), not missing.any(), {})


def _resultant(forces: Forces) -> np.ndarray:
    """The work in the deflections 1, x and y: (3, group)."""
    couple = forces.couple.sum(0)
    of_couples = np.array([np.zeros(couple.shape), couple.real, couple.imag])
    return planes(forces.position).T @ forces.force + of_couples


def _balance(field: BendingField, supports: _Supports, start: complex, end: complex) -> Balance | None:
    found = (FreeSide.of(field.plate.body, start, end, side) for side in (LEFT, RIGHT))
    sides = [side for side in found if side is not None]
    if not sides:
        return None
    # Statics alone gives the forces on a side without supports.
    side = min(sides, key=lambda side: side.holds(field.forces.position).sum())
    loading = _SideLoading(side, field)
    of_supports = _of_supports(field, supports, loading)
    is_supported = of_supports.any()
    if is_supported and not supports.hold_forces:
        return None
    force, moment = _of_loads(loading) - of_supports
    shear = -side.side * force
    if is_supported and not supports.hold_moments:
        return Balance(shear, None)
    return Balance(shear, -moment * field.plate.size)


class _SideLoading(Loading):
    """Its areas end at the border of a free piece. Forces at points and on lines are still those of the whole slab."""

    def __init__(self, side: FreeSide, field: BendingField) -> None:
        self.side = side
        points = EdgePoints.gauss(field.space.cells, field.plate.form, field.problem.recipe.edge_points)
        super().__init__(field.plate, points)

    def _all_material(self) -> AreaRule:
        edges = self.plate.edges
        held = self.on_patch(Patch(edges.curves, edges.part, 0))
        weights = np.zeros((len(self.cells), held.weights.shape[1]))
        weights[held.cell] = held.weights
        return AreaRule(self.cells, np.arange(len(self.cells)), weights)

    def on_patch(self, patch: Patch) -> AreaRule:
        clipped = self.side.clipped(patch)
        if not len(clipped.curves):
            return AreaRule.over(self.cells, np.zeros(0, int))
        return super().on_patch(clipped)

    def about_cut(self, work: np.ndarray) -> np.ndarray:
        """The force and its moment about the cut, from the work in the deflections 1, x and y."""
        total, of_x, of_y = work
        return np.array([total, dot(self.side.inward, of_x + 1j * of_y - self.side.start * total)])


def _of_loads(loading: _SideLoading) -> np.ndarray:
    side = loading.side
    count = loading.points.t.shape[1]
    total = np.zeros((2, loading.groups))
    for group, rule in [*loading.rules, *((direct.group, direct.rule) for direct in loading.direct)]:
        if isinstance(rule, AreaRule):
            total[:, group] += loading.about_cut(rule.moments())
        else:
            shares = side.shares(rule.points, count)
            total[:, group] += shares.held @ rule.weights, shares.arm @ rule.weights
    for group, couples in loading.couples:
        total[1, group] += side.shares(couples.points, count).held @ dot(side.inward, couples.weights)
    return total


def _of_supports(field: BendingField, supports: _Supports, loading: _SideLoading) -> np.ndarray:
    """Upwards."""
    total = np.zeros((2, loading.groups))
    at_points = np.ones(len(field.forces.support), bool)
    for number, bearing in enumerate(field.plate.bearings):
        own = field.forces.support == number
        patches = bearing.patches(field.plate.body)
        if number in supports.beds:
            for bed in field.laid_anew(number, loading):
                total += loading.about_cut(_resultant(Forces.joined(bed.forces(field))))
        elif patches:
            forces = Forces(*(array[own] for array in field.forces))
            total += _of_head(loading, patches[0], _resultant(forces))
        else:
            continue
        at_points &= ~own

    _, position, force, couple = (array[at_points] for array in field.forces)
    shares = loading.side.shares(position, loading.points.t.shape[1])
    total[0] += shares.held @ force + dot(shares.jump[:, None], couple).sum(0)
    total[1] += shares.arm @ force + shares.held @ dot(loading.side.inward, couple)
    return total


def _of_head(loading: _SideLoading, patch: Patch, resultant: np.ndarray) -> np.ndarray:
    """What a linear pressure with this resultant puts on the free piece."""
    held = loading.side.holds(_inner_points(patch.curves))
    if held.all() or not held.any():
        return loading.about_cut(resultant * held.all())
    whole = AreaRule.within(loading.cells, patch.curves, patch.part)
    pressure = np.linalg.solve(_inertia(whole), resultant)
    return loading.about_cut(_inertia(loading.on_patch(patch)) @ pressure)


def _inner_points(curves: Curves) -> np.ndarray:
    """Close together all round the rim of a patch, and a little inside it."""
    points, _ = curves.at(np.arange(len(curves))[:, None], np.linspace(0, 1, _RIM_POINTS))
    return points.ravel() + _INSIDE * (points.mean() - points.ravel())


def _inertia(area: AreaRule) -> np.ndarray:
    """The integrals of the products of 1, x and y."""
    heights = planes(area.points)
    return np.array([area.times(heights[..., number]).moments() for number in range(3)])
