"""Whole fields of stress and displacement against the closed forms of elasticity."""

import numpy as np
import pytest
from shapely import box

import scheibe as sb
from scheibe.fields.result import solution_of
from tests.walls.common import CORK, NU, E, error, motion, polar, scattered, stresses, wall

TOLERANCES = pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
RING = {"outline": sb.Circle((0, 0), 2), "holes": [sb.Circle((0, 0), 1)]}


def lame(points, mean, swing, modulus=E, nu=NU):
    """Stresses and displacements where the radial stress is mean - swing / r²."""
    z = points @ (1, 1j)
    swing = swing / abs(z) ** 2
    return polar(points, mean - swing, mean + swing), z * ((1 - nu) * mean + (1 + nu) * swing) / modulus


def check(result, points, stress, moved, tolerance):
    values = result.at(points)
    assert result.estimated_error <= tolerance
    assert error(stresses(values), stress) <= tolerance
    assert error(motion(values), moved) <= tolerance


@TOLERANCES
def test_pure_bending(tolerance):
    ends = [sb.Pressure((x, -1), (x, 1), p=-100, p_end=100) for x in (-3, 3)]
    model = wall(box(-3, -1, 3, 1), loads=ends)
    x, y = (points := scattered(model)).T
    moved = 100 / E * (-x * y + 0.5j * (x**2 - 3 + NU * (y**2 - 1 / 3)))  # the mean motion is zero
    check(model.solve(tolerance=tolerance), points, np.array([-100 * y, 0 * y, 0 * y]), moved, tolerance)


@pytest.mark.parametrize(
    ("plane", "tolerance"), [("stress", 1e-1), ("stress", 1e-2), ("strain", 1e-3), ("stress", 1e-5)]
)
def test_a_thick_ring_under_inner_pressure(plane, tolerance):
    model = wall(**RING, plane=plane, loads=[sb.Pressure(ring=1, p=300)])
    elastic = (E, NU) if plane == "stress" else (E / (1 - NU**2), NU / (1 - NU))
    points = scattered(model)
    check(model.solve(tolerance=tolerance), points, *lame(points, 100, 400, *elastic), tolerance)


@TOLERANCES
def test_a_ring_on_a_rigid_core(tolerance):
    model = wall(**RING, supports={"core": sb.Fixed(ring=1)}, loads=[sb.Pressure(ring="outline", p=100)])
    ratio, points = -(1 - NU) / (1 + NU), scattered(model)
    mean = -100 / (1 - ratio / 4)
    check(model.solve(tolerance=tolerance), points, *lame(points, mean, ratio * mean), tolerance)


def test_a_ring_in_an_elastic_bed():
    bed = sb.Spring(ring="outline", normal=2e6, tangential=1e6)
    model, points = wall(**RING, supports={"rock": bed}, loads=[sb.Pressure(ring=1, p=300)]), scattered(wall(**RING))
    stiffness = 2e6 * 2 / E / 0.2
    mean, swing = np.linalg.solve([[1, -1], [1 + stiffness * (1 - NU), (stiffness * (1 + NU) - 1) / 4]], [-300, 0])
    check(model.solve(tolerance=1e-3), points, *lame(points, mean, swing), 1e-3)


def test_a_disc_with_a_core_of_another_material_and_thickness():
    core = sb.Zone(sb.Circle((0, 0), 1), thickness=0.5, E=2 * E, nu=0.3)
    model = wall(sb.Circle((0, 0), 2), zones=[core], loads=[sb.Pressure(ring="outline", p=100)])
    conditions = [[1, -1 / 4, 0], [0.2, -0.2, -0.5], [1 - NU, 1 + NU, -0.7 / 2]]  # the load, and the bond
    (mean, swing, inner), points = np.linalg.solve(conditions, [-100, 0, 0]), scattered(model)
    fields = zip(lame(points, inner, 0, 2 * E, 0.3), lame(points, mean, swing), strict=True)
    exact = [np.where(np.hypot(*points.T) < 1, *pair) for pair in fields]
    check(model.solve(tolerance=1e-3), points, *exact, 1e-3)


@TOLERANCES
def test_a_disc_between_two_forces(tolerance):
    model = wall(sb.Circle((0, 0), 1), loads=[sb.PointLoad((0, y), force=(0, -y)) for y in (-1, 1)])
    points, result = scattered(model), model.solve(tolerance=tolerance)
    points = points[~result.at(points).singular]
    exact = np.array([[1], [1], [0]]) / (np.pi * 0.2)
    for y in (-1, 1):
        offset = points - (0, y)
        exact = exact + polar(offset, -2 * abs(offset[:, 1]) / (offset**2).sum(1) / (np.pi * 0.2), 0)
    assert error(stresses(result.at(points)), exact) <= tolerance
    assert sorted(result.singular_points.round(9).tolist()) == [[0, -1], [0, 1]]


