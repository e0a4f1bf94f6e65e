"""Loads, rings and beds against closed forms and statics."""

import math
from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
GRAIN = sb.BulkSolid(level=28, unit_weight=9, lateral_ratio=0.5, friction=0.4)
WALL = sb.LineSegment((4, 0), (4, 30), thickness=0.2)


def tube(*loads, **others):
    return sb.Shell.tank(radius=4, height=30, thickness=0.2, material=CONCRETE, loads=loads, **others).solve(
        tolerance=1e-5
    )


def test_janssen():
    depth, reference = 14, 4 / (2 * 0.5 * 0.4)
    vertical = 9 * reference * (1 - math.exp(-depth / reference))
    middle = tube(GRAIN).membrane.at([(4, 28 - depth)])
    assert middle.n_hoop[0] == pytest.approx(0.5 * vertical * 4)
    assert middle.n_meridional[0] == pytest.approx(-(9 * depth - vertical) * 4 / 2)


@pytest.mark.parametrize("friction", [0, 0.3125, 0.6])
@pytest.mark.parametrize("apex", [(0, 0), (0, 6), (0, 8)])
@pytest.mark.parametrize("way", [1, -1])
def test_a_silo_carries_all_its_solid_and_its_skirt_none(friction, apex, way):
    shell = sb.Shell(
        {"wall": WALL, "bottom": sb.LineSegment(*[apex, (4, 8)][::way], thickness=0.2)},
        material=CONCRETE,
        supports={"base": sb.ShellPinned((4, 0))},
        loads=[replace(GRAIN, friction=friction)],
    )
    result = shell.solve(tolerance=1e-4)
    assert result.reactions["base"].total_z == pytest.approx(9 * math.pi * 16 * (20 + (8 - apex[1]) / 3), rel=1e-6)
    assert result.membrane.at([(4, 4)]).n_hoop == 0


def test_the_solid_passes_a_ring_between_wall_and_hopper():
    shell = sb.Shell(
        {"wall": replace(WALL, start=(4, 8)), "hopper": sb.LineSegment((0, 0), (4, 7.5), thickness=0.2)},
        material=CONCRETE,
        rings={"transition": sb.RingBeam((4.1, 7.75), size=(0.5, 0.5), joins=[(4, 8), (4, 7.5)])},
        supports={"columns": sb.ShellRoller((4.1, 7.75))},
        loads=[GRAIN],
    )
    assert shell.solve().reactions["columns"].total_z == pytest.approx(9 * math.pi * 16 * 22.5, rel=1e-5)


def test_hoop_tendons():
    smeared = tube(sb.HoopPrestress(force=200, spacing=0.5, z=(5, 25)))
    assert smeared.at([(4, 15)]).n_hoop[0] == pytest.approx(-400, rel=1e-5)
    decay = (3 * 0.96 / (4 * 0.2) ** 2) ** 0.25
    single = tube(sb.HoopPrestress(force=200, at=(4, 15))).at([(4, 15)])
    assert (single.n_hoop[0], single.m_meridional[0]) == pytest.approx((-100 * decay, -50 / (4 * decay)), rel=1e-5)


@pytest.mark.parametrize(("length", "metres"), [("m", 1), ("mm", 1e-3)])
def test_spinning_disc(length, metres):
    disc = sb.Shell(
        {"disc": sb.LineSegment((0, 0), (2 / metres, 0), thickness=0.1 / metres)},
        units=sb.Units(length, "kN"),
        material=sb.Material(E=2e8 * metres**2, nu=0.3, unit_weight=78.5 * metres**3),
        loads=[sb.Spin(rpm=600)],
    )
    centre = disc.solve().at([(0, 0)]).sigma_hoop_outer[0] / metres**2
    assert centre == pytest.approx(3.3 / 8 * 78.5 / 9.80665 * (20 * math.pi * 2) ** 2)


def test_snow_lies_on_the_plan_also_where_the_dome_overhangs():
    dome = sb.Shell.dome(radius=3, rise=9, thickness=0.1, material=CONCRETE, loads=[sb.Snow(p=2)])
    assert dome.solve().reactions["base"].total_z == pytest.approx(2 * math.pi * (25 + 25 - 9))


