"""Shapes, skins, membranes and thick walls against the recomputed examples of Pöschl, Schwerin and Wunderlich."""

from math import gamma

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning", "ignore:Near the ends")

WATER = {"volume": 1000, "unit_weight": 1000}


def test_the_tank_of_equal_strength():
    shallow, deep = (c.equal_strength_tank(**WATER, force=25000, root=root) for root in ("shallow", "deep"))
    assert (shallow.k, shallow.depth, deep.k, deep.depth) == approx((1.56530, 6.25560, 4.76196, 10.9110), rel=1e-5)
    least = c.equal_strength_tank(**WATER)
    assert least.force == approx(23342.3, rel=1e-5)
    assert least.k == approx(2.9701, abs=1e-3)
    assert c.equal_strength_tank(**WATER, force=least.force, root="deep").k == least.k
    assert c.meridian_geometry(segment=deep.segments(thickness=1)["meridian"]).volume == approx(1000, rel=1e-7)
    with pytest.warns(c.RangeWarning, match="neck"):
        assert c.equal_strength_tank(**WATER, force=1e5 / 2.8090, root="deep").k == approx(8, rel=1e-4)


@pytest.mark.parametrize(("ratio", "depth", "angle"), [(1, 0.515639, 17.6538), (1.5, 0.418787, 9.85405), (0.5, 1, 90)])
def test_biezenos_head(ratio, depth, angle):
    head = c.biezeno_head(radius=2, thickness_ratio=ratio)
    assert (head.depth / 2, head.crown_angle) == approx((depth, angle), rel=3e-6)
    assert len(head.segments(thickness=0.01)) == 1 + (ratio > 0.5)


def test_the_head_without_hoop_force():
    assert c.hoop_free_head(radius=1).depth == approx(np.pi**0.5 * gamma(0.75) / gamma(0.25), rel=1e-12)


SKIN = {"radius": 1, "thickness": 1e-3, "E": 1e6, "p": 1, "at": [0, 1]}  # forces in tens, the sag in tenths


def test_foeppls_skin():
    skin = c.foeppl_skin(**SKIN)
    assert (skin.n_hoop[0], skin.sag, skin.w[1]) == approx((3.46681, 0.0721125, 0), rel=2e-6)


@pytest.mark.parametrize(
    ("nu", "centre", "rim", "sag"),
    [(0.3, 4.31101, 3.32957, 0.0653443), (0, 4.05103, 2.89372, 0.0718319), (0.5, 4.61328, 3.78412, 0.0594879)],
)
def test_henckys_skin(nu, centre, rim, sag):
    skin = c.hencky_skin(**SKIN, nu=nu)
    assert (*skin.n_meridional, *skin.n_hoop, *skin.w) == approx(
        (centre, rim, centre, nu * rim, sag, 0), rel=2e-6, abs=1e-9
    )


RUBBER = {"radius": 20, "length": 80, "thickness": 0.1, "E": 200, "p": 0.1, "nu": 0.3}
STEEL = {"radius": 100, "length": 400, "thickness": 1.5, "E": 2.15e6, "p": 20, "nu": 0.3}


@pytest.mark.parametrize(
    ("tube", "ends", "expected"),
    [
        (RUBBER, "sliding", (1.8568, 1.0928, 1.0782, 2.1846, 0.32347)),
        (STEEL, "sliding", (0.052741, 1000.5, 1000.4, 2001.1, 300.13)),
        (RUBBER, "fixed", (1.9771, 0.73454, 0.68877, 2.1975, 0.20663)),
        (STEEL, "fixed", (0.056414, 605.96, 605.69, 2001.1, 181.71)),
    ],
)
def test_the_cylindrical_skin(tube, ends, expected):
    skin = c.cylindrical_skin(**tube, ends=ends, at=[0, tube["length"] / 2])
    assert (skin.u_r[0], *skin.n_meridional, *skin.n_hoop) == approx(expected, rel=1e-4)


