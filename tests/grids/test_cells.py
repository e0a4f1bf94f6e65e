"""Cut cells and nested grids."""

import numpy as np
import pytest
import shapely

from grids import lattice as keys
from grids.curves import Curves
from grids.integrals import AreaRule, PointRule, point_rows
from grids.lattice import Lattice, first_children, index_of, level_of, parents, square
from grids.nested import Space
from tests.grids.bodies import QUADRILATERAL, cells_of, circle, inner_points, polygon


def material(cells):
    return AreaRule.over(cells, np.arange(len(cells)))


def shape(corners):
    return shapely.Polygon(np.column_stack([corners.real, corners.imag]))


@pytest.mark.parametrize("seed", range(6))
def test_each_cell_holds_what_shapely_clips_from_a_star(seed):
    random = np.random.default_rng(seed)
    corners = random.uniform(0.1, 0.5, 11) * np.exp(2j * np.pi * (np.arange(11) + random.uniform(0, 0.8, 11)) / 11)
    cells = cells_of(polygon(corners), 0.07, finer_at=corners[0] if seed % 2 else None)
    low, high = cells.corner, cells.corner + cells.width * (1 + 1j)
    clipped = shapely.area(shapely.box(low.real, low.imag, high.real, high.imag) & shape(corners))
    assert cells.share * cells.width**2 == pytest.approx(clipped, abs=1e-13)
    assert clipped.sum() == pytest.approx(shape(corners).area, rel=1e-12)


@pytest.mark.parametrize("degree", [2, 5])
def test_polynomials_are_integrated_over_a_ring(degree):
    cells = cells_of(Curves.joined([circle(0.5), circle(0.2, turn=-1)]), 0.06, degree, finer_at=0.2 + 0j)
    rule = material(cells)
    x, y = rule.points.real, rule.points.imag
    for integrand, factor, power in ((1, np.pi, 2), (x**2, np.pi / 4, 4), (x**2 * y**2, np.pi / 24, 6)):
        assert (rule.weights * integrand).sum() == pytest.approx(factor * (0.5**power - 0.2**power), rel=1e-9)


def test_edges_on_grid_lines_and_a_hole_within_one_cell():
    frame = polygon(np.array([0, 0.75, 0.75 + 0.5j, 0.5j]))
    cells = cells_of(Curves.joined([frame, circle(0.02, 0.31 + 0.19j, -1)]), None, 5, lattice=Lattice(-4 - 4j, 0.125))
    hole = np.pi * 0.02**2
    assert material(cells).moments() == pytest.approx(
        [0.375 - hole, 0.375 * 0.375 - 0.31 * hole, 0.375 * 0.25 - 0.19 * hole], rel=1e-10
    )


def test_a_patch_and_a_line_inside_the_body():
    cells = cells_of(polygon(QUADRILATERAL), 0.07, finer_at=0.1j)
    patch = AreaRule.within(cells, polygon(np.array([0, 0.3, 0.3j])), np.zeros(3, np.int64))
    assert patch.moments() == pytest.approx([0.045, 0.0045, 0.0045], rel=1e-11)
    assert patch.loads(Space(cells, 2)).sum() == pytest.approx(0.045, rel=1e-11)
    line = PointRule.along(cells, Curves.lines(-0.2 - 0.1j, 0.2 + 0.2j), np.zeros(1, np.int64), 3)
    assert line.moments() == pytest.approx([0.5, 0, 0.025], abs=1e-13)


def test_a_point_is_found_in_its_own_cell_or_in_none():
    cells, points = cells_of(polygon(QUADRILATERAL), 0.07, finer_at=0.1j, levels=4), inner_points()
    cell = cells.locate(points)
    offset = (points - cells.centre[cell]) / cells.width[cell]
    assert len(cells.levels) == 5
    assert max(abs(offset.real).max(), abs(offset.imag).max()) <= 0.5
    assert cells.locate(np.array([-0.45 + 0.45j])) == -1


def test_children_tile_their_parent():
    lattice = Lattice(-4 - 4j, 0.125)
    key = lattice.key(np.array([0.3 + 0.2j]), np.array(11))
    children = first_children(key) + square(0, 1)
    assert (parents(children) == key).all() and (level_of(children) == 12).all()
    assert (index_of(children) - 2 * index_of(key)).tolist() == [0, 1, 1j, 1 + 1j]


def test_a_key_gives_back_what_it_was_made_of():
    key = keys.in_part(keys.key_of(30, 2**24 + 7, np.array([2**24 + 2])), keys.MOST_PARTS)
    assert (keys.part_of(key), level_of(key)) == (keys.MOST_PARTS, 30)
    assert (keys.row_of(key), keys.column_of(key)) == (2**24 + 7, 2**24 + 2)
    assert keys.quadrant_of(key) == 2
    assert index_of(keys.block_of(key, 4)) == index_of(key) - (2 + 3j)


@pytest.mark.parametrize("degree", [2, 3, 4, 5])
def test_nested_splines_sum_to_one_and_are_smooth_from_level_to_level(degree):
    cells = cells_of(polygon(QUADRILATERAL), 0.04, degree, finer_at=0.05j, levels=3)
    space, points = Space(cells, degree), inner_points()
    assert space.unknowns < space.size
    assert point_rows(space, cells.locate(points), points) @ space.expand(np.ones(space.unknowns)) == pytest.approx(1)

    ordinates = space.expand(np.random.default_rng(degree).normal(size=(space.unknowns, 1)))
    own = np.tile(np.arange(len(cells)), 4)
    outward = np.repeat(1j ** np.arange(4), len(cells))
    faces = cells.centre[own] + cells.width[own] * outward * (0.5 + 0.2j)
    other = cells.locate(faces + 1e-6 * outward)
    step = (other >= 0) & (cells.width[other] > cells.width[own])
    orders = ((0, 0), (1, 0), (0, 1))
    fine, coarse = (space.derivatives(ordinates, cell[step], faces[step], orders) for cell in (own, other))
    assert step.sum() > 50
    assert fine == pytest.approx(coarse, abs=1e-9)