def test_warming_a_free_shell_and_its_ring_stresses_neither():
    result = tube(sb.Temperature(mean=20), base="roller", rings={"top": sb.RingBeam((4, 30), size=(0.6, 0.3))})
    assert abs(result.profile("wall").n_hoop).max() < 1e-6
    assert result.rings["top"].hoop_force == pytest.approx(0, abs=1e-6)
    assert result.rings["top"].u_r == pytest.approx(4 * 2e-4)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_ring_acts_like_the_narrow_plate_it_stands_for(n):
    wall = sb.LineSegment((20, 0), (20, 15), thickness=0.02)
    loads = [sb.Wind(p=1, cos=[0] * n + [1], on=["wall"])]
    common = {"material": CONCRETE, "supports": {"base": sb.ShellPinned((20, 0))}, "loads": loads}
    ring = sb.RingBeam((20.25, 15), size=(0.5, 0.05), joins=[(20, 15)])
    with_ring = sb.Shell({"wall": wall}, rings={"top": ring}, **common).solve()
    with_plate = sb.Shell({"wall": wall, "top": sb.LineSegment((20, 15), (20.5, 15), thickness=0.05)}, **common).solve()
    assert with_ring.at([(20, 15)]).u_r == pytest.approx(with_plate.at([(20, 15)], segment="wall").u_r, rel=5e-3)


def test_a_free_ring_bends_as_a_curved_beam():
    shell = sb.Shell(
        {"stub": sb.LineSegment((5, 0), (5, 0.01), thickness=1e-6)},
        material=CONCRETE,
        rings={"ring": sb.RingBeam((5, 0), size=(0.3, 0.3))},
        loads=[sb.ShellLineLoad((5, 0), q=(1, 2), cos=[0, 0, 1])],
    )
    ring = shell.solve().rings["ring"]
    found = (ring.plan_moment_max, ring.hoop_force_max, ring.hoop_moment_max, ring.torsion_max)
    assert found == pytest.approx((25 / 3, 5 / 3, 50 / 3, 25 / 3), rel=1e-4)


def test_a_plate_on_a_bed_sinks_evenly():
    shell = sb.Shell(
        {"floor": sb.LineSegment((0, 0), (6, 0), thickness=0.3)},
        material=CONCRETE,
        supports={"soil": sb.ShellBed(["floor"], modulus=2e4), "piles": sb.ShellBed("floor", modulus=1e4)},
        loads=[sb.ShellPressure(p=60)],
    )
    result = shell.solve()
    assert result.profile("floor").u_z == pytest.approx(-0.002)
    assert result.reactions["soil"].total_z == pytest.approx(40 * math.pi * 36)


def test_wind_overturns_a_tank_on_a_bed():
    result = tube(
        sb.Wind(p=1, cos=[0, 1], on="wall"), floor=0.5, bed=3e4, supports={"key": sb.ShellHeld((4, 0), holds="u_hoop")}
    )
    assert result.reactions["key"].total_x == pytest.approx(math.pi * 4 * 30)
    assert result.reactions["bed"].overturning == pytest.approx(math.pi * 4 * 30 * 15)


def test_a_balanced_shell_needs_no_support_and_stays_where_it_is():
    ball = sb.ArcSegment((0, 3), (0, 13), radius=5, thickness=0.1)
    result = sb.Shell({"ball": ball}, material=CONCRETE, loads=[sb.ShellPressure(p=100)]).solve()
    growth = 100 * 25 * 0.8 / (2 * 3e7 * 0.1)
    assert result.at([(0, 3), (5, 8), (0, 13)]).u_z == pytest.approx([-growth, 0, growth], abs=1e-6 * growth)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_plate_under_a_harmonic_edge_moment(n):
    """w = c (rⁿ⁺² - rⁿ) cos(n angle), with the moments and shears that follow from it."""
    shell = sb.Shell(
        {"plate": sb.LineSegment((0, 0), (1, 0), thickness=0.01)},
        material=CONCRETE,
        supports={"rim": sb.ShellPinned((1, 0))},
        loads=[sb.ShellLineLoad((1, 0), moment=1, cos=[0] * n + [1])],
    )
    result, r, c = shell.solve(tolerance=1e-5), np.array([0.05, 0.4, 0.9]), 1 / (4 * n + 2 + 2 * 0.2)
    crest, node = (result.at(np.column_stack([r, 0 * r]), angle=angle) for angle in (0, 90 / n))
    twist = -0.8 * c * n * ((n + 1) * r**n - (n - 1) * r ** (n - 2))
    shear = 4 * c * n * (n + 1) * r ** (n - 1)
    assert node.m_twist == pytest.approx(twist, abs=1e-5)
    assert crest.q_meridional == pytest.approx(shear, abs=1e-5)
    assert node.q_hoop == pytest.approx(-shear, abs=1e-5)
    assert crest.q == pytest.approx(shear + n * twist / r, abs=1e-4)
    if n == 2:
        with pytest.raises(sb.InputError, match="no bound"):
            result.extremes("q")
    else:
        assert np.isfinite(result.extremes("q").max)
