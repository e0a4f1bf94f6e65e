"""Edge disturbances, rings, plates and junctions against recomputed examples of Pöschl and Wunderlich."""

import numpy as np
import pytest
from pytest import approx

from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")

CONCRETE = {"E": 3.4e7, "nu": 0.2}


def magnitudes(edge, thickness):
    return np.abs(edge.flexibility[[0, 0, 1], [0, 1, 1]]) * CONCRETE["E"] * thickness


@pytest.mark.parametrize(
    ("method", "shape", "thickness", "expected"),
    [
        (c.long_cylinder, {"radius": 10}, 0.3, (150.42, 113.14, 170.19)),
        (c.geckeler_sphere, {"radius": 125**0.5, "edge_angle": 63.435}, 0.3, (142.26, 113.14, 179.95)),
        (c.meissner_sphere, {"radius": 125**0.5, "edge_angle": 63.435}, 0.3, (140.42, 115.39, 183.35)),
        (c.geckeler_cone, {"radius": 5, "far_radius": 11, "height": 8, "edge": "upper"}, 0.2, (58.259, 84.853, 247.17)),
        (c.geckeler_paraboloid, {"radius": 10, "height": 5}, 0.1, (219.09, 339.41, 1051.6)),
        (c.geckeler_sphere, {"radius": 10, "edge_angle": 30}, 0.1, (65.136, 169.71, 884.31)),
        (c.meissner_sphere, {"radius": 10, "edge_angle": 30}, 0.1, (63.194, 175.62, 918.10)),
        (c.meissner_sphere, {"radius": 10, "edge_angle": 10}, 0.1, (6.583, 62.51, 1015.0)),
    ],
)
def test_flexibilities(method, shape, thickness, expected):
    edge = method(**shape, thickness=thickness, **CONCRETE)
    assert magnitudes(edge, thickness) == approx(expected, rel=1e-4)
    assert edge.flexibility == approx(edge.flexibility.T, rel=1e-8)


def test_blumenthals_series_tends_to_meissners():
    errors = []
    for thickness in (0.1, 0.001):
        sphere = {"radius": 10, "edge_angle": 50, "thickness": thickness, "force": 1, **CONCRETE}
        exact, series = c.meissner_sphere(**sphere), c.blumenthal_sphere(**sphere)
        errors.append(np.abs(series.n_hoop - exact.n_hoop).max() / np.abs(exact.n_hoop).max())
    assert errors[0] < 1e-3
    assert errors[1] < errors[0] / 900


def test_a_long_tube_under_pressure():
    tube = {"radius": 100, "thickness": 1.5, "E": 2e6, "nu": 0.3}
    edge = {"flexibilities": [c.long_cylinder(**tube).flexibility], "displacements": [(20 * 100**2 / 3e6, 0)]}
    clamped, pinned = c.junction(**edge, holds=["u_r", "rotation"]), c.junction(**edge, holds=["u_r"])
    assert (clamped.forces[0], clamped.moments[0]) == approx((-190.561, 907.841), rel=1e-5)
    state = c.long_cylinder(**tube, force=pinned.forces[0], at=np.pi / 4 * 9.52807)
    assert (state.decay_length, state.m_meridional[0]) == approx((9.52807, 292.685), rel=1e-5)


@pytest.mark.parametrize(
    ("length", "force", "moment"),
    [
        (1.5, (1.3955, 1.5623, -0.6205, 1.2004), (1.5623, 2.8707, -1.2004, 1.4113)),
        (2.8054, (1.0136, 1.0032, -0.1552, 0.0802), (1.0032, 2.0087, -0.0802, -0.1488)),
    ],
)
def test_the_functions_of_the_short_cylinder(length, force, moment):
    wall = {"radius": 10, "thickness": 0.3, **CONCRETE}
    long = c.long_cylinder(**wall)
    short = c.short_cylinder(**wall, height=length * long.decay_length).flexibility
    assert short[:, 0] / np.tile(long.flexibility[0], 2) == approx(force, abs=1e-4)
    assert short[:, 1] / np.tile(long.flexibility[1] / [1, 2], 2) == approx(moment, abs=1e-4)