def test_the_middle_of_a_long_skin_does_not_feel_its_ends():
    free, sliding = (c.cylindrical_skin(**RUBBER | {"length": 800}, ends=ends, at=-50) for ends in ("free", "sliding"))
    for name in ("u_r", "u_z", "n_meridional", "n_hoop"):
        assert getattr(sliding, name) == approx(getattr(free, name), rel=1e-5)


@pytest.mark.parametrize("nu", [0, 0.2, 0.5])
@pytest.mark.parametrize(("length", "p"), [(0.05, 1e-2), (3, 1e-7), (200, 1e-3)])
def test_a_skin_between_fixed_ends_is_in_equilibrium(nu, length, p):
    skin = c.cylindrical_skin(radius=1, length=length, thickness=1e-3, E=1e3, nu=nu, p=p, ends="fixed")
    assert np.abs(skin.u_z[[0, -1]]).max() < 1e-6 * p * length
    assert skin.n_meridional.min() > 0
    assert skin.n_hoop.max() < 1.01 * p


def test_a_short_skin_is_a_cable():
    skin = c.cylindrical_skin(radius=1, length=1e-3, thickness=1e-6, E=1e6, nu=0, p=1e-3, ends="fixed", at=0)
    assert skin.n_meridional == approx([(1e-12 / 24) ** (1 / 3)], rel=5e-3)


def test_lames_walls_carry_their_pressure():
    wall = {"inner_radius": 9, "outer_radius": 11, "E": 100, "nu": 0.3, "inner_pressure": 5, "outer_pressure": 1}
    r = np.linspace(9, 11, 2001)
    tube, ball = c.lame_cylinder(**wall, at=r), c.lame_sphere(**wall, at=r)
    assert np.trapezoid(tube.sigma_hoop, r) == approx(5 * 9 - 11)
    assert np.trapezoid(2 * r * ball.sigma_hoop, r) == approx(5 * 81 - 121)
    assert tube.sigma_meridional[0] * 40 == approx(5 * 81 - 121)
    for state in (tube, ball, c.lame_cylinder(**wall, ends="held", at=r)):
        assert state.sigma_radial[[0, -1]] == approx([-5, -1])
        strain = (state.sigma_radial - 0.3 * (state.sigma_hoop + state.sigma_meridional)) / 100
        assert np.trapezoid(strain, r) == approx(state.u_r[-1] - state.u_r[0])


@pytest.mark.parametrize(("shape", "method"), [("cylinder", c.lame_cylinder), ("sphere", c.lame_sphere)])
def test_bachs_wall_reaches_its_strain(shape, method):
    size = c.bach_sizing(inner_radius=10, p=300, allowable_stress=900, shape=shape)
    wall = method(inner_radius=10, outer_radius=size.outer_radius, E=1, nu=0.3, inner_pressure=300)
    assert wall.u_r[0] / 10 == approx(900)


def test_schwerins_membrane():
    dome = {"radius": 1, "edge_angle": 90, "thickness": 0.01, "E": 1, "nu": 0.2, "p": 1, "at": [30, 60, 90]}
    closed, opened = c.schwerin_dome(**dome), c.schwerin_dome(**dome, opening_angle=20)
    assert closed.n_meridional == approx([-0.118802, -0.160375, 0], abs=1e-6)
    assert opened.n_hoop == approx([-0.405889, -0.708394, -1], abs=1e-6)
    assert opened.n_shear == approx([0.108670, 0.315263, 0.663103], abs=1e-6)


