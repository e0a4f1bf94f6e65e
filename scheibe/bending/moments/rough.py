"""The rows of a slab's tables whose shear is not known to the tolerance.

The loop that refines the grid looks at deflections, moments and reactions. Here the two solutions are compared in what
is left: the shear forces at the probes, and the forces on the cuts. Each load case is judged on its own.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from grids.curves import Curves
from grids.integrals import PointRule
from scheibe.bending.moments.free_body import balance
from scheibe.bending.moments.reactions import across
from scheibe.bending.moments.sections import on_the_left
from scheibe.core.tables import Quantity, Table
from scheibe.fields.principal import on_cut
from scheibe.fields.probes import unbounded_at
from scheibe.refine.adapt import Outcome

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField

_ROUGH = Quantity("rough", meaning="its shear need not meet the tolerance")
# By the degree of the second solution, whose own error is most of the difference in shear. Found by trial.
_OWN_SHARE = {3: 1 / 4, 4: 1 / 2}
_SAMPLES = 500  # about so many points are enough to see how large the shear is
_LEAST_OF_LARGEST = 0.3  # a small load case is judged against this share of the largest one
_LEAST_OF_LOADS = 0.1  # of the loads: the least scale of a force, as in a raft that hardly bends
_LEAST_ARM = 0.05  # of the size: times the scale of the forces, the least scale of a moment
_GAUSS_POINTS = 4  # in each cell


class Rough(NamedTuple):
    """The names of the rows."""

    probes: tuple[str, ...] = ()
    sections: tuple[str, ...] = ()

    def warnings(self, tolerance: float) -> Iterator[str]:
        if self.probes:
            yield (
                f"The shear forces at {_listed('probe', self.probes)} need not meet the tolerance of {tolerance:g}. "
                "Their moments do. For shear, prefer a section."
            )
        if self.sections:
            yield (
                f"The forces on {_listed('section', self.sections)} need not meet the tolerance of {tolerance:g}. "
                "Cut right across the slab, or keep clear of the ends of supports and the faces of columns."
            )


_KNOWN: WeakKeyDictionary[BendingField, Rough] = WeakKeyDictionary()


def rough_rows(outcome: Outcome[BendingField], tolerance: float) -> Rough:
    """None for a shell, for the 13-point stencil, which has no shear, or if the tolerance is missed anyway."""
    field = outcome.field
    if field.plate.body.curved or field.space.degree < 3 or outcome.error > tolerance:
        return Rough()
    if field not in _KNOWN:
        _KNOWN[field] = Rough(_probes(outcome, tolerance), _sections(outcome, tolerance))
    return _KNOWN[field]


def flagged(table: Table, names: Collection[str]) -> Table:
    """With a column that marks these rows, if there are any."""
    if not names:
        return table
    rows = {name: {**row, _ROUGH.name: name in names} for name, row in table.rows.items()}
    return replace(table, columns=(*table.columns, _ROUGH), rows=rows)


def _listed(noun: str, names: tuple[str, ...]) -> str:
    plural = "s" if len(names) > 1 else ""
    return f"the {noun}{plural} " + ", ".join(f"'{name}'" for name in names)


def _scale(values: np.ndarray, least: np.ndarray) -> np.ndarray:
    """For each group of loads, from values (row, group)."""
    largest = np.maximum(abs(values).max(0, initial=0), least)
    return np.maximum(largest, _LEAST_OF_LARGEST * largest.max(initial=0))


def _own_share(outcome: Outcome[BendingField]) -> float:
    """Of the difference between the third derivatives of the two solutions, how much is the error of the first."""
    degree = outcome.check.space.degree
    return _OWN_SHARE[degree] if degree < outcome.field.space.degree else 1.0


def _shear(field: BendingField, part: np.ndarray, points: np.ndarray) -> np.ndarray:
    values = field.values(part, points, fitted=False)
    return np.asarray(values["q_x"] + 1j * values["q_y"])


def _probes(outcome: Outcome[BendingField], tolerance: float) -> tuple[str, ...]:
    """Those in a singular zone have a flag and a warning already."""
    field = outcome.field
    probes = field.plate.model.probes
    if not probes:
        return ()
    features = field.problem.features
    part, points = field.plate.body.probe_places
    clear = features.zone_at(points) == 0
    shear = _shear(field, part, points)
    error = _own_share(outcome) * abs(shear - _shear(outcome.check, part, points))

    other_part, others = field.scattered_points(_SAMPLES)
    elsewhere = _shear(field, other_part, others)[features.zone_at(others) == 0]
    scale = _scale(np.vstack([shear[clear], elsewhere]), _LEAST_OF_LOADS * field.magnitude / field.plate.size)
    missed = clear & (error > tolerance * scale).any(1)
    return tuple(name for name, is_missed in zip(probes, missed, strict=True) if is_missed)


def _sections(outcome: Outcome[BendingField], tolerance: float) -> tuple[str, ...]:
    field = outcome.field
    cuts = field.plate.model.sections
    if not cuts:
        return ()
    ends = [field.plate.body.frame.inward([cut.start, cut.end]).tolist() for cut in cuts.values()]
    first = [_on_cut(field, start, end) for start, end in ends]
    second = [_on_cut(outcome.check, start, end) for start, end in ends]
    forces = np.vstack([field.reactions[:, 0], *(own.shear for own in first)])
    force_scale = _scale(forces, _LEAST_OF_LOADS * field.magnitude / max(len(field.reactions), 1))
    moment_scale = _scale(np.array([own.moment for own in first]), _LEAST_ARM * field.plate.size * force_scale)

    missed = []
    for name, own, other in zip(cuts, first, second, strict=True):
        shear_misses = _own_share(outcome) * abs(own.shear - other.shear) > tolerance * force_scale
        moment_misses = abs(own.moment - other.moment) > tolerance * moment_scale
        if own.unbounded or shear_misses.any() or moment_misses.any():
            missed.append(name)
    return tuple(missed)


class _OnCut(NamedTuple):
    """For each group of loads. Sums of the slab's own values leave out the edges and the beams."""

    shear: np.ndarray
    moment: np.ndarray
    unbounded: bool  # whether the shear is summed right past a point where the sum has no limit


def _on_cut(field: BendingField, start: complex, end: complex) -> _OnCut:
    known = balance(field, start, end)
    if known is not None and known.moment is not None:
        return _OnCut(known.shear, known.moment, False)
    cells = field.space.cells
    part, first, last = (np.array(own) for own in zip(*on_the_left(field.plate.edges, start, end), strict=True))
    rule = PointRule.along(cells, Curves.lines(first, last), part, _GAUSS_POINTS)
    values = field.values(cells.part[rule.cell], rule.points, fitted=False)
    way = (end - start) / abs(end - start)
    ds = rule.weights * field.plate.size
    bending, _ = on_cut(values["m_x"], values["m_y"], values["m_xy"], way)
    if known is not None:
        return _OnCut(known.shear, ds @ bending, False)
    shear, _ = across(values, way)
    return _OnCut(ds @ shear, ds @ bending, _meets_unbounded(field, rule.points))


def _meets_unbounded(field: BendingField, points: np.ndarray) -> bool:
    features = field.problem.features
    return any(unbounded_at(features, place).any() for place in points[features.zone_at(points) > 0].tolist())
