"""Tank walls against the recomputed tables and examples of Pöschl and Terzaghi."""

import warnings

import numpy as np
import pytest
from pytest import approx

from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")

PROFILES = {
    "triangle": (1, 0),
    "rectangle": 1,
    "trapezoid": (1, 0.5),
    "parabola": lambda z: (1 + (1 - z / 10) ** 2) / 2,
}
# W at the top and at half the depth, C at half the depth and at the foot, and the shear there: all times 1000.
TABLES = {
    ("triangle", 10): (58.6964, 15.9488, 13.5243, 135.5951, 447.690),
    ("triangle", 100): (12.6471, 5.8345, 0.2742, 68.1998, 323.717),
    ("rectangle", 10): (17.8676, 7.4795, 2.7841, 111.5400, 421.831),
    ("rectangle", 1000): (0.0370, 0.4617, -5.2074, 23.6462, 219.744),
    ("trapezoid", 10): (25.7230, 9.9983, 6.1298, 119.3177, 430.481),
    ("trapezoid", 100): (3.9149, 3.1449, -7.9378, 58.7094, 324.980),
    ("parabola", 100): (3.8587, 3.7954, -7.1417, 60.4505, 326.425),
}


def tank(kappa):
    """A wall 10 high and 1 thick at its foot, for which u_r is W/λ."""
    return {"radius": (12e4 / kappa) ** 0.5, "height": 10, "E": 12e5, "nu": 0, "at": [10, 5, 0]}


def tabulated(wall):
    return 1000 * wall.u_r[0], 1000 * wall.u_r[1], -wall.m_meridional[1], -wall.m_meridional[2], 10 * wall.q[2]


@pytest.mark.parametrize(("shape", "kappa"), TABLES)
def test_tables_1_to_4(shape, kappa):
    water, expected = tank(kappa) | {"unit_weight": 1}, TABLES[shape, kappa]
    walls = [c.poeschl_wall(**water, thickness=PROFILES[shape], terms=30)]
    if shape == "rectangle":
        walls.append(c.mueller_breslau_wall(**water, thickness=1))
    elif shape != "parabola":
        walls.append(c.reissner_wall(**water, thickness=1, top_thickness=PROFILES[shape][1]))
    for wall in walls:
        assert tabulated(wall)[:4] == approx(expected[:4], abs=2e-4)
        assert tabulated(wall)[4] == approx(expected[4], abs=1e-3)
    if shape != "triangle":
        split = c.terzaghi_wall(**tank(kappa), thickness=PROFILES[shape], p=(10, 0))
        assert tabulated(split)[:2] == approx(expected[:2], abs=2e-4)
        assert tabulated(split)[2:] == approx(expected[2:], abs=1e-4 * expected[3])


@pytest.mark.parametrize(
    ("shape", "kappa", "coefficients", "foot", "warns"),
    [
        ("triangle", 10, (58.6870, 11.2945, -2.1616), 135.640, False),
        ("rectangle", 100, (2.7362, 3.2914, 1.1718), 52.786, False),
        ("rectangle", 1000, (0.0422, 1.0781, 5.0092), 23.125, True),
        ("trapezoid", 100, (3.9864, 5.6747, -13.7942), 56.454, True),
        ("parabola", 10, (30.8361, 3.2713, -25.5367), 111.526, True),
    ],
)
def test_three_terms(shape, kappa, coefficients, foot, warns):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        wall = c.poeschl_wall(**tank(kappa), thickness=PROFILES[shape], unit_weight=1)
    assert 1000 * wall.coefficients == approx(coefficients, abs=1e-4)
    assert (wall.kappa, -wall.m_meridional[2]) == approx((kappa, foot), abs=1e-3)
    assert bool(caught) == warns


TERZAGHI = {"radius": 500, "height": 500, "nu": 0.25}


def test_worked_examples():
    wall = c.mueller_breslau_wall(**TERZAGHI, thickness=15, E=273000, unit_weight=0.001, at=[150, 100, 0])
    assert wall.u_r == approx([21.189e-3, 17.994e-3, 0], abs=1e-6)
    assert (*wall.m_meridional, wall.q[2]) == approx([156.860, 233.551, -968.499, 31.2009], rel=1e-5)
    gas = c.reissner_wall(radius=40, height=10, thickness=1.6, top_thickness=0.8, E=3e9, nu=0.25, unit_weight=1000)
    assert (gas.n_hoop[-1], gas.m_meridional[0], gas.q[0]) == approx((76962.2, -89507.6, 38388.2), rel=1e-5)
    split = c.terzaghi_wall(**TERZAGHI, thickness=(14, 8), E=273000, p=(0.5, 0), at=np.linspace(0, 500, 1001))
    found = split.m_meridional[0], split.m_meridional.max(), split.n_hoop.max()
    assert found == approx((-923.394, 177.799, 178.245), rel=1e-4)
    assert split.ring_load + split.bar_load == approx(np.linspace(0.5, 0, 1001))


