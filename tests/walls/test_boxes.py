"""Walls with many corners, whose modes lie in boxes of cells."""

import numpy as np
import pytest
import shapely
from shapely import affinity

import scheibe as sb
from grids.boxes import Wedges
from grids.curves import Curves
from scheibe.fields.field import solution_of
from tests.walls.common import NU, E, beam, error, motion, scattered, stresses, wall

# A rectangle, a turned square, a triangle and a pentagon: 16 corners of five angles.
OPENINGS = [
    shapely.box(0.6, 0.9, 1.5, 2.1),
    affinity.rotate(shapely.box(2.1, 1.1, 2.8, 1.8), 27),
    shapely.Polygon([(3.4, 1.0), (4.3, 1.2), (3.7, 2.0)]),
    shapely.Polygon([(5.1 + 0.45 * np.cos(turn), 1.6 + 0.45 * np.sin(turn)) for turn in np.arange(5) * 0.4 * np.pi]),
]
OUTLINE = shapely.box(0, 0, 6, 3) - shapely.union_all(OPENINGS)


@pytest.fixture(scope="module")
def boxed():
    return beam(OUTLINE).solve()


@pytest.fixture(scope="module")
def reference():
    """With a named scheme, the modes are closed forms that reach over the whole wall."""
    return beam(OUTLINE).solve(tolerance=1e-3, scheme="81-point")


def test_many_corners_get_boxes_unless_a_scheme_is_named(boxed, reference):
    assert len(solution_of(boxed).solved.problem.boxed.vertex) == 16
    assert solution_of(reference).solved.problem.boxed is None


def test_stresses_hold_up_to_the_zones(boxed, reference):
    corners = shapely.get_coordinates(OPENINGS)
    around = corners[:, None] + 0.2 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1], [0.7, 0.7], [-0.7, 0.7]])
    points = np.vstack([scattered(boxed.model), *around])
    points = points[shapely.contains_xy(OUTLINE, points)]
    points = points[~boxed.at(points).singular]
    assert error(stresses(boxed.at(points)), stresses(reference.at(points))) < 3e-3


def test_a_mode_has_its_true_size_close_to_its_corner(boxed, reference):
    points = [(1.501, 2.101), (1.501, 0.899), (0.599, 0.899)]
    assert error(stresses(boxed.at(points)), stresses(reference.at(points))) < 2e-2


def test_displacements_include_the_modes(boxed, reference):
    points = np.vstack([scattered(boxed.model), shapely.get_coordinates(OPENINGS)])
    assert error(motion(boxed.at(points)), motion(reference.at(points))) < 1e-3


def test_a_cut_past_a_corner_has_the_forces_of_each_lintel(boxed, reference):
    found, exact = (result.section((1.49, -1), (1.49, 4)) for result in (boxed, reference))
    assert found.moment == pytest.approx(300 * 1.24 - 100 * 1.49**2 / 2)
    for piece, other in zip(found.pieces, exact.pieces, strict=True):
        for name in ("normal", "shear", "moment", "tension"):
            assert piece[name] == pytest.approx(other[name], abs=0.2)


def test_an_even_pressure_on_all_edges_stirs_no_mode():
    rings = [OUTLINE.exterior, *OUTLINE.interiors]
    sides = [side for ring in rings for side in zip(ring.coords[:-1], ring.coords[1:], strict=True)]
    result = wall(OUTLINE, loads=[sb.Pressure(start, end, p=500) for start, end in sides]).solve()
    points = scattered(result.model)
    values = result.at(points)
    assert error(stresses(values), np.array([[-500], [-500], [0]])) < 1e-3  # not exact: a mode ends in a tiny step
    assert result.at([(1.501, 2.101)]).sigma_x == pytest.approx([-500], rel=1e-3)  # deep in a zone
    shrinking = -500 * (1 - NU) / E * (points @ [1, 1j])
    assert error(motion(values) - motion(values)[0], shrinking - shrinking[0]) < 1e-4


def test_a_box_stays_clear_of_a_slanting_edge():
    wedges = Wedges(np.zeros(1, int), np.zeros(1, complex), np.array([1j]), np.array([1.5 * np.pi]))
    slanting = Curves.lines(np.array([-8 + 0j]), np.array([-8j]))
    # The box reaches 3.5 cells and half a cell more to the left and down, so its corner touches the line.
    assert wedges.widest_cells(slanting, np.zeros((1, 1), bool)) == pytest.approx([1])