@TOLERANCES
def test_levys_triangular_dam(tolerance):
    def levy(x, depth, slope=0.75):
        vertical = (25 / slope - 20 / slope**3) * x + (10 / slope**2 - 25) * depth
        return np.array([-10 * depth, vertical, 10 * x / slope**2])

    heel, toe = (-0.2 * levy(x, 20)[[2, 1]] for x in (0, 15))
    water = sb.Water((0, 0), (0, 20), level=20, unit_weight=10)
    model = wall(
        [(0, 0), (15, 0), (0, 20)], loads=[sb.SelfWeight(), water, sb.LineLoad((0, 0), (15, 0), q=heel, q_end=toe)]
    )
    x, y = (points := scattered(model)).T
    assert error(stresses(model.solve(tolerance=tolerance).at(points)), levy(x, 20 - y)) <= tolerance


def test_a_small_hole_triples_the_stress():
    ends = [sb.Pressure((x, -100), (x, 100), p=-1) for x in (-100, 100)]
    result = wall(box(-100, -100, 100, 100), holes=[sb.Circle((0, 0), 0.5)], loads=ends).solve(tolerance=1e-3)
    angle = np.linspace(0, 2 * np.pi, 40)
    rim = 0.5 * np.column_stack([np.cos(angle), np.sin(angle)])
    assert error(stresses(result.at(rim)), polar(rim, 0, 1 - 2 * np.cos(2 * angle))) <= 1e-3
    peak = result.extremes("sigma_1")
    assert (peak.max, abs(peak.max_at[1])) == pytest.approx((3, 0.5), rel=2e-3)
    assert not len(result.singular_points)


def column(**changes):
    return wall(box(0, 0, 2, 4), material=CORK, **{"supports": {"base": sb.Roller((0, 0), (2, 0))}} | changes)


def check_column(model, stress, tolerance, give=0.0):
    """Against σ_y as a function of the height, and the integral of its strain."""
    points, heights = scattered(model), np.linspace(0, 4, 40_001)
    sunk = np.append(0, stress((heights[1:] + heights[:-1]) / 2).cumsum() * 1e-4 / E) - give
    exact = np.outer([0, 1, 0], stress(points[:, 1]))
    check(model.solve(tolerance=tolerance), points, exact, 1j * np.interp(points[:, 1], heights, sunk), tolerance)


TOP = sb.LineLoad((0, 4), (2, 4), q=(0, -30))


@TOLERANCES
def test_a_taper_with_a_kink(tolerance):
    model = column(thickness=sb.Taper(y=[0, 3], values=[0.5, 0.2]), loads=[TOP, sb.SelfWeight()])

    def stress(y):
        below = np.maximum(3 - y, 0)
        return -(30 + 25 * (0.2 * (4 - y) + 0.05 * below**2)) / (0.2 + 0.1 * below)

    check_column(model, stress, tolerance)


@TOLERANCES
def test_a_floor_loads_only_what_is_below_it(tolerance):
    model = column(loads=[sb.FloorLoad((-1, 2.5), (3, 2.5), q=(0, -30))])
    check_column(model, lambda y: -150.0 * (y < 2.5), tolerance)


def test_of_two_zones_the_later_wins():
    zones = [sb.Zone(box(-1, -1, 3, 3), thickness=0.3), sb.Zone(box(-1, -1, 3, 1), thickness=0.6)]
    check_column(column(zones=zones, loads=[TOP]), lambda y: -30 / np.select([y < 1, y < 3], [0.6, 0.3], 0.2), 1e-3)


@pytest.mark.parametrize(
    ("base", "give"),
    [
        (sb.Fixed((0, 0), (2, 0)), 0),
        (sb.Bearing((0, 0), (2, 0), holds="y"), 0),
        (sb.Bearing((0, 0), (2, 0), holds="xy", stiffness=4e6), 100 / 4e6),
        (sb.Spring((0, 0), (2, 0), normal=1e6), 50 / 1e6),
        (sb.Spring((0, 0), (2, 0), normal=1e6, tangential=1e6, tension=False), 50 / 1e6),
    ],
    ids=["fixed", "bearing", "elastic bearing", "spring", "spring without tension"],
)
def test_a_column_on_each_support(base, give):
    model = column(supports={"base": base}, loads=[TOP, sb.SelfWeight()])
    check_column(model, lambda y: -150 - 25 * (4 - y), 1e-3, give)


@pytest.mark.parametrize(("scheme", "order"), [("13-point", 1.7), ("49-point", 2.7), ("81-point", 3.7)])
def test_plain_grids_converge_at_their_order(scheme, order):
    model = wall(**RING, loads=[sb.Pressure(ring=1, p=300)])
    points = scattered(model)
    results = [model.solve(spacing=spacing, scheme=scheme) for spacing in (0.24, 0.08)]
    coarse, fine = (error(stresses(result.at(points)), lame(points, 100, 400)[0]) for result in results)
    assert np.log(coarse / fine) / np.log(3) > order
    assert solution_of(results[1]).cells[:, 2] == pytest.approx(0.08)
