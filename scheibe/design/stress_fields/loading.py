"""The actions of a wall as forces on its triangles. An action that has no rule here is refused, never left out."""

from __future__ import annotations

from functools import singledispatch
from itertools import pairwise
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from grids.curves import dot
from grids.splines import gauss
from scheibe.core.errors import InputError
from scheibe.design.stress_fields.meshing import Line
from scheibe.design.stress_fields.program import Unsolved
from scheibe.walls.outline.action import Action
from scheibe.walls.outline.anchors import InnerForce
from scheibe.walls.outline.forces import LineForce, MassForce, PointForce, SpreadForce
from scheibe.walls.outline.ground import GroundMotion
from scheibe.walls.outline.strains import Straining
from scheibe.walls.outline.tendons import Deviation

if TYPE_CHECKING:
    from scheibe.design.stress_fields.division import Division

_POINTS = 6  # Gauss points on a side, to find the linear load with the same force and moment
_CHORD_ENDS = np.linspace(-1, 1, 13)  # on a curved tendon: twelve chords stray by 0.7 % of its sag
_LOST_AT_ARCS = 0.05  # of a loaded line: the most that the polygon round a hole may take from it


class Loading:
    """The forces of one group of loads: per length at both ends of each side, and per area on each triangle."""

    def __init__(self, division: Division) -> None:
        self.division = division
        sides = len(division.triangles.sides)
        self.lines = np.zeros((sides, 2), complex)
        self.body = np.zeros(len(division.triangles), complex)
        self.pressure = np.zeros(sides)  # on each outer side


@singledispatch
def carry(action: Action, loading: Loading) -> None:
    """Add an action to the loading."""
    _refuse(action)


def check_carried(action: Action) -> None:
    if carry.dispatch(type(action)) is carry.dispatch(Action):
        _refuse(action)


def _refuse(action: Action) -> NoReturn:
    if isinstance(action, PointForce | InnerForce):
        raise InputError(
            "a force at a point crushes any concrete, so a stress field cannot carry it. "
            "Give it the 'width' of its plate. A tendon with kinks needs a 'sag' instead."
        )
    raise InputError('a stress field has no rule for this load. Give it as loads of the kinds "line" and "floor".')


@carry.register
def _on_the_edge(action: SpreadForce, loading: Loading) -> None:
    rim = loading.division.rim
    (span,) = action.spans
    covered = rim.covered_by(span)
    shares, weights = gauss(_POINTS)
    traction = action.traction_on(rim.face(span, covered, shares))
    to_ends = np.column_stack([4 - 6 * shares, 6 * shares - 2]) * weights[:, None]
    at_ends = traction @ to_ends
    loading.lines[rim.sides[covered]] += at_ends
    loading.pressure[rim.sides[covered]] += dot(rim.inward[covered], at_ends.mean(axis=1))


def _spread(loading: Loading, line: Line, force: complex, length: float) -> None:
    """Evenly over the sides on a line, of which `length` lies in the material."""
    triangles = loading.division.triangles
    sides = triangles.along(*line)
    found = triangles.lengths[sides].sum()
    if abs(found - length) > _LOST_AT_ARCS * length:
        raise Unsolved("the triangles do not follow a loaded line")
    if found:
        loading.lines[sides] += force / found


@carry.register
def _along_a_line(action: LineForce, loading: Loading) -> None:
    length = sum(abs(last - first) for _, first, last in action.body.edges.across(*action.ends))
    _spread(loading, action.ends, action.q * length, length)


@carry.register
def _along_a_tendon(action: Deviation, loading: Loading) -> None:
    forces = action.force / action.body.frame.size * np.diff(action.tangent(_CHORD_ENDS))
    for (start, end), force in zip(lines_of(action), forces, strict=True):
        _spread(loading, (start, end), force, abs(end - start))


@carry.register
def _on_the_mass(action: MassForce, loading: Loading) -> None:
    loading.body += action.factor * loading.division.weights


@carry.register(Straining)
@carry.register(GroundMotion)
def _without_force(action: Action, loading: Loading) -> None:
    """A wall that can yield collapses under the same load, whatever was imposed on it before."""


def is_imposed(action: Action) -> bool:
    return carry.dispatch(type(action)) is _without_force


@singledispatch
def lines_of(action: Action) -> list[Line]:
    """The straight lines inside the wall on which it acts."""
    return action.lines


@lines_of.register
def _chords(action: Deviation) -> list[Line]:
    return list(pairwise(action.path(_CHORD_ENDS).tolist()))