@pytest.mark.parametrize(
    ("shape", "support", "angle", "expected", "drag"),
    [
        ((10, 0, 90), "clamped", 85, (-0.020493, -0.49667, -5.0357, 5.7504, -0.04465), 209.440),
        ((10, 0, 90), "clamped", 90, (0, -0.030927, -0.0061853, 5.8789, 0.30927), 209.440),
        ((10, 0, 90), "pinned", 85, (-0.030817, -0.5075, -8.085, 5.9227, -0.086592), 209.440),
        ((20, 20, 60), "clamped", 55, (-0.073699, -3.1789, -10.487, 5.55, -0.086639), 257.321),
        ((20, 20, 60), "clamped", 60, (0, -2.7482, -0.54965, 5.4562, 0.40243), 257.321),
    ],
)
def test_schwerins_domes(shape, support, angle, expected, drag):
    sizes = dict(zip(("radius", "opening_angle", "edge_angle"), shape, strict=True))
    dome = c.schwerin_dome(**sizes, thickness=0.1, E=3e7, nu=0.2, p=1, support=support, at=angle)
    w = 1000 * (dome.u_r * np.sin(np.radians(angle)) + dome.u_z * np.cos(np.radians(angle)))
    found = np.ravel([w, dome.n_meridional, dome.n_hoop, dome.n_shear, dome.m_meridional])
    assert (np.abs(found - expected) < [1e-5, 5e-4, 2e-3, 1e-3, 1e-4]).all()
    assert dome.drag == approx(drag, rel=1e-5)


CONCRETE = sb.Material(E=3e7, nu=1 / 6, unit_weight=25)


def test_the_membrane_state_of_a_dome():
    rim, middle = (11.55 * 3**0.5 / 2, 0), (11.55 / 2, 11.55 * (3**0.5 - 1) / 2)
    dome = sb.Shell.dome(radius=rim[0], rise=11.55 / 2, thickness=0.15, material=CONCRETE, loads=[sb.SelfWeight()])
    state = c.membrane_state(shell=dome, at=[(0, 11.55 / 2), middle, rim])
    assert state.n_meridional == approx([-21.656, -23.211, -28.875], rel=3e-5)
    assert state.n_hoop == approx([-21.656, -14.299, 7.2188], rel=3e-5)
    assert 1000 * state.u_r == approx([0, -0.013385, 0.026743], rel=5e-5, abs=1e-9)
    (zone, *_) = c.wrinkling(shell=dome).zones
    assert np.degrees(np.arcsin(zone.start[0] / 11.55)) == approx(51.8273, abs=1e-4)


def test_the_crown_of_a_hemisphere_sinks_as_the_closed_form_says():
    dome = sb.Shell.dome(radius=10, rise=10, thickness=0.1, material=CONCRETE, loads=[sb.SelfWeight()])
    assert c.membrane_state(shell=dome).u_z[-1] == approx(-25 * 100 / 3e7 * (1 + 7 / 6 * np.log(2)), rel=1e-5)


def test_a_torispherical_head_wrinkles_in_its_knuckle():
    sizes = {"radius": 100, "crown_radius": 200, "knuckle_radius": 25, "length": 100, "thickness": 1}
    head = sb.Shell.torispherical_head(**sizes, material=CONCRETE, loads=[sb.ShellPressure(p=20)])
    (zone,) = c.wrinkling(shell=head).zones
    assert (zone.segment, zone.quantity, zone.least) == ("knuckle", "n_hoop", approx(-12000, rel=1e-5))
    ball = sb.Shell.dome(radius=1, rise=1, thickness=0.01, material=CONCRETE, loads=[sb.ShellPressure(p=20)])
    assert not c.wrinkling(shell=ball).wrinkles


def test_the_geometry_of_a_paraboloid_a_cone_and_a_hyperboloid():
    dome = c.meridian_geometry(segment=sb.ParabolaSegment((10, 0), (0, 5), thickness=1), at=[(10, 0), (0, 5)])
    assert (dome.volume, dome.area) == approx((250 * np.pi, 200 * np.pi / 3 * (8**0.5 - 1)))
    assert (*dome.meridional_radius, *dome.hoop_radius, *dome.slope[:1]) == approx((800**0.5, 10, 200**0.5, 10, 135))
    cone = c.meridian_geometry(segment=sb.LineSegment((0, 0), (3, 4), thickness=1))
    assert (cone.area, cone.meridional_radius[0], cone.hoop_radius[-1]) == approx((15 * np.pi, np.inf, 3.75))
    tower = c.meridian_geometry(segment=sb.HyperbolaSegment((5, -8), (3, 0), throat=0, thickness=1), at=[(3, 0)])
    assert (*tower.meridional_radius, *tower.hoop_radius) == approx((-12, 3))