WEIGHT = ({"radius": 300, "thickness": 9, "E": 2e5, "nu": 0.3}, {"weight": 0.022})
HEAT = ({"radius": 1000, "thickness": 25, "E": 2e5, "nu": 0}, {"thermal_strain": 1.4e-4})


@pytest.mark.parametrize(
    ("case", "method", "pinned", "clamped", "moment"),
    [
        (WEIGHT, c.meissner_sphere, -0.576711, -1.021524, 17.9403),
        (HEAT, c.meissner_sphere, -41.9735, -84.2511, 5070.08),
        (HEAT, c.geckeler_sphere, -42.049, -84.098, 5051.8),
    ],
)
def test_hemispheres(case, method, pinned, clamped, moment):
    sphere = case[0] | {"edge_angle": 90, "at": 0}
    free, flexibility = c.loaded_sphere(**sphere, **case[1]), method(**sphere).flexibility
    edge = {"flexibilities": [flexibility], "displacements": [(free.u_r[0], free.rotation[0])]}
    assert c.junction(**edge, holds=["u_r"]).forces - free.q == approx([pinned], rel=2e-5)
    held = c.junction(**edge, holds=["u_r", "rotation"])
    assert (held.forces[0] - free.q[0], held.moments[0]) == approx((clamped, moment), rel=2e-5)


def test_a_hanging_bottom():
    bowl = {
        "radius": 300,
        "edge_angle": 45,
        "thickness": 9,
        "E": 2e5,
        "nu": 0.3,
        "edge": "upper",
        "at": [0, 75 * np.pi],
    }
    free = c.loaded_sphere(**bowl, level=700 - 300 / 2**0.5, unit_weight=0.001)
    held = c.junction(
        flexibilities=[c.meissner_sphere(**bowl).flexibility],
        displacements=[(free.u_r[0], free.rotation[0])],
        holds=["u_r", "rotation"],
    )
    edge = c.meissner_sphere(**bowl, force=held.forces[0], moment=held.moments[0])
    assert free.n_meridional + edge.n_meridional == approx([61.3283, 73.2412], rel=1e-5)
    assert free.m_meridional[0] + edge.m_meridional[0] == approx(-122.946, rel=1e-5)


def test_the_small_moments_of_a_cone():
    cone = {"radius": 500 * 3**0.5, "height": 500, "thickness": 9, "E": 1.7e5, "nu": 0.3, "edge": "upper"}
    assert c.loaded_cone(**cone, p=1, at=100).m_hoop == approx([-43.3929], rel=1e-5)
    weight = c.loaded_cone(**cone, weight=0.022, at=700)
    assert np.ravel([weight.n_meridional, weight.n_hoop, weight.m_hoop]) == approx([6.6, 9.9, -0.67977], rel=1e-5)
    liquid = c.loaded_cone(**cone, level=500, unit_weight=0.001, at=500)
    assert liquid.q == approx([0.089011], rel=1e-5)
    assert liquid.n_hoop - liquid.q * 3**0.5 == approx([216.506], rel=1e-5)


def test_a_dome_on_a_cylinder():
    dome = {"radius": 125**0.5, "edge_angle": np.degrees(np.arctan(2)), "thickness": 0.3, **CONCRETE}
    wall, stiffness = c.long_cylinder(radius=10, thickness=0.3, edge="upper", **CONCRETE), 0.3 * 3.4e7
    joint = c.junction(
        flexibilities=[wall.flexibility, c.geckeler_sphere(**dome).flexibility],
        displacements=np.array([(0.2 * 51.824 * 10, 0.2 * 7.5 * 10), (320.29, 165.00)]) / stiffness,
        force=25.912,
    )
    assert (joint.moments[0], joint.forces[0]) == approx((8.8012, 13.335), rel=1e-4)


