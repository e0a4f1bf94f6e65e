"""A new load or support is one class: nothing else needs to know of it."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from grids.terms import ColumnTerm
from scheibe import bortsch
from scheibe.design.dams.free_body import FreeBody
from scheibe.walls.outline.action import Action
from scheibe.walls.outline.forces import LineForce, PointForce
from scheibe.walls.outline.loads import EdgeLoad, WallLoad
from scheibe.walls.outline.supports import Condition, Hold, Support
from tests.walls.common import CONCRETE

BEARINGS = {"A": sb.Bearing((0, 0), (0.5, 0), holds="xy"), "B": sb.Bearing((3.5, 0), (4, 0), holds="y")}
FIXED_BASE = {"base": sb.Fixed((0, 0), (4, 0))}


@dataclass(frozen=True)
class Axles(WallLoad):
    kind = "axles"

    def _actions(self, body):
        return [PointForce(body, (1, 2), -30j), PointForce(body, (2, 2), -10j)]


@dataclass(frozen=True)
class Shelf(WallLoad):
    kind = "shelf"

    def _actions(self, body):
        return [LineForce(body, (1, 1.5), (3, 1.5), -5j)]


@dataclass(frozen=True)
class Heap(EdgeLoad):
    """A parabola with a peak of 6."""

    kind = "heap"

    def _traction(self, face):
        return -24j * face.fraction * (1 - face.fraction)


class SinkingPad(Action):
    """The ground under the bearing C moves by u. It is no force, but adds -R u to the energy."""

    u = -1e-4

    def terms(self, equations, factors):
        statics = equations.problem.statics
        number = [unknown.name for unknown in statics.restraints.unknowns].index("C")
        reaction = statics.reduction[statics.load_columns + number]
        work = statics.sheet.rigidity * self.u / statics.body.frame.size * np.outer(reaction, factors)
        on_columns = np.zeros((equations.problem.column_count,) * 2)
        on_columns[: len(reaction), : len(factors)] = -work
        return [ColumnTerm(on_columns=on_columns)]

    def forces_on(self, piece):
        return np.zeros(0), np.zeros(0)


@dataclass(frozen=True)
class Sinking(WallLoad):
    kind = "sinking"

    def _actions(self, body):
        return [SinkingPad()]


@dataclass(frozen=True)
class Strut(Support):
    """Pushes at 45°."""

    kind = "strut"

    def _hold(self):
        return Hold(Condition.GIVEN, Condition.GIVEN, directions=(np.exp(0.75j * np.pi),))


def wall(*loads, supports=BEARINGS):
    return sb.Wall(box(0, 0, 4, 2), thickness=0.2, material=CONCRETE, supports=supports, loads=loads)


def test_a_load_of_two_forces_gives_the_stresses_of_both():
    own = wall(Axles()).solve(spacing=0.25)
    known = wall(sb.PointLoad((1, 2), force=(0, -30)), sb.PointLoad((2, 2), force=(0, -10))).solve(spacing=0.25)
    assert own.reactions["B"].y == approx((30 * 0.75 + 10 * 1.75) / 3.5)
    assert own.at((2, 0.5)).sigma_x == approx(known.at((2, 0.5)).sigma_x)


@pytest.mark.parametrize(
    ("load", "weight", "centre"), [(Axles(), 40, 1.25), (Shelf(), 10, 2), (Heap((0, 2), (3, 2)), 12, 1.5)]
)
def test_the_solver_and_a_free_body_find_the_same_resultant(load, weight, centre):
    model = wall(load, supports=FIXED_BASE)
    reaction = model.solve(spacing=0.25).reactions["base"]
    assert reaction.y == approx(weight)
    assert reaction.moment == approx(weight * (centre - 2), abs=1e-6)

    above = FreeBody(model, (0, 1), (4, 1))
    resultant = above.resultant(load)
    assert resultant.force == approx(-1j * weight)
    assert resultant.moments(complex(above.body.frame.inward([centre, 1]))) == approx((0, 0), abs=1e-9)


def test_the_scheme_of_1929_takes_a_new_load_on_the_edge_only():
    assert bortsch.OuterFunction(wall(Axles())).reactions["B"].y == approx(40 / 3.5)
    with pytest.raises(sb.InputError, match="shelf load acts inside"):
        bortsch.OuterFunction(wall(Shelf()))


def test_a_new_action_brings_its_own_term():
    """A spring that yields by R / k leaves the same reaction as ground that sinks by as much."""
    middle = sb.Bearing((1.75, 0), (2.25, 0), holds="y")

    def middle_reaction(bearing, *loads):
        return wall(*loads, supports={**BEARINGS, "C": bearing}).solve(spacing=0.25).reactions["C"].y

    roof = sb.LineLoad((0, 2), (4, 2), q=(0, -200))
    sunk = middle_reaction(middle, roof, Sinking())
    assert 0 < sunk < 0.9 * middle_reaction(middle, roof)
    assert middle_reaction(replace(middle, stiffness=sunk / -SinkingPad.u), roof) == approx(sunk)


def test_a_new_support_holds_as_it_says():
    supports = {**BEARINGS, "B": Strut((3.5, 0), (4, 0))}
    reaction = wall(Axles(), supports=supports).solve(spacing=0.25).reactions["B"]
    assert (reaction.x, reaction.y) == approx((-40 / 3.5, 40 / 3.5))