def test_direct_sizing():
    sized = c.terzaghi_sizing(**TERZAGHI, unit_weight=0.001, coefficient=0.477)
    assert sized.thickness == approx(15.600, rel=1e-4)
    assert sized.thickness == approx(0.477 * (-sized.moment) ** 0.5)
    assert c.terzaghi_sizing(**TERZAGHI, unit_weight=0.001, thickness=15).moment == approx(-1032.65, rel=1e-5)
    section = c.cracked_section(concrete_stress=40, steel_stress=950)
    assert (section.coefficient, section.steel_ratio) == approx((0.42361, 0.0074086), rel=2e-5)


@pytest.mark.parametrize("height", [4.01, 4.5, 5, 10, 1000])
def test_direct_sizing_is_as_safe_as_it_says(height):
    decay = c.long_cylinder(radius=5, thickness=0.1, E=1, nu=0.2).decay_length
    wall = {"radius": 5, "height": height * decay, "thickness": 0.1, "nu": 0.2, "unit_weight": 10}
    assert 1.01 < c.terzaghi_sizing(**wall).moment / c.mueller_breslau_wall(**wall, E=1).m_meridional[0] < 1.12


def test_the_section_of_an_elastic_material():
    section = c.section_curve(curve=[(1e-3, 30)], steel_ratio=0.02, steel_modulus=3e5, depth_ratio=0.9)
    axis = (0.5 + 0.2 * 0.9) / 1.2
    inertia = 1 / 12 + (axis - 0.5) ** 2 + 0.2 * (0.9 - axis) ** 2
    assert section.moment == approx(3e4 * inertia * section.points[:, 0])
    assert (section.compression[-1], section.tension[-1]) == approx((-1e-3, 1e-3 * (1 - axis) / axis))


def test_the_section_of_a_plastic_material():
    section = c.section_curve(curve=[(1e-3, 240), (1e-2, 240.000001)])
    yielded = 1e-3 / section.tension[section.tension > 1e-3]
    assert section.moment[-len(yielded) :] == approx(60 * (1 - yielded**2 / 3))


SOFT = [(-1e-3, -240), (2e-5, 5.5), (4e-5, 9), (7e-5, 12), (1.5e-4, 15), (1e-3, 20)]


def test_a_nonlinear_wall_agrees_with_collocation():
    from scipy.integrate import solve_bvp

    wall = c.terzaghi_wall(**TERZAGHI, thickness=14, p=(0.5, 0), curve=SOFT)
    strains, stresses = np.array(sorted([(0, 0), *SOFT])).T
    half = c.section_curve(curve=SOFT).points
    faces, moments = np.vstack([-half[::-1], half]).T

    def rates(z, y):
        curvature = np.interp(y[2] * (1 - 0.25**2) / 14**2, moments, faces) / 14
        return [y[1], -curvature, y[3], np.interp(y[0] / 500, strains, stresses) * 14 / 500 - 0.001 * (500 - z)]

    guess = [wall.u_r, np.gradient(wall.u_r, wall.z), wall.m_meridional, wall.q]
    run = solve_bvp(rates, lambda a, b: [a[0], a[1], b[2], b[3]], wall.z, guess, tol=1e-5, max_nodes=20000)
    assert run.success
    for found, expected in zip((wall.u_r, wall.m_meridional, wall.q), run.sol(wall.z)[[0, 2, 3]], strict=True):
        assert found == approx(expected, abs=3e-4 * np.abs(expected).max())


@pytest.mark.parametrize("seed", range(8))
def test_any_rising_curve_finds_equilibrium(seed):
    random = np.random.default_rng(seed)
    curve = np.cumsum(10 ** random.uniform(-1.5, 0.5, (8, 2)) * (2e-5, 3), axis=0)
    curve = np.vstack([curve, curve[-1] + (1, 1e4)])
    wall = c.terzaghi_wall(**TERZAGHI, thickness=(20, 8), p=(0.5, 0), curve=curve, at=np.linspace(0, 500, 2001))
    assert np.trapezoid(wall.bar_load * wall.z, wall.z) == approx(-wall.m_meridional[0], rel=2e-3)