def test_a_ring():
    ring = c.ring_beam(radius=10, size=(0.6, 1.2), E=1 / 0.3, offset=(0, 0.6), q=(1, 0))
    assert ring.flexibility == approx(np.array([[41.667 + 125, -208.33], [-208.33, 347.22]]), rel=1e-4)
    assert (ring.joint_u_r, ring.rotation) == approx(ring.flexibility[:, 0])
    assert (ring.stress_top, ring.stress_bottom) == approx((4 * 10 / 0.72, -2 * 10 / 0.72))
    warm = c.ring_beam(radius=10, size=(0.6, 1.2), E=1, thermal_expansion=1e-5, mean=20, difference=6)
    assert (warm.u_r, warm.rotation, warm.hoop_force) == approx((2e-3, 5e-4, 0))


def test_a_plate_on_two_rings():
    supports = {2: "simple", 3.5: "simple"}
    plate = c.circular_plate(radius=3.5, thickness=0.2, E=3e7, nu=0.2, p=10, supports=supports, at=[0, 2])
    assert plate.m_meridional == approx([3.3329, -4.6672], rel=2e-5)
    assert plate.reactions == approx([22.496, 4.6451], rel=2e-5)
    assert plate.w[0] == approx(1.4663e-4, rel=5e-5)


def test_a_clamped_plate_under_a_central_force():
    plate = c.circular_plate(radius=2, thickness=0.1, E=1.2e7, nu=0, force=5, supports={2: "clamped"}, at=[0, 2])
    assert plate.w[0] == approx(5 * 4 / (16 * np.pi * 1000))
    assert plate.m_meridional == approx([np.inf, -5 / (4 * np.pi)])


def test_restraint_and_buckling():
    warm = c.thermal_restraint(radius=10, thickness=0.3, **CONCRETE, thermal_expansion=1e-5, mean=27.5, difference=-15)
    assert (warm.u_r, warm.moment) == approx((2.75e-3, 47.8125))
    assert c.axial_buckling(radius=3000, height=1e4, thickness=5, E=210000, nu=0.3).force == approx(1059.148)


WIND = (-0.655, 0.280, 1.115, 0.400, -0.113, -0.027)
TANK = {"radius": 10, "height": 20, "thickness": 0.15, "E": 3e7, "nu": 1 / 6}


@pytest.mark.parametrize(
    ("n", "force", "moment", "top"),
    [
        (0, 0, -0.28765, 0.01456),
        (1, 5.5788, 0.21180, -0.04944),
        (3, 59.888, 1.2062, -1.5199),
        (5, -1.8628, -0.06602, 0.06245),
    ],
)
def test_an_open_tank_in_wind_by_its_stiffness(n, force, moment, top):
    wall = c.cylinder_stiffness(**TANK, harmonic=n, p=(-WIND[n], -WIND[n]))
    motion = np.linalg.solve(wall.matrix[4:, 4:], -wall.load[4:])
    base = wall.matrix[:4, 4:] @ motion + wall.load[:4]
    assert (-base[1], -base[3], 1000 * motion[0]) == approx((force, moment, top), rel=4e-4, abs=1e-9)


def test_the_transfer_matrix_carries_the_state_that_the_stiffness_gives():
    wall = TANK | {"height": 3, "harmonic": 2, "p": (2, -1)}
    stiffness, transfer = c.cylinder_stiffness(**wall), c.cylinder_transfer(**wall)
    motion = np.random.default_rng(0).normal(size=8) * 1e-5
    forces = stiffness.matrix @ motion + stiffness.load
    assert transfer.matrix @ np.r_[motion[:4], -forces[:4]] + transfer.load == approx(np.r_[motion[4:], forces[4:]])


def test_the_membrane_cylinder():
    with pytest.warns(c.RangeWarning, match="n = 3, 4, 5"):
        assert c.membrane_cylinder(**TANK, p=1, cos=WIND, at=0).n_meridional == approx([117.14])
    tube = {"radius": 3, "height": 10, "thickness": 0.005, "E": 2e8, "nu": 0.3, "top_shear": (0, 1)}
    assert c.membrane_cylinder(**tube, at=0).n_meridional == approx([10 / 3])
    assert c.membrane_cylinder(**tube, angle=90, at=5).n_shear == approx([1])
