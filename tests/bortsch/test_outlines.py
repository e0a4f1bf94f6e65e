"""The scheme on other walls than his square."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

import scheibe as sb
from scheibe import bortsch

MATERIAL = sb.Material(E=3e7, nu=0.2, unit_weight=25)
BEARINGS = {"A": sb.Bearing((0, 0), (1, 0), holds="xy"), "B": sb.Bearing((7, 0), (8, 0), holds="y")}


def wall(outline, loads, **more):
    return sb.Wall(outline, **{"thickness": 0.5, "material": MATERIAL, "loads": loads} | more)


def beam(*loads, **more):
    return wall(shapely.box(0, 0, 8, 4), loads, **{"supports": BEARINGS} | more)


def uniformly_stressed(corners, xx, yy, xy):
    loads = []
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        nx, ny = (end - start)[::-1] * (1, -1) / np.hypot(*(end - start))
        loads.append(sb.LineLoad(start, end, q=0.5 * np.array([xx * nx + xy * ny, xy * nx + yy * ny])))
    return wall(corners[::-1], loads)


def test_reactions_follow_from_statics():
    loaded = beam(
        sb.PointLoad((2, 4), force=(14, -70)), sb.SelfWeight(), sb.Water((0, 4), (0, 0), level=3, unit_weight=10)
    )
    reactions = bortsch.OuterFunction(loaded).reactions
    right = (70 * 1.5 + 14 * 4 + 400 * 3.5 + 22.5 * 1) / 7
    assert (reactions["A"].x, reactions["A"].y, reactions["B"].y) == pytest.approx((-36.5, 470 - right, right))


@pytest.mark.parametrize("ratio", [1, 2])
def test_a_sloping_outline_converges_to_a_uniform_stress(ratio):
    body = uniformly_stressed(np.array([(0, 0), (6, 0.7), (7, 4), (3.1, 3.3), (1, 5)]) + 1e6, 3, -2, 1)

    def error(spacing):
        net = bortsch.Net(body, spacing=(spacing, ratio * spacing), origin=(1e6 + 3, 1e6 + 2))
        at = net.solve().stresses((1e6 + 3, 1e6 + 2))
        return abs(np.r_[at.sigma_x, at.sigma_y, at.tau_xy] - (3, -2, 1)).max()

    assert error(0.05) < error(0.2) / 2.5 and error(0.05) < 0.15


def test_edge_stresses_are_those_of_the_loads():
    body = uniformly_stressed(np.array([(0, 0), (4, 0), (4, 4), (0, 4)], float), 3, -2, 1)
    edge = bortsch.Net(body, spacing=(0.1, 0.125)).solve().stresses([(2, 0), (2, 4), (0, 2), (4, 2)])
    assert edge.tau_xy == pytest.approx([1] * 4)
    assert (*edge.sigma_y[:2], *edge.sigma_x[2:]) == pytest.approx((-2, -2, 3, 3))


def test_a_column_carries_its_own_weight():
    column = wall(shapely.box(0, 0, 2, 6), [sb.SelfWeight()], supports={"A": sb.Bearing((0, 0), (2, 0), holds="xy")})
    stresses = bortsch.Net(column, spacing=0.05).solve().stresses([(1, 1), (1, 3), (1, 5), (1, 6)])
    assert stresses.sigma_y == pytest.approx([-125, -75, -25, 0], abs=4)


def test_the_roof_has_no_step_and_its_ridge_is_the_line_of_action():
    outer = bortsch.OuterFunction(beam(sb.PointLoad((3, 4), force=(30, -40)), sb.PointLoad((0, 4), force=(5, -9))))
    x = np.linspace(-1, 9, 2001)
    heights = outer.at(np.c_[x, np.full_like(x, 5)])
    bends = abs(np.diff(heights, 2)) / 0.005
    assert bends.sum() == pytest.approx((40 + 9) / 0.5)
    assert x[1 + bends.argmax()] == pytest.approx(3 - 30 / 40, abs=0.005)


@pytest.mark.parametrize("pole", [None, (90, 13)])
def test_force_polygon_and_funicular_polygon_close(pole):
    loads = sb.LineLoad((0, 4), (5, 4), q=(3, -10), q_end=(0, -30)), sb.PointLoad((8, 3), force=(-20, 5))
    outer = bortsch.OuterFunction(beam(*loads))
    forces, polygon, funicular = outer.forces(), outer.force_polygon(), outer.funicular_polygon(pole)
    assert polygon[-1] == pytest.approx((0, 0), abs=1e-9)
    corners, rays = funicular.corners @ (1, 1j), (polygon[1:] - funicular.pole) @ (1, 1j)
    assert ((corners - forces.at @ (1, 1j)) / (forces.force @ (1, 1j))).imag == pytest.approx(0, abs=1e-9)
    assert ((np.roll(corners, -1) - corners) / rays).imag == pytest.approx(0, abs=1e-9)


def test_a_disc_splits_with_the_tension_of_hertz():
    disc = wall(sb.Circle((0, 0), 1), [sb.PointLoad((0, y), force=(0, -y)) for y in (1, -1)], thickness=1)
    centre = bortsch.Net(disc, spacing=0.02, origin=(0, 0)).solve().stresses((0, 0))
    assert (*centre.sigma_x, *centre.sigma_y) == pytest.approx((1 / np.pi, -3 / np.pi), rel=0.03)


def test_a_gable_converges_to_the_general_solver():
    gable = wall(
        [(0, 0), (8, 0), (8, 3), (4, 5), (0, 3)],
        [sb.PointLoad((4, 5), force=(40, -300)), sb.SelfWeight()],
        supports=BEARINGS,
    )
    points = [(4, 0), (2, 2), (6, 1)]
    coarse, fine = (bortsch.Net(gable, spacing=spacing).solve().stresses(points) for spacing in (0.125, 0.0625))
    exact = gable.solve(tolerance=1e-3).at(points)
    for name in ("sigma_x", "sigma_y", "tau_xy"):
        assert 2 * fine[name] - coarse[name] == pytest.approx(exact[name], abs=0.02 * exact.sigma_x[0])


def test_a_net_must_not_reach_across_a_notch():
    slotted = replace(beam(sb.SelfWeight()), outline=shapely.box(0, 0, 8, 4) - shapely.box(3.9, 0, 4.2, 3))
    with pytest.raises(sb.InputError, match="notch"):
        bortsch.Net(slotted, spacing=0.25)
    assert len(bortsch.Net(slotted, spacing=0.1).nodes.x) > 2000


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"holes": [sb.Circle((4, 2), 1)]}, "has a hole"),
        ({"thickness": sb.Taper((0, 4), (1, 2))}, "changes in thickness"),
        ({"supports": {"F": sb.Fixed((0, 0), (8, 0))}}, "supports.F: statics cannot tell"),
        ({"supports": BEARINGS | {"C": sb.Bearing((3, 0), (4, 0), holds="y")}}, "indeterminate"),
        ({"supports": {"A": BEARINGS["A"]}}, "do not balance"),
        ({"loads": [sb.FloorLoad((0, 2), (8, 2), q=(0, -1))]}, "inside the wall"),
    ],
)
def test_what_the_scheme_cannot_do_is_refused(changes, message):
    with pytest.raises(sb.InputError, match=message):
        bortsch.Net(replace(beam(sb.SelfWeight()), **changes), spacing=1)
