"""The loads on one grid, as weights on Gauss points. Each group of loads has a column."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from grids.curves import Curves
from grids.edges import EdgePoints
from grids.integrals import AreaRule, PointRule
from grids.nested import Space
from scheibe.bending.loads import AreaLoad, SlabLineLoad, SlabPointLoad
from scheibe.bending.outline.patches import inner_pieces, lying_on
from scheibe.bending.outline.plate import Plate
from scheibe.bending.singular.modes import CornerMode
from scheibe.core.model import SelfWeight, load_groups
from scheibe.geometry.curves import nearest

Rule = AreaRule | PointRule


class Direct(NamedTuple):
    """A load that stands on a support, and goes straight into it."""

    column: int
    rule: PointRule
    support: np.ndarray


class Loading:
    def __init__(self, plate: Plate, points: EdgePoints) -> None:
        self.plate = plate
        self.points = points
        self.cells = points.cells
        groups = load_groups(plate.model)
        self.columns = len(groups)
        self.everywhere = AreaRule.over(self.cells, np.arange(len(self.cells)))
        self.direct: list[Direct] = []
        self.rules = [
            (groups.index(load.case), rule)
            for number, load in enumerate(plate.model.loads)
            for rule in self._rules(number, load, groups.index(load.case))
        ]
        self.totals = np.zeros((3, self.columns))
        self.magnitude = np.zeros(self.columns)
        for column, rule in (*self.rules, *((own.column, own.rule) for own in self.direct)):
            moments = rule.moments()
            self.totals[:, column] += moments
            self.magnitude[column] += abs(moments[0])

    def _rules(self, number: int, load: Any, column: int) -> Iterator[Rule]:
        plate = self.plate
        everywhere = self.everywhere
        if isinstance(load, SlabPointLoad):
            yield from self._point(load, column)
        elif isinstance(load, SlabLineLoad):
            yield from self._line(load, column)
        elif isinstance(load, AreaLoad):
            patch = plate.model._regions.get(number)
            rule = everywhere if patch is None else AreaRule.within(self.cells, patch.curves, patch.part)
            yield rule.times(load.p * plate.size**2)
        elif isinstance(load, SelfWeight):
            unit_weight = np.array([material.unit_weight for material in plate.body.materials])[everywhere.part]
            places = everywhere.points if plate.body.tapered.any() else self.cells.centre[:, None]
            yield everywhere.times(unit_weight * plate.body.thickness(everywhere.part, places) * plate.size**2)
        else:
            raise NotImplementedError(f"a plate has no rule for a load of the kind '{load.kind}'.")

    def _point(self, load: SlabPointLoad, column: int) -> Iterator[Rule]:
        plate = self.plate
        part, place = plate.body.place(plate.body.frame.inward([load.at]))
        rule = PointRule(self.cells.locate(place, part), place, np.array([load.force]))
        edge, _, distance = nearest(plate.edges.curves, place, 1.0 * ~plate.held)
        if plate.held[edge[0]] and distance[0] <= 1e-6:
            self.direct.append(Direct(column, rule, plate.support[edge]))
        else:
            yield rule

    def _line(self, load: SlabLineLoad, column: int) -> Iterator[Rule]:
        plate = self.plate
        start, end = self.plate.body.ends(load)
        points = self.points[lying_on(plate.edges, start, end)[self.points.curve]]
        # The stiffer side of a joint takes more, as the mean of the fluxes in the joint's term requires.
        twin = plate.edges.twin[points.curve]
        count = points.t.shape[1]
        facing = plate.stiffness(plate.edges.part[twin, None], points.position) * (twin >= 0)[:, None]
        weights = load.q * plate.size * points.ds * points.stiffness / (points.stiffness + facing)
        support = plate.support[points.curve]
        carried, direct = (
            PointRule(points.cell[own].repeat(count), points.position[own].ravel(), weights[own].ravel())
            for own in (support < 0, support >= 0)
        )
        self.direct.append(Direct(column, direct, support[support >= 0].repeat(count)))
        yield carried
        lines, part = inner_pieces(plate.edges, Curves.lines(start, end))
        if len(lines):
            rule = PointRule.along(self.cells, lines, part, count)
            yield rule._replace(weights=rule.weights * load.q * plate.size)

    def forces(self, space: Space) -> np.ndarray:
        """On the ordinates: (ordinate, column)."""
        forces = np.zeros((space.size, self.columns))
        for column, rule in self.rules:
            forces[:, column] += rule.loads(space)
        return forces

    def work(self, rule: Rule, mode: CornerMode) -> float:
        """Of one load in a closed form."""
        if isinstance(rule, PointRule):
            return float(rule.weights @ mode.value(self.cells.part[rule.cell], rule.points))
        near = mode.nearby(rule)
        return float((near.weights * mode.value(near.part, near.points)).sum())
